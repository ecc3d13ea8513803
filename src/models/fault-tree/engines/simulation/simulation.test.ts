import { expect, test } from "vitest";
import { Random } from "../../../../core/numeric/random.ts";
import { addSample, emptyTally, mergeMoments } from "../../../../core/numeric/tally.ts";
import { createContext } from "../../../../core/runtime/context.ts";
import { runCount } from "../../../../core/testing/fuzzing.ts";
import { parseFaultTree } from "../../formats/read.ts";
import { DYNAMIC_GATES, LINKS, randomTreeText, resultsOf, STATIC_GATES } from "../bdd/testing/random-trees.ts";
import { runBatches, simulateInParallel } from "../parallel-simulation.ts";

const RUNS = runCount(60);
const engine = "simulation";

/** How an estimate stands to the exact range: within its interval, outside it, or far outside it. */
function verdict({ value, interval: [low, high] }, { min, max }) {
  if (low <= max * (1 + 1e-9) + 1e-12 && high >= min * (1 - 1e-9) - 1e-12) return "covered";
  return value - 3 * (value - low) <= max && value + 3 * (high - value) >= min ? "missed" : "wrong";
}

const AT_A_TIME = ["unreliability", "unavailability"];
const EXPONENTIAL = ["lambda=1 dorm=0.3", "lambda=2 dorm=0", "lambda=3 phases=2 dorm=1"];

test.each([
  [
    "any lifetime",
    { gates: STATIC_GATES, lifetimes: ["shape=2 rate=1", "mean=0 stddev=0.5", "lambda=1"] },
    [...AT_A_TIME, "mttf", "vttf", "birnbaum", "raw", "expected-faults"],
  ],
  [
    "repair",
    { gates: STATIC_GATES, lifetimes: ["lambda=1 repair=2", "lambda=3 phases=2 repair=1", "lambda=0.5"] },
    [...AT_A_TIME, "mttf", "fussell-vesely"],
  ],
  [
    "dynamic gates",
    { gates: DYNAMIC_GATES, links: LINKS, lifetimes: [...EXPONENTIAL, "prob=0.3"] },
    [...AT_A_TIME, "failure-probability", "expected-faults"],
  ],
  [
    "coral",
    { gates: DYNAMIC_GATES, links: LINKS, lifetimes: [...EXPONENTIAL, "prob=0.3"], semantics: "coral" },
    ["unreliability", "failure-probability"],
  ],
])("the intervals cover the exact values: %s", (_, recipe, measures) => {
  const random = new Random(1);
  const verdicts = [];
  for (let seed = 0; seed < RUNS / 4; seed++) {
    const text = randomTreeText(random, { events: 5, ...recipe });
    const query = { measures, times: [0.8], elements: ["E0"], semantics: recipe.semantics };
    const exact = resultsOf(text, query);
    for (const [i, estimate] of resultsOf(text, { ...query, engine, runs: 2000, seed }).entries()) {
      verdicts.push(verdict(estimate, exact[i]));
      expect(verdicts.at(-1), text + JSON.stringify([estimate, exact[i]])).not.toBe("wrong");
    }
  }
  expect(verdicts.filter((one) => one === "covered").length).toBeGreaterThan(0.87 * verdicts.length);
});

test("a lifetime with a memory ages while dormant and while held back", () => {
  const estimate = (text, measure) => resultsOf(text, { measures: [measure], engine, runs: 20_000 })[0].value;
  // A ends at time 1, when B has aged 0.5 of its 2.
  expect(estimate("toplevel T; T wsp A B; A shape=1e4 rate=1; B shape=1e4 rate=2 dorm=0.5;", "mttf")).toBeCloseTo(
    2.5,
    3,
  );
  // From age 1 on, the rest of this life has the mean e·erfc(1)·√π/2.
  expect(estimate("toplevel B; S seq A B; A shape=1e4 rate=1; B shape=2 rate=1;", "mttf")).toBeCloseTo(1.3789, 1.6);
  // E[X | X > e] is √e·Φ(0)/Φ(−1) for a standard log-normal X.
  expect(estimate(`toplevel B; S seq A B; A shape=1e4 rate=${Math.E}; B mean=0 stddev=1;`, "mttf")).toBeCloseTo(
    5.196,
    0.7,
  );
});

test("with no failure seen, the interval still leaves room for one", () => {
  const [{ value, interval }] = resultsOf("toplevel A; A lambda=1e-9;", { times: [1], engine, runs: 1000 });
  expect([value, interval[0]]).toEqual([0, 0]);
  expect((1 - interval[1]) ** 1000).toBeLessThan(0.025);
  expect(interval[1]).toBeLessThan(0.005);
});

test("with a NOT gate, the probability is that of the formula, as on a diagram", () => {
  const text = `<opsa-mef><define-fault-tree name="t">
    <define-gate name="top"><not><event name="a"/></not></define-gate>
    <define-basic-event name="a"><exponential><float value="1"/><system-mission-time/></exponential></define-basic-event>
  </define-fault-tree></opsa-mef>`;
  const query = { measures: ["unreliability", "failure-probability"], times: [1] };
  for (const engine of ["auto", "simulation"]) {
    const values = resultsOf(text, { ...query, engine, runs: 5000 }).map(({ value }) => value);
    expect(values).toEqual([expect.closeTo(1 / Math.E, 1), 0]);
  }
});

test("refuses what is not defined with repair", () => {
  const query = { measures: ["expected-faults"], engine };
  expect(() => resultsOf("toplevel A; A lambda=1 repair=1;", query)).toThrow(/not defined with repair/);
});

test("the seed alone fixes the result, whoever works which batch", async () => {
  const { tree } = parseFaultTree("toplevel T; T pand A B; A shape=2 rate=1; B lambda=1;", "storm");
  const query = { measures: ["unreliability", "conditional-mttf"], times: [1], engine, runs: 12_345, seed: 7 };
  const executor = {
    size: 3,
    work: (range) =>
      new Promise((resolve) => setTimeout(() => resolve(runBatches(range, createContext())), (7 * range.first) % 5)),
  };
  const { results } = await simulateInParallel(tree, query, executor, createContext());
  expect(results).toEqual(resultsOf(tree, query));
  expect(results).not.toEqual(resultsOf(tree, { ...query, seed: 8 }));
});

test("merged moments are those of all samples", () => {
  const [first, second] = [emptyTally(), emptyTally()];
  for (const sample of [1, 2, 6]) addSample(first, sample);
  for (const sample of [3, 13]) addSample(second, sample);
  mergeMoments(first, second);
  expect(first).toEqual([5, 5, 94, 414, 4450].map((sum) => expect.closeTo(sum, 9)));
});
