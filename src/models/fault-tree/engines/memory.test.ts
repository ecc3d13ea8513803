import { expect, test } from "vitest";
import { createContext, MEBIBYTE } from "../../../core/runtime/context.ts";
import { parseFaultTree } from "../formats/read.ts";
import { analyzeTree } from "./analyze.ts";

const names = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}${i}`);
const events = (all) => all.map((name, i) => `${name} lambda=${1 + Math.sqrt(i)};`).join(" ");

function twoChains(length) {
  const [a, b] = [names("A", length), names("B", length)];
  return `toplevel T; T and ${a.at(-1)} ${b.at(-1)}; P seq ${a.join(" ")}; Q seq ${b.join(" ")}; ${events([...a, ...b])}`;
}

function gateOver(kind, count, more = "") {
  const all = names("E", count);
  return `toplevel T; T ${kind} ${all.join(" ")}; ${events(all)} ${more}`;
}

// Each of these fits in 4 MiB at the first size, and needs many times that at the second.
test.each([
  ["interleaved sequences", twoChains, [3, 9], { measures: ["cut-sequences"] }],
  ["the orders of a static tree", (n) => gateOver("and", n), [4, 9], { measures: ["cut-sequences"] }],
  ["the search in one part", (n) => gateOver("and", n, "F fdep T X; X lambda=0;"), [4, 15], { measures: ["cut-sets"] }],
  ["a list of cut sets", (n) => gateOver(`vot${n / 2}`, n), [6, 20], { measures: ["cut-sets"] }],
  ["aggregation", (n) => gateOver("and", n), [4, 14], { engine: "compositional" }],
  [
    "plain exploration",
    (n) => gateOver("pand", 2, `G and ${names("X", n).join(" ")}; F fdep G E0; ${events(names("X", n))}`),
    [4, 14],
    { semantics: "coral", engine: "state-space" },
  ],
])("%s stop at the limit on memory", (_, textOf, [small, large], query) => {
  const solve = (size) => {
    const { tree } = parseFaultTree(textOf(size), "storm");
    return analyzeTree(tree, query, createContext({ limits: { memoryBytes: 4 * MEBIBYTE } }));
  };
  expect(solve(small).results).toHaveLength(1);
  expect(() => solve(large)).toThrow(expect.objectContaining({ limit: "memory" }));
});
