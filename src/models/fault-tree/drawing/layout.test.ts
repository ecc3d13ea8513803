import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { centreOf, overlaps } from "../../../core/drawing/shapes.ts";
import { readTreeDocument } from "../formats/read.ts";
import { layOutTree } from "./layout.ts";
import { DEFAULT_FOLDING, withRevealed } from "./outline.ts";

const draftOf = (text: string) => readTreeDocument(text).draft;
const EXAMPLES = new URL("../examples/", import.meta.url);
const range = (count: number) => Array.from({ length: count }, (_, index) => index);

test.each(readdirSync(EXAMPLES))("%s has no overlap, and its inputs in order", (file) => {
  const { nodes, edges } = layOutTree(draftOf(readFileSync(new URL(file, EXAMPLES), "utf8")));
  expect(nodes.filter((a) => nodes.some((b) => a !== b && overlaps(a, b)))).toEqual([]);
  for (const { id } of nodes) {
    const xs = edges
      .filter((edge) => edge.gate === id && edge.lane === 0)
      .map((edge) => nodes.find((node) => node.id === edge.target).x);
    expect(xs).toEqual(xs.toSorted((a, b) => a - b));
  }
});

test("a shared input gets an edge when near, and a transfer symbol when far", () => {
  const transfers = (between: number) => {
    const fillers = range(between)
      .map((index) => `F${index}`)
      .join(" ");
    const { nodes } = layOutTree(draftOf(`toplevel T; T or L M R; L and S; M and ${fillers}; R and X S;`));
    return nodes.filter((node) => node.slot).map((node) => node.name);
  };
  expect([transfers(1), transfers(10)]).toEqual([[], ["S"]]);
});

test("a gate that the user has placed takes its inputs along", () => {
  const { nodes } = layOutTree(
    draftOf("toplevel T; T or G; G and A; A lambda=1;"),
    new Map([["G", { x: 500, y: 300 }]]),
  );
  expect(nodes.map((node) => centreOf(node).x)).toEqual([0, 500, 500]);
});

test("a chain of 20,000 gates opens folded, and any gate can be brought into view", () => {
  const draft = draftOf(
    `toplevel G0;${range(20_000)
      .map((index) => `G${index} or G${index + 1};`)
      .join("")}`,
  );
  const folded = layOutTree(draft);
  expect(folded.nodes.length + folded.nodes.at(-1).hidden).toBe(20_001);
  expect(folded.nodes.length).toBeLessThan(100);
  expect(layOutTree(draft, new Map(), withRevealed(DEFAULT_FOLDING, draft, ["G19999"])).nodes.at(-1).name).toBe(
    "G19999",
  );
});

test("a cycle draws each of its gates once", () => {
  const { nodes } = layOutTree(draftOf("A or B; B or A;"));
  expect(nodes.filter((node) => !node.slot).map((node) => node.name)).toEqual(["A", "B"]);
});
