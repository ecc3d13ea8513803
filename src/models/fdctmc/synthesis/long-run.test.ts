import { expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { runCount } from "../../../core/testing/fuzzing.ts";
import { analyzeFdctmc, synthesizeTimeouts } from "../library.ts";
import { automaton, randomModel } from "../testing/models.ts";

const GRID = [0.1, 0.3, 1, 3, 8];
const tune = ["a", "b"].map((event) => ({ event, low: 0.1, high: 8 }));

test.each([
  ["long-run-cost", true, 8],
  ["long-run-cost", false, 1],
  ["expected-cost", false, 1],
] as const)("the least %s is true, and no grid or nudge beats it (tunable: %s)", (objective, isTunable, seeds) => {
  for (let seed = 0; seed < runCount(seeds); seed++) {
    const text = randomModel(new Random(seed), isTunable);
    const [{ cost, timeouts, method }] = synthesizeTimeouts(text, { objective, tune }).results;
    const costAt = (delays) => analyzeFdctmc(text, { measures: [objective], delays }).results[0].value / cost;
    expect(method).toBe(isTunable ? "symbolic" : "search");
    expect(costAt(timeouts)).toBeCloseTo(1, 9);
    const nudged = Object.entries(timeouts).flatMap(([event, delay]) =>
      [0.99, 1.01].map((factor) => ({ ...timeouts, [event]: Math.min(8, Math.max(0.1, delay * factor)) })),
    );
    const grid = GRID.flatMap((a) => GRID.map((b) => ({ a, b })));
    for (const delays of [...nudged, ...grid]) expect(costAt(delays)).toBeGreaterThan(1 - 1e-8);
  }
});

test("with two fates a search weighs both, and says that it proves nothing", () => {
  // The cost per time unit is e^-t + 3·(1 - e^-t), which only rises.
  const text = automaton(2, "fdelay t = 1; [] s=0 --t-> (s'=1); [] s=0 -> (s'=2);", "s=1 : 1; s=2 : 3;");
  const { results, warnings } = synthesizeTimeouts(text, {
    objective: "long-run-cost",
    tune: [{ event: "t", low: 0.5, high: 2 }],
  });
  expect(results[0]).toMatchObject({ method: "search", timeouts: { t: 0.5 } });
  expect(results[0].cost).toBeCloseTo(3 - 2 * Math.exp(-0.5), 9);
  expect(warnings.at(-1).message).toMatch(/unproved/);
});
