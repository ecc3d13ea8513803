import { expect, test } from "vitest";
import { diffFaultTrees } from "../library.ts";

const BASE =
  "param x = 2;\ntoplevel T;\nT or G S;\nG 2of3 A B C;\nS pand A D;\nL pdep=0.5 A B;\nA lambda=x;\nB lambda=1;\nC lambda=1;\nD lambda=3;";
const changes = (before, after) =>
  diffFaultTrees(before, after).changes.map(
    ({ element, change, what, from }) => `${element} ${from ?? what ?? change}`,
  );

test.each([
  ["A B C", "C A B", []],
  ["D lambda=3", "D lambda=6/2 dorm=1 /* hot */", []],
  ["G 2of3", "/// @page\nG vot2", []],
  ["pand A D", "pand D A", ["S inputs"]],
  ["2of3", "3of3", ["G kind"]],
  ["x = 2", "x = 3", ["A lifetime"]],
  ["0.5", "0.6", ["L keys"]],
  ["D lambda=3", "/// Drain\nD prob=0.1", ["D lifetime,description"]],
  [/\bD\b/g, "E", ["E D"]],
  [/\b[GC]\b/g, "$&2", ["C2 C", "G2 G"]],
  [/A D;(.*)D lambda/s, "E A;$1E lambda", ["D removed", "E added", "S inputs"]],
])("%s to %s", (from, to, wanted) => expect(changes(BASE, BASE.replace(from, to))).toEqual(wanted));

test("a renamed instance renames its copies, and results follow the new names", () => {
  const text = (name, rate) =>
    `toplevel T; T and ${name} P; ${name} use S; P lambda=${rate}; subsystem S; G or A B; A lambda=1; B lambda=2; end;`;
  const diff = diffFaultTrees(text("X", 1), text("Y", 2), { measures: ["birnbaum"], times: [1] });
  expect(diff.changes.map(({ from }) => from)).toEqual([undefined, "X", "X.A", "X.B"]);
  expect(diff.results[0].element).toBe("Y.A");
  expect(diff.results[0].old?.value).toBeCloseTo(Math.exp(-2) * (1 - Math.exp(-1)), 12);
  expect(diff.results[0].new?.value).toBeCloseTo(Math.exp(-2) * (1 - Math.exp(-2)), 12);
});

test("a new top is told, and an error names its side", () => {
  expect(diffFaultTrees(BASE, BASE.replace("toplevel T", "toplevel G")).warnings[0].message).toMatch(
    /was "T", and is now "G"/,
  );
  expect(() => diffFaultTrees(BASE, "toplevel Z;")).toThrow(/in the new tree/);
});
