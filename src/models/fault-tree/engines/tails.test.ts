import { describe, expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { createContext } from "../../../core/runtime/context.ts";
import { runCount } from "../../../core/testing/fuzzing.ts";
import { parseFaultTree } from "../formats/read.ts";
import { eventsOf } from "../model/traits.ts";
import { bindParameters } from "../model/values/index.ts";
import { failed } from "../query/goal.ts";
import { planQuery } from "../query/plan.ts";
import { createStepper } from "../semantics/create-stepper.ts";
import { GOAL_HOLDS, statesWith } from "../semantics/observation.ts";
import { coupledWorlds } from "./automaton/coupling.ts";
import { measuresOfAutomaton } from "./automaton/measures.ts";
import { explorePlainly } from "./automaton/plain-explorer.ts";
import { analyzeText } from "./coral/testing/outcomes.ts";
import { randomTree } from "./coral/testing/random-tree.ts";

const ENGINES = [
  {},
  { engine: "state-space", reductions: false },
  { semantics: "coral", engine: "state-space" },
  { engine: "compositional" },
];

/** P(from ≤ N < to) for a Poisson N, term by term in logarithms. */
function poisson(mean, from, to) {
  let [sum, logarithm] = [0, -mean];
  for (let n = 0; n < to; logarithm += Math.log(mean / ++n)) if (n >= from) sum += Math.exp(logarithm);
  return sum;
}

function expectDigits(actual, expected) {
  expect(actual / expected).toBeCloseTo(1, 6);
}

describe.each(ENGINES)("with %o", (engine) => {
  const solve = (text, query) => analyzeText(`toplevel T; ${text}`, { ...engine, ...query }).results;

  test("the far tail of a long chain", () => {
    const times = [450, 700, 900];
    const results = solve("T csp A B; A lambda=1 phases=199; B lambda=1 dorm=0;", { measures: ["reliability"], times });
    for (const [i, time] of times.entries()) expectDigits(results[i].value, poisson(time, 0, 200));
  });

  test("the far tail of a stiff chain", () => {
    const text = "T csp A B; A lambda=1 phases=60; B lambda=1e7 dorm=0;";
    const [{ value }] = solve(text, { measures: ["reliability"], times: [500] });
    // The second term is the chance to be in the fast phase, to first order.
    expectDigits(value, poisson(500, 0, 60) + poisson(500, 59, 60) / 1e7);
  });

  test("the far tail of a goal that passes", () => {
    const text = "T csp A B; A lambda=1 phases=199; B lambda=1 dorm=0;";
    const [{ value }] = solve(text, { measures: ["unavailability"], event: "A & !T", times: [700] });
    expectDigits(value, poisson(700, 199, 200));
  });

  test("the far tail behind choices that do not matter", () => {
    const times = [32, 40, 500];
    const results = solve("T or A C D; A lambda=1; C prob=0.3; D prob=0.3;", { measures: ["reliability"], times });
    for (const [i, time] of times.entries()) expectDigits(results[i].value, 0.49 * Math.exp(-time));
  });

  test("both ends of a far tail behind a race that matters", () => {
    // The PAND escapes only in one order of the race, and then C alone is left.
    const text = "T or G C; G pand A B; F fdep P A B; A lambda=0; B lambda=0; P lambda=1; C lambda=1;";
    const [{ value, min, max }] = solve(text, { measures: ["reliability"], times: [100] });
    expect(value).toBeUndefined();
    expectDigits(min, Math.exp(-200));
    expectDigits(max, Math.exp(-100));
  });

  test("a race between tiny probabilities has no value", () => {
    const text = "T pand A B; D fdep P A B; A lambda=1e-9; B lambda=1e-9; P lambda=1e-9;";
    const [{ value, min, max }] = solve(text, { times: [1000] });
    expect([value, min / 1e-12, max / 1e-6]).toEqual([undefined, expect.closeTo(1, 4), expect.closeTo(1, 4)]);
    expect(() => solve(text, { measures: ["birnbaum"], elements: ["P"], times: [1000] })).toThrow(/nondeterministic/);
  });

  test("Birnbaum values far below the unreliability", () => {
    const spares = "G csp A B C; A lambda=1e-6; B lambda=1e-6 dorm=0; C lambda=1e-6 dorm=0;";
    const text = `T or X H; H and G Y; ${spares} X lambda=1e-4; Y lambda=1e-3;`;
    const [y, a] = solve(text, { measures: ["birnbaum"], elements: ["Y", "A"], times: [5] });
    const spent = poisson(5e-6, 3, 9);
    expectDigits(y.value, Math.exp(-5e-4) * spent);
    expectDigits(a.value, (Math.exp(-5e-4) * -Math.expm1(-5e-3) * spent) / -Math.expm1(-5e-6));
  });
});

test.each(["storm", "coral"])("the coupled worlds give the covariance of event and goal under %s", (semantics) => {
  const context = createContext();
  const chanceOf = (tree, goal) => {
    const exploration = {
      observation: { goal, stops: false },
      reductions: { "dont-care": true, "partial-order": true },
    };
    const space = explorePlainly(createStepper(tree, semantics), exploration, context);
    const marked = { automaton: space.automaton, goal: statesWith(space, GOAL_HOLDS) };
    const [{ min, max }] = measuresOfAutomaton([{ measure: "unavailability", time: 0.7 }], marked, context);
    return max - min < 1e-9 ? min : Number.NaN;
  };
  const runs = runCount(25);
  let compared = 0;
  for (let seed = 0; seed < runs; seed++) {
    const random = new Random(seed, 13);
    const { text } = randomTree(random, { semantics });
    const tree = bindParameters(parseFaultTree(text, semantics).tree);
    if (eventsOf(tree).length > 3) continue;
    const [{ goal }, event] = [planQuery(tree, {}), random.pick(eventsOf(tree))];
    const both = chanceOf(tree, { kind: "and", operands: [goal, failed(event)] });
    const covariance = both - chanceOf(tree, goal) * chanceOf(tree, failed(event));
    if (Number.isNaN(covariance)) continue;
    const worlds = coupledWorlds(tree, goal, event);
    const [gain, loss] = worlds.goals.map((side) => chanceOf(worlds.tree, side));
    expect(gain - loss, text).toBeCloseTo(covariance, 6);
    compared++;
  }
  expect(compared).toBeGreaterThan(runs / 4);
});
