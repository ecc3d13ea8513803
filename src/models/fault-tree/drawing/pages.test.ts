import { expect, test } from "vitest";
import { diagramBounds } from "../../../core/drawing/diagram.ts";
import { emsOf } from "../../../core/drawing/font.ts";
import { overlaps } from "../../../core/drawing/shapes.ts";
import { readTreeDocument } from "../formats/read.ts";
import { layOutCut } from "./cut-layout.ts";
import { treeDiagram } from "./diagram.ts";
import { wrapProse } from "./labels.ts";
import { layOutTree } from "./layout.ts";
import { DEFAULT_FOLDING, SHOWS_ALL } from "./outline.ts";
import { pageLayouts } from "./page-layout.ts";
import { paginate } from "./pages.ts";
import { PAGE } from "./placed.ts";
import { heatScale } from "./shading.ts";
import { viewTree } from "./tree-view.ts";

const draftOf = (text) => readTreeDocument(text).draft;
const range = (count) => Array.from({ length: count }, (_, index) => index);
const pictureOf = (text, folding = DEFAULT_FOLDING) => viewTree({ text, semantics: "storm", folding }).picture;
const clashes = ({ nodes }) => nodes.filter((a) => nodes.some((b) => a !== b && overlaps(a, b))).map(({ id }) => id);

/** Wide and deep gates, shared inputs, links, and on odd seeds descriptions. Inputs have higher numbers. */
function randomTree(seed, kinds = ["or", "and", "pand"]) {
  let state = seed + 1;
  const below = (count) => {
    state = (state * 48271) % 2147483647;
    return (state >> 4) % count;
  };
  const gates = 3 + below(40);
  const inputs = range(gates).map(() => new Set());
  for (let gate = 1; gate < gates; gate++) inputs[below(gate)].add(`G${gate}`);
  let events = 0;
  for (const [gate, own] of inputs.entries()) {
    for (const _ of range(below(12) === 0 ? 1 + below(130) : 1 + below(6)))
      own.add(events > 0 && below(5) === 0 ? `E${below(events)}` : `E${events++}`);
    if (gate + 1 < gates && below(4) === 0) own.add(`G${gate + 1 + below(gates - gate - 1)}`);
  }
  const note = () => (seed % 2 ? `/// ${"valve fails to open ".repeat(below(10))}\n` : "");
  return [
    "toplevel G0;",
    ...inputs.map((own, gate) => `${note()}G${gate} ${kinds[below(kinds.length)]} ${[...own].join(" ")};`),
    ...range(events).map((event) => `${note()}E${event} lambda=1;`),
    ...range(kinds.length > 2 ? below(30) : 0).map((link) => `L${link} fdep E0 E${1 + below(events - 1)};`),
  ].join("\n");
}

test.each(range(40))(
  "pages %i: every element and input is drawn once, within the paper, on a page that leads back",
  (seed) => {
    const draft = draftOf(randomTree(seed));
    const book = paginate(draft, "paper");
    const layouts = book.pages.map((_, index) => pageLayouts(draft, book)(index));
    for (const [index, layout] of layouts.entries()) {
      const { width, height } = diagramBounds(treeDiagram(draft, layout));
      expect([width <= PAGE.width, height <= PAGE.height, clashes(layout)]).toEqual([true, true, []]);
      for (const { name, leadsTo, slot } of layout.nodes.filter((node) => node.leadsTo !== undefined)) {
        const there = layouts[leadsTo].nodes.find((node) => node.id === name && node.leadsTo === undefined);
        expect(slot ? there?.name : there?.comesFrom).toBe(slot ? name : index);
      }
    }
    const full = layouts.flatMap(({ nodes }) =>
      nodes.filter(({ leadsTo, part }) => leadsTo === undefined && (!part || part.startsWith("inputs 1–"))),
    );
    expect(full.map(({ name }) => name).sort()).toEqual(draft.elements.map(({ name }) => name).sort());
    const edges = layouts.flatMap((layout) => layout.edges.map(({ gate, input }) => `${gate} ${input}`));
    const uses = draft.elements.flatMap(({ name, inputs = [] }) => inputs.map((input) => `${name} ${input}`));
    expect(edges.sort()).toEqual(uses.sort());
  },
);

test.each(range(6))("sheet %i: stacks overlap nothing", (seed) => {
  expect(clashes(layOutTree(draftOf(randomTree(seed)), new Map(), SHOWS_ALL))).toEqual([]);
});

