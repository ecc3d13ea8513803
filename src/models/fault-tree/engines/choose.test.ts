import { describe, expect, test } from "vitest";
import { parseFaultTree } from "../formats/read.ts";
import { analyzeFaultTree } from "../library.ts";
import { MEASURE_TABLE, MEASURES } from "../query/measures.ts";
import { planQuery } from "../query/plan.ts";
import { chooseSolvers, RULES } from "./choose.ts";
import { derivedSolver } from "./derived.ts";

const STATIC = "toplevel T; T and A B; A lambda=1; B lambda=2;";
const SPARE = "toplevel T; T wsp A B; A lambda=1; B lambda=2 dorm=0;";
const RACE = "toplevel T; T pand A B; D fdep X A B; A lambda=1; B lambda=1; X lambda=1;";

test.each([
  [STATIC, {}, "BDD", "the tree is static"],
  [STATIC, { engine: "state-space" }, "state space", "it was asked for"],
  [STATIC, { engine: "simulation", runs: 10 }, "simulation", "it was asked for"],
  [SPARE, {}, "state space", "the tree is dynamic"],
  [RACE, { semantics: "coral" }, "", "the semantics coral may differ from storm on this tree"],
  ["toplevel T; T and A B; A lambda=1 repair=1; B lambda=1;", { engine: "bdd" }, "state space", "needs a Markov chain"],
  ["param x; toplevel A; A lambda=x;", {}, "state elimination", "a parameter has no value"],
])("%s with %j is solved by %s, because %s", (text, query, method, reason) => {
  const { stats } = analyzeFaultTree(text, query);
  expect([stats.method, stats.reason]).toEqual([expect.stringContaining(method), expect.stringContaining(reason)]);
});

test("each measure has a solver, and each complement is a measure whose complement it is", () => {
  expect(
    MEASURES.filter(
      (measure) =>
        !MEASURE_TABLE[measure].isAboutSequences && !RULES.some(({ solver }) => solver.measures.includes(measure)),
    ),
  ).toEqual([]);
  for (const measure of MEASURES) {
    const { complement } = MEASURE_TABLE[measure];
    if (complement) expect(MEASURE_TABLE[complement].complement).toBe(measure);
  }
});

test("a measure that no solver lists is refused, and not computed as another", () => {
  const { tree } = parseFaultTree(STATIC, "storm");
  const plan = { ...planQuery(tree, {}), requests: [{ measure: "novel" }] };
  expect(() => chooseSolvers({ tree, plan })).toThrow(expect.objectContaining({ code: "wrong-engine" }));
});

test("a derived measure is one row and one function, and gets requirements and methods for nothing", ({
  onTestFinished,
}) => {
  // The odds of failure stand in the row of another measure, as a test can add none to the table.
  const odds = derivedSolver("unavailability", (requests, { ask }) =>
    requests.map(({ time }) => {
      const [down, up] = ask({ measures: ["unreliability", "reliability"], times: [time] }).results;
      return { value: down.value / up.value };
    }),
  );
  RULES.unshift({ solver: odds, reason: () => "it follows from two others" });
  onTestFinished(() => void RULES.shift());
  const { results, stats } = analyzeFaultTree("toplevel A; A lambda=1;", {
    requirements: ["unavailability>1"],
    times: [2],
  });
  expect(results).toMatchObject([{ time: 2, value: expect.closeTo(Math.expm1(2), 9), met: true }]);
  expect(stats).toMatchObject({ method: "BDD", reason: "it follows from two others" });
});

describe.each([{}, { engine: "state-space" }, { engine: "state-space", reductions: false }])(
  "near 1, with %j",
  (engine) => {
    const met = (text, time, requirement) =>
      analyzeFaultTree(text, { ...engine, times: [time], requirements: [requirement] }).results[0].met;

    test.each([37, 60])("an event has not surely failed by %d mean lifetimes", (time) => {
      const verdicts = ["<1", "<=1", ">=1"].map((bound) =>
        met("toplevel A; A lambda=1;", time, `unreliability${bound}`),
      );
      expect(verdicts).toEqual([true, true, false]);
    });

    test("a tiny risk is a risk, and none is none", () => {
      expect(met("toplevel A; A lambda=1e-20;", 1, "reliability>=1")).toBe(false);
      expect(met("toplevel T; T and A B; A lambda=0; B lambda=1;", 1, "reliability>=1")).toBe(true);
      expect(met("toplevel T; T or A B C; A prob=0.1; B prob=1; C lambda=0.3;", 1, "unreliability<1")).toBe(false);
    });
  },
);
