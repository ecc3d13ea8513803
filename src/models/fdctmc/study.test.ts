import { expect, test } from "vitest";
import { createContext } from "../../core/runtime/context.ts";
import { readModel } from "./compile/compile.ts";
import { drawingOf } from "./drawing/automata.ts";
import { moduleGraphs } from "./drawing/model-graph.ts";
import { neighbourhoodOf } from "./drawing/neighbourhood.ts";
import { analyzeFdctmc } from "./library.ts";
import { study } from "./study.ts";
import { parseFile } from "./syntax/parse.ts";
import { symbolsOf } from "./syntax/symbols.ts";
import { examplesWithTarget } from "./testing/examples.ts";
import { automaton, countedBobs } from "./testing/models.ts";

const example = (name) => examplesWithTarget().get(name);
const studied = (text) => study(readModel(text), {}, createContext());
const drawn = (text) => drawingOf(text, readModel(text));

test.each([...examplesWithTarget()])("the plots of %s show true costs", (_, text) => {
  const { best, curves } = studied(text);
  expect(curves.map(({ event }) => event)).toEqual(Object.keys(best.timeouts));
  for (const { event, points, present } of curves) {
    const costWith = (delays) => analyzeFdctmc(text, { delays }).results[0].value;
    const [delay, cost] = points[50];
    expect(cost / costWith({ ...best.timeouts, [event]: delay })).toBeCloseTo(1, 9);
    if (present) expect(present[50][1] / costWith({ [event]: delay })).toBeCloseTo(1, 9);
  }
});

test("all three local minima are marked, and the least is the optimum", () => {
  const { best, curves } = studied(example("near-or-far.sm"));
  expect(curves[0].minima).toHaveLength(3);
  expect(Math.min(...curves[0].minima.map(([, cost]) => cost))).toBeCloseTo(best.cost, 8);
});

test("a breach of a restriction leaves the present cost", () => {
  const { cost, best, diagnostics } = studied(automaton(2, "fdelay t = 3; [] s<2 --t-> (s'=s+1);"));
  expect([cost, best]).toEqual([expect.closeTo(6, 12), undefined]);
  expect(diagnostics[0].elements).toEqual(expect.arrayContaining(["s=0", "s=1"]));
});

test("modules are drawn apart, with their shared action marked and a copy's names replaced", () => {
  const graphs = moduleGraphs(drawn(example("alice-and-the-Bobs.sm")));
  expect(graphs[2].nodes.map(({ name }) => name)).toEqual(["INVITED", "ANSWERING", "CONNECTED", "LOST"]);
  expect(graphs[2].nodes[0].id).toBe("bob2=0");
  for (const { edges } of graphs) expect(edges.flatMap(({ lines }) => lines)).toContain("⇄ restart");
});

test("a command whose target other variables compute is drawn through a hub, and is no editable arrow", () => {
  const [{ arrows, hubs, undrawn }] = drawn(
    `${automaton(2, "[] s=0 -> (s'=g); [] s=1 -> (s'=2);")}global g : [0..2];`,
  ).automata;
  expect([arrows.length, hubs.length, undrawn.length]).toEqual([1, 1, 0]);
});

test("few states are all shown, and of many the nearest", () => {
  expect(neighbourhoodOf(drawn(example("disk-drive.sm")))).toMatchObject({
    isWhole: true,
    graph: { nodes: { length: 11 } },
  });
  const near = neighbourhoodOf(drawn(countedBobs(30)), [1, 2, 3, 0]);
  expect([near.isWhole, near.graph.nodes[0].id]).toEqual([false, "(1,2,3,0)"]);
});

test("a symbol knows its mentions in updates and in renamings", () => {
  const text =
    'ctmc module m x : bool; [] !x -> (x\'=true); endmodule module n = m [x=y] endmodule label "l" = y; broken';
  const counts = symbolsOf(text, parseFile(text)).map(({ name, references }) => [name, references.length]);
  expect(Object.fromEntries(counts)).toEqual({ x: 3, y: 1, m: 1, n: 0, l: 0 });
});
