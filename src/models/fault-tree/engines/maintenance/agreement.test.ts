import { expect, test } from "vitest";
import { createContext } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { analyzeFaultTree } from "../../library.ts";
import { failed } from "../../query/goal.ts";
import { chosenReductions } from "../../query/reductions.ts";
import { compileMaintenance, withGoal } from "../../semantics/maintenance/net.ts";
import { prepareTree } from "../../transform/prepare.ts";
import { System } from "./system.ts";
import { randomMaintainedTree } from "./testing/random-trees.ts";

const RUNS = Number(process.env.FAULTLINE_RUNS ?? 24);
const PRICES = { downtimeCost: 10, failureCost: 4 };
const TIMED = {
  ...PRICES,
  times: [3],
  measures: ["unavailability", "mean-unavailability", "failures", "cost", "unreliability"],
};
const LONG_RUN = { ...PRICES, measures: ["unavailability", "failure-frequency", "cost", "mttf"] };

function* trees(count, scale = 1) {
  for (let seed = 0; count > 0; seed++) {
    const text = randomMaintainedTree(seed, scale);
    try {
      analyzeFaultTree(text, { measures: ["failures"], times: [0] });
    } catch (error) {
      if (error instanceof InputError) continue;
      throw error;
    }
    count--;
    yield text;
  }
}

const valuesOf = (text, query) => analyzeFaultTree(text, query).results.map(({ value }) => value);
const isClose = (a, b) => a === b || Math.abs(a - b) <= 1e-6 * Math.abs(b);

test("parts, twins and regeneration give the numbers of one plain chain", () => {
  for (const text of trees(RUNS)) {
    for (const query of [TIMED, LONG_RUN]) {
      const [tuned, plain] = [true, false].map((reductions) => valuesOf(text, { ...query, reductions }));
      expect(
        tuned.every((value, i) => isClose(value, plain[i])),
        `${text}\n${tuned}\n${plain}`,
      ).toBe(true);
    }
  }
}, 60_000);

test.each(["2insp4", "1insp2", "5insp4"])("regeneration under %s gives the numbers of the chain", (visit) => {
  const names = [..."ABCDEFGHI"];
  const events = names.map(
    (name, i) => `${name} lambda=${i < 3 ? 0.4 : 0.1} dorm=0.5 ${i === 0 ? "phases=2 interval=1" : ""};`,
  );
  const text = `toplevel T; T or S V; S wsp A B C; V 3of6 D E F G H I; N ${visit} cost=1 ${names.join(" ")}; ${events.join(" ")}`;
  for (const query of [{ ...TIMED, times: [0.01, 3, 40] }, LONG_RUN]) {
    const { results, stats } = analyzeFaultTree(text, query);
    const plain = valuesOf(text, { ...query, reductions: { modularisation: false } });
    expect(stats.method).toBe("regeneration");
    for (const [i, { value }] of results.entries()) expect(value / plain[i]).toBeCloseTo(1, 6);
  }
});

test("bounds hold wherever exploration stops", () => {
  let narrow = 0;
  for (const text of trees(RUNS, 0.02)) {
    const { tree } = prepareTree(text, {});
    const { net, goal } = withGoal(compileMaintenance(tree), failed(tree.top));
    const figures = (maxStates) => {
      const options = {
        split: "none",
        countsFailures: true,
        countsCosts: true,
        horizon: 3,
        maxStates,
        reductions: chosenReductions(),
      };
      const [open, absorbing] = [false, true].map(
        (isAbsorbing) => new System(net, goal, { ...options, isAbsorbing }, createContext()),
      );
      return [
        open.downAt(3),
        ...Object.values(open.totalsUntil([3])[0]),
        ...Object.values(open.longRun()),
        absorbing.reachedBy(3)[0],
        absorbing.meanTime(),
      ];
    };
    const exact = figures(Number.POSITIVE_INFINITY);
    for (const [i, { value, error }] of [...figures(8), ...figures(24)].entries()) {
      const truth = exact[i % exact.length].value;
      expect(
        value === truth || Math.abs(value - truth) <= error + 1e-7 * truth,
        `${text}\nfigure ${i}: ${value} ± ${error}, not ${truth}`,
      ).toBe(true);
      if (error > 0 && error < value) narrow++;
    }
  }
  expect(narrow).toBeGreaterThan(RUNS / 2);
}, 60_000);

