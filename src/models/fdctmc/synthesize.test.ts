import { expect, test } from "vitest";
import { Random } from "../../core/numeric/random.ts";
import { runCount } from "../../core/testing/fuzzing.ts";
import { analyzeFdctmc, synthesizeTimeouts } from "./library.ts";
import { exampleTexts } from "./testing/examples.ts";
import { automaton, countedBobs, randomModel } from "./testing/models.ts";

const best = (text, query = {}) => synthesizeTimeouts(text, query).results[0];
const costAt = (text, delays, constants = {}) => analyzeFdctmc(text, { delays, constants }).results[0].value;
const giveUp = (penalty) =>
  automaton(1, "fdelay d = 0.5; [] s=0 -> 2 : (s'=1); [quit] s=0 --d-> (s'=1);", `true : 1; [quit] true : ${penalty};`);

test.each([
  [1, [3.77937]],
  [3, [3.661561, 3.784139, 3.946357]],
])("%d Bobs have the timeouts of Table I of Korenčiak, Kučera and Řehák", (count, timeouts) => {
  expect(Object.values(best(countedBobs(count)).timeouts)).toEqual(timeouts.map((delay) => expect.closeTo(delay, 6)));
});

test("the example with Bobs as modules has them too", () => {
  const { timeouts } = best(exampleTexts().get("alice-and-the-Bobs.sm"));
  expect(timeouts).toEqual({ t1: expect.closeTo(3.737017, 6), t2: expect.closeTo(3.868655, 6) });
});

test("a monotone cost puts the timeout at a bound, with a warning", () => {
  expect(best(giveUp(3))).toEqual({ method: "symbolic", cost: 0.5, timeouts: { d: Infinity }, unused: [] });
  expect(best(giveUp(0.5)).timeouts.d).toBe(Infinity);
  expect(best(giveUp(0.2)).timeouts.d).toBe(1e-9);
  expect(best(giveUp(3), { tune: [{ event: "d", high: 1e15 }] }).timeouts.d).toBe(1e15);
  expect(synthesizeTimeouts(giveUp(3), { tune: [{ event: "d", high: 1 }] }).warnings[0].message).toMatch(
    /upper bound, 1/,
  );
});

test.each([1e-9, 1e-3, 1e9])("the start %d does not matter", (start) => {
  const text = automaton(
    41,
    "fdelay t; [] s<39 -> 1 : (s'=s+1) + 0.01 : (s'=40); [] s=39 -> (s'=41); [] s<41 --t-> (s'=0);",
  );
  expect(best(text, { tune: [{ event: "t" }], delays: { t: start } }).timeouts.t).toBeCloseTo(best(text).timeouts.t, 7);
});

test("a target that is a million times slower than the rest needs no long horizon", () => {
  const body = "fdelay t; [] s<3 -> 1 : (s'=s+1); [] s<4 -> 1e-9 : (s'=4); [renew] s<4 --t-> (s'=0);";
  const rewards = "true : 0.01; s=3 : 10; [renew] true : 1;";
  const bounded = best(automaton(4, body, rewards), { tune: [{ event: "t", high: 10 }] });
  expect(best(automaton(4, body, rewards)).timeouts.t).toBeCloseTo(bounded.timeouts.t, 6);
});

test.each([0.1, 1, 5])("the least of three local minima is found when a retry costs %d", (RETRY) => {
  const text = exampleTexts().get("near-or-far.sm");
  const grid = Array.from({ length: 40 }, (_, i) => costAt(text, { patience: 1.12 ** i }, { RETRY }));
  const { cost } = best(text, { constants: { RETRY } });
  expect(cost).toBeLessThanOrEqual(Math.min(...grid));
  expect(cost).toBeGreaterThan(0.97 * Math.min(...grid));
});

test("the optimum is the true cost of its timeouts, and no grid beats it", () => {
  for (let seed = 0; seed < runCount(25); seed++) {
    const random = new Random(seed);
    const text = randomModel(random, true);
    const { cost, timeouts } = best(text);
    expect(costAt(text, timeouts) / cost, `seed ${seed}`).toBeCloseTo(1, 9);
    expect(best(text, { method: "explicit", step: 0.05 }).cost, `seed ${seed}`).toBeGreaterThan(cost * (1 - 1e-10));
    for (let i = 0; i < 12; i++) {
      const nudge = (delay) =>
        i % 2 ? Math.max(1e-9, delay * (0.99 + 0.02 * random.next())) : 10 ** (4 * random.next() - 2.5);
      const delays = Object.fromEntries(Object.entries(timeouts).map(([name, delay]) => [name, nudge(delay)]));
      expect(costAt(text, delays), `seed ${seed}`).toBeGreaterThan(cost * (1 - 1e-10));
    }
  }
});

test("a missed target gives no timeouts, and an event that is never set is unused", () => {
  const text = automaton(2, "fdelay t = 1, u = 1; [] s=0 -> (s'=2); [] s=0 --t-> (s'=1); [] s=2 --u-> true;");
  expect(best(text)).toEqual({ method: "symbolic", cost: Infinity, timeouts: {}, unused: ["u"] });
});

test.each([
  ["[] s<2 -> (s'=2);", "true : 1;", /no fixed-delay event to tune/, undefined],
  [
    "fdelay t; [] s<2 --t-> (s'=s+1);",
    "true : 1;",
    /t is set in more than one state: \(s=0\) and \(s=1\)/,
    ["(0)", "s=0", "(1)", "s=1"],
  ],
  ["fdelay t; [] s<2 -> (s'=s+1); [] s<2 --t-> (s'=0);", "s=0 : 1;", /cost rate 0.*--tune t=LO\.\.HI/, ["(1)", "s=1"]],
])("%s breaks a restriction", (body, rewards, message, elements) => {
  const diagnostic = { message: expect.stringMatching(message), ...(elements && { elements }) };
  expect(() => best(automaton(2, body, rewards))).toThrow(
    expect.objectContaining({ diagnostics: [expect.objectContaining(diagnostic)] }),
  );
});

test("too fine a grid is refused", () => {
  expect(() => best(giveUp(3), { method: "explicit", step: 1e-12 })).toThrow(/grid limit/);
});
