import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits, invertEdits } from "../../../core/source/edits.ts";
import { runCount } from "../../../core/testing/fuzzing.ts";
import { treeDiagram } from "../drawing/diagram.ts";
import { layOutTree } from "../drawing/layout.ts";
import { readTreeDocument } from "../formats/read.ts";
import { FORMATS } from "../formats/registry.ts";
import { spellOut } from "../transform/index.ts";
import { applyGesture } from "./apply-gesture.ts";
import { inputsOf, kindOf } from "./elements.ts";
import * as gestures from "./index.ts";

const TREE = `// keep me
toplevel Top;
Top or G B;   // and me
G wsp A C;
A lambda=1; B lambda=2; C lambda=3 dorm=0;
`;

const after = (gesture, text = TREE) => applyEdits(text, applyGesture(text, gesture, "storm").edits);
const shapeOf = ({ top, elements }) => [
  top,
  ...elements.map((element) => [element.name, kindOf(element), ...inputsOf(element)].join(" ")).sort(),
];
const shapeAfter = (gesture) => shapeOf(readTreeDocument(after(gesture)).draft);

test("a rename and a reordering touch nothing else", () => {
  expect(after((draft) => gestures.rename(draft, "B", "Valve"))).toBe(TREE.replaceAll(/\bB\b/g, "Valve"));
  expect(after((draft) => gestures.moveInput(draft, "Top", "B", -1))).toBe(TREE.replace("G B;", "B G;"));
});

test("wrapping takes the element's place, and the top's", () => {
  expect(shapeAfter((draft) => gestures.wrap(draft, ["B"], "and"))).toEqual(
    expect.arrayContaining(["Top or G G1", "G1 and B"]),
  );
  expect(shapeAfter((draft) => gestures.wrap(draft, ["Top"], "and"))[0]).toBe("G1");
});

test("deleting a gate deletes what only it used", () => {
  expect(shapeAfter((draft) => gestures.remove(draft, ["G"]))).toEqual(["Top", "B event", "Top or B"]);
});

test("a duplicate has names of its own, and stands beside the original", () => {
  expect(shapeAfter((draft) => gestures.duplicate(draft, ["G"]))).toEqual(
    expect.arrayContaining(["Top or G G2 B", "G2 spare A2 C2"]),
  );
});

test.each([
  ["G", "Top", /cycle/],
  ["A", "B", /basic event/],
  ["Top", "B", /already/],
])("an edge from %s to %s is refused", (gate, input, reason) => {
  expect(() => after((draft) => gestures.connect(draft, gate, input))).toThrow(reason);
});

test("an unfinished gate neither is a fault nor hides one", () => {
  const text = `${TREE}H wsp;\n`;
  expect(after((draft) => gestures.connect(draft, "H", "B"), text)).toContain("H wsp B;");
  expect(() => after((draft) => gestures.connect(draft, "H", "A"), text)).toThrow(/primary/);
});

function randomGesture(random: Random) {
  return (draft) => {
    const name = () => random.pick(draft.elements)?.name ?? "nothing";
    const kind = random.pick([
      "event",
      "event",
      "and",
      "or",
      "vote",
      "pand",
      "por",
      "spare",
      "fdep",
      "pdep",
      "seq",
      "mutex",
    ]);
    return random.pick([
      () => gestures.addElement(draft, kind, gestures.placeAt(draft, name())),
      () => gestures.wrap(draft, [name()], kind === "event" ? "or" : kind),
      () => gestures.connect(draft, name(), name()),
      () => gestures.disconnect(draft, name(), name()),
      () => gestures.moveInput(draft, name(), name(), 1),
      () => gestures.remove(draft, [name()]),
      () => gestures.changeKind(draft, name(), kind),
      () => gestures.setTop(draft, name()),
      () => gestures.rename(draft, name(), random.pick(["__proto__", "a b", "<b>&", "=1+1", "é;", "or", "// x", "N"])),
      () => gestures.duplicate(draft, [name()]),
      () => ({ draft, positions: new Map([[name(), { x: random.below(500), y: random.below(500) }]]) }),
    ])();
  };
}

const EXAMPLES = new URL("../examples/", import.meta.url);
const STARTS = readdirSync(EXAMPLES).flatMap((file) => {
  const text = readFileSync(new URL(file, EXAMPLES), "utf8");
  const { draft } = readTreeDocument(text);
  const others = [FORMATS.json, FORMATS["open-psa"]].filter((format) => format.obstacles(draft).length === 0);
  return [[file, text], ...others.map((format) => [`${file} as ${format.title}`, format.write(draft, new Map())])];
});

test.each([["an empty text", ""], ...STARTS])(
  "random gestures on %s do what they say, draw, and undo to the byte",
  (_name, start) => {
    const random = new Random(start.length);
    let text = start;
    const undo = [];
    for (let step = 0; step < runCount(40); step++) {
      try {
        const { edits, draft } = applyGesture(text, randomGesture(random), "storm");
        undo.push(invertEdits(text, edits));
        text = applyEdits(text, edits);
        const read = readTreeDocument(text);
        if (read.format !== "open-psa") expect(shapeOf(spellOut(read.draft).draft)).toEqual(shapeOf(draft));
        expect(read.hasSyntaxErrors).toBe(false);
        const { nodes } = treeDiagram(read.draft, layOutTree(read.draft, read.positions));
        expect(nodes.filter((node) => !Number.isFinite(node.x) || node.draw().length === 0)).toEqual([]);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    expect(undo.length).toBeGreaterThan(3);
    expect(undo.reduceRight(applyEdits, text)).toBe(start);
  },
);