test.each([
  ["common", 1, "simulation"],
  ["rare", 1e-4, "simulation with splitting"],
])(
  "the intervals for %s events cover",
  (_, scale, method) => {
    const [covered, widths, methods] = [[], [], new Set()];
    for (const [seed, text] of [...trees(RUNS / 2, scale)].entries()) {
      const exact = valuesOf(text, TIMED);
      const { results, stats } = analyzeFaultTree(text, { ...TIMED, engine: "simulation", runs: 600, seed });
      methods.add(stats.method);
      covered.push(
        ...results.map(({ interval: [low, high] }, i) => low <= exact[i] * (1 + 1e-9) && exact[i] * (1 - 1e-9) <= high),
      );
      widths.push(...results.map(({ interval: [low, high] }, i) => (high - low) / exact[i]));
    }
    expect(methods).toContain(method);
    expect(covered.filter(Boolean).length / covered.length).toBeGreaterThan(0.87);
    expect(widths.filter((width) => width < 0.7).length / widths.length).toBeGreaterThan(0.7);
  },
  60_000,
);

test("the long run and the MTTF of a very reliable system are simulated to a narrow interval", () => {
  const text =
    "toplevel T; T csp A B C; F crew=1 A B C; A lambda=1e-5 repair=0.5; B lambda=1e-5 dorm=0 repair=0.5; C lambda=1e-5 dorm=0 repair=0.5;";
  const query = { measures: ["unavailability", "mtbf", "mttf"] };
  const exact = valuesOf(text, query);
  for (const [i, { value, interval }] of analyzeFaultTree(text, {
    ...query,
    engine: "simulation",
    runs: 10_000,
  }).results.entries()) {
    expect(Math.abs(value - exact[i])).toBeLessThan(interval[1] - interval[0]);
    expect(interval[1] / interval[0]).toBeLessThan(1.2);
  }
});

test("rare Weibull wear in a standby pair is simulated, and matches its integral", () => {
  const text = "toplevel T; T csp A B; O renew=1 A B; A shape=2 rate=100; B shape=2 rate=100 dorm=0;";
  const [{ value, interval }] = analyzeFaultTree(text, {
    measures: ["unreliability"],
    times: [3],
    engine: "simulation",
    runs: 10_000,
  }).results;
  // In each period, ∫ 2a (1 − a)² da / 100⁴, up to a relative 1e-4.
  expect(Math.abs(value - 3 / 6e8)).toBeLessThan(interval[1] - interval[0]);
  expect(interval[1] / interval[0]).toBeLessThan(1.3);
});

test.each(["I insp=0.5 first=0.2 A;", "I insp=0.5 A; O renew=3 first=1 A;"])(
  "wear under %s is solved exactly, as simulation confirms",
  (visits) => {
    const text = `toplevel T; T or A B; ${visits} A shape=2.5 rate=2 cost=3; B lambda=0.2 repair=2;`;
    for (const query of [TIMED, LONG_RUN]) {
      const exact = analyzeFaultTree(text, query).results;
      const simulated = analyzeFaultTree(text, {
        ...query,
        engine: "simulation",
        runs: query.times ? 10_000 : 300,
      }).results;
      for (const [i, { value, interval }] of simulated.entries()) {
        expect(exact[i].interval).toBeUndefined();
        expect(Math.abs(value - exact[i].value)).toBeLessThan(interval[1] - interval[0]);
      }
    }
  },
);