test.each(range(30))(
  "cut %i: each event has a path of edges to the top, and each gate the inputs that fail it",
  (seed) => {
    const draft = draftOf(randomTree(seed, ["or", "and"]));
    const byName = new Map(draft.elements.map((element) => [element.name, element]));
    const lit = new Set();
    const fail = (name) => {
      const { kind, inputs } = byName.get(name);
      if (!inputs) lit.add(name);
      else for (const input of kind === "and" ? inputs : [inputs[seed % inputs.length]]) fail(input);
    };
    fail("G0");
    const { edges } = layOutCut(draft, [...lit]);
    const reached = new Set(["G0"]);
    for (const name of reached) for (const edge of edges) if (edge.gate === name) reached.add(edge.target);
    expect([...lit].filter((name) => !reached.has(name))).toEqual([]);
    for (const { name, kind, inputs } of draft.elements.filter((one) => one.inputs && reached.has(one.name)))
      expect(edges.filter(({ gate }) => gate === name).length).toBeGreaterThanOrEqual(
        kind === "and" ? inputs.length : 1,
      );
  },
);

test("a cut set that acts through a dependency shows the link", () => {
  const draft = draftOf("toplevel T; T and A B; F fdep P A B; A lambda=1; B lambda=1; P lambda=1;");
  expect(new Set(layOutCut(draft, ["P"]).nodes.map(({ name }) => name))).toEqual(new Set(["T", "A", "B", "F", "P"]));
});

test("many leaves stack, unless the user has placed one", () => {
  const draft = draftOf(
    `toplevel T; T or ${range(12)
      .map((index) => `E${index}`)
      .join(" ")};`,
  );
  const columns = (positions) =>
    new Set(
      layOutTree(draft, positions)
        .nodes.slice(1)
        .map(({ x }) => x),
    ).size;
  expect([columns(new Map()), columns(new Map([["E3", { x: 5, y: 300 }]]))]).toEqual([1, 12]);
});

test("breaks by hand come before the automatic ones", () => {
  const heads = (text) => pictureOf(text).pages?.pages.map((page) => page.heads[0].name);
  const small = (note) => `toplevel T; T or G A;\n${note}\nG and B C;`;
  expect([heads(small("")), heads(small("/// @page"))]).toEqual([undefined, ["T", "G"]]);
  const gates = range(30).map((gate) => `G${gate} and A${gate} B${gate} C${gate};`);
  const wide = `toplevel T; T or ${range(30)
    .map((gate) => `G${gate}`)
    .join(" ")};\n${gates.join("\n")}`;
  expect(heads(wide)).toContain("G7");
  expect(heads(wide.replace("\nG7 ", "\n/// @page no\nG7 "))).toEqual(heads(wide).filter((name) => name !== "G7"));
});

test("a large tree that was placed or folded on one sheet opens as it was, and can be turned into pages", () => {
  const text = randomTree(3);
  const placed = `${text}\n// faultline-layout 1 [["G0",40,-300]]\n`;
  const [top] = pictureOf(placed).layout.nodes;
  expect([top.x + top.width / 2, top.y + top.height / 2]).toEqual([40, -300]);
  expect(pictureOf(text, { expanded: [], collapsed: ["G0"] }).layout.nodes[0].hidden).toBeGreaterThan(50);
  expect(pictureOf(placed, { ...DEFAULT_FOLDING, isPaged: true }).pages.pages.length).toBeGreaterThan(1);
});

test("a chain of 20,000 gates has pages, also if no gate wants a break", () => {
  const text = `toplevel G0;\n${range(20_000)
    .map((index) => `/// @page no\nG${index} or G${index + 1};\n`)
    .join("")}`;
  const { pages, homes } = paginate(draftOf(text), "screen");
  expect(homes.get("G20000")).toBe(pages.length - 1);
});

test.each([
  "Inlet valve sticks shut on demand",
  "Donaudampfschifffahrtsgesellschaftskapitän",
  "冷却水がジャケットに届かない状態が続く",
])("%s is wrapped within its box, and whole", (text) => {
  const lines = wrapProse(text, 102);
  expect(Math.max(...lines.map((line) => 11 * emsOf(line, "regular")))).toBeLessThanOrEqual(102);
  expect(lines.join("").replaceAll(" ", "")).toBe(text.replaceAll(" ", ""));
});

test("an endless description is cut, and shows that", () => {
  const lines = wrapProse("word ".repeat(1e5), 102);
  expect([lines.length, lines.at(-1).at(-1)]).toEqual([8, "…"]);
});

test("heat tells small probabilities apart", () => {
  expect([0.1, 0.4].map(heatScale([0.1, 0.4, 1]))).toEqual([0.25, 1]);
  const heats = [0, 1e-9, 1e-6, 1e-3].map(heatScale([0, 1e-9, 1e-6, 1e-3]));
  expect(heats.map((heat) => Math.round(100 * heat + 0.01))).toEqual([0, 6, 30, 100]);
});
