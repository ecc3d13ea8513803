import { describe, expect, test } from "vitest";
import { createContext } from "../../../../core/runtime/context.ts";
import { analyzeFaultTree, synthesizeFaultTree } from "../../library.ts";
import { playWithClock } from "../../play/timed.ts";
import { sawtoothOf, studyInterval } from "../../studies/maintenance.ts";
import { silBandOf } from "../../studies/maintenance-figures.ts";
import { prepareTree } from "../../transform/prepare.ts";

const resultOf = (text, measure, query = {}) =>
  analyzeFaultTree(`toplevel T; ${text}`, { measures: [measure], ...query }).results[0];
const treeOf = (text) => prepareTree(`toplevel T; ${text}`, {}).tree;
/** The mean unavailability of an event that is tested after x mean lifetimes. */
const tested = (x) => 1 + Math.expm1(-x) / x;
const PAIR = "T csp A B; A lambda=1 repair=5; B lambda=1 dorm=0 repair=5;";

test.each([
  ["a standby pair is a birth-death chain", PAIR, "unavailability", {}, 1 / 61],
  ["one fitter makes the second repair wait", `${PAIR} F crew=1 A B;`, "mtbf", {}, 31 / 5],
  ["the second lifetime starts with the first repair", PAIR, "mttf", {}, 7],
  ["the variance of that time", PAIR, "vttf", {}, 47],
  ["load sharing", "T and A B; K rdep=3 A B; L rdep=3 B A; A lambda=1; B lambda=1;", "mttf", {}, 1 / 2 + 1 / 3],
  ["res takes its share off the rate", "T lambda=10 res=0.9;", "mttf", {}, 1],
  ["a proof test", "T lambda=0.1; I insp2 T;", "mean-unavailability", {}, tested(0.2)],
  ["an early first test changes no long run", "T lambda=0.1; I insp=2 first=0.5 T;", "unavailability", {}, tested(0.2)],
  ["nor the MTTF", "T lambda=0.1; I insp=2 first=0.5 T;", "mttf", {}, 10],
  [
    "a visit at the time asked about is still to come",
    "T lambda=1; I insp=0.1 T;",
    "unavailability",
    { times: [0.3] },
    -Math.expm1(-0.1),
  ],
  ["a billion periods", "T lambda=0.1; I insp=2 T;", "failures", { times: [2e9] }, -1e9 * Math.expm1(-0.2)],
  ["a random inspection", "T lambda=1; I 1insp3 T;", "unavailability", {}, 1 / 4],
  [
    "periods with no short common multiple",
    "T and A B; I insp=1 A; J insp=1.37193587 B; A lambda=1; B lambda=1;",
    "unavailability",
    {},
    tested(1) * tested(1.37193587),
  ],
  [
    "the same over a mission",
    "T and A B; I insp=1 A; J insp=1.37193587 B; A lambda=1; B lambda=1;",
    "unavailability",
    { times: [2.5] },
    Math.expm1(-0.5) * Math.expm1(1.37193587 - 2.5),
  ],
  [
    "a renewed Weibull part",
    "T shape=3 rate=4; O renew=2 T;",
    "unreliability",
    { times: [5] },
    -Math.expm1(-2 / 8 - 1 / 64),
  ],
  [
    "one beside a repaired event",
    "T and A B; A shape=0.7 rate=4; O renew=2 A; B lambda=0 repair=1; D fdep A B;",
    "failure-frequency",
    {},
    -Math.expm1(-(0.5 ** 0.7)) / 2,
  ],
  [
    "a beta factor",
    "T and A B; G ccf beta=0.1 A B; A prob=0.2; B prob=0.2;",
    "unreliability",
    {},
    0.02 + 0.98 * 0.18 ** 2,
  ],
  [
    "a member is down by any cause",
    "T and A B; G ccf beta=0.1 A B; A lambda=2; B lambda=2;",
    "mttf",
    { event: "A" },
    0.5,
  ],
  [
    "a visit that takes the goal down",
    "T lambda=1; I insp=1 T;",
    "failure-frequency",
    { event: "!T" },
    -Math.expm1(-1),
  ],
  [
    "the mean over a tree without repair",
    "T pand A B; A prob=1; B lambda=1;",
    "mean-unavailability",
    { times: [2] },
    tested(2),
  ],
  [
    "tiny numbers keep their digits",
    "T and A B C D; A lambda=1e-5 repair=1; B lambda=1e-5 repair=1; C lambda=1e-5 repair=1; D lambda=1e-5 repair=1;",
    "failure-frequency",
    {},
    4 / 100_001 ** 4,
  ],
  [
    "the share of failures",
    "T or A B; I insp=1 A B; A lambda=1; B lambda=2;",
    "frequency-importance",
    {},
    1 - Math.expm1(-2) / Math.expm1(-3),
  ],
  [
    "Birnbaum between tests",
    "T and A B; I insp=1 A B; A lambda=1; B lambda=2;",
    "birnbaum",
    { times: [1.5] },
    -Math.expm1(-1),
  ],
])("%s", (_, text, measure, query, expected) => {
  expect(resultOf(text, measure, query).value / expected).toBeCloseTo(1, 6);
});

test("cost comes in its parts", () => {
  const { parts } = resultOf("T lambda=0.5 cost=10; I insp=2 cost=3 T;", "cost", {
    downtimeCost: 100,
    failureCost: 40,
  });
  const frequency = -Math.expm1(-1) / 2;
  const expected = { visits: 1.5, work: 10 * frequency, downtime: 100 * tested(1), failures: 40 * frequency };
  for (const key in expected) expect(parts[key]).toBeCloseTo(expected[key], 6);
});

test("implied events are in the cut sets, and visits are not", () => {
  const text = "T and A B; G ccf beta=0.1 A B; I insp=1 A B; A lambda=1; B lambda=1;";
  expect(resultOf(text, "cut-sets").sets).toEqual([["G[A B]"], ["A", "B"]]);
});

test("an order of dependencies that matters is refused, and one that does not is not", () => {
  const rest = "D fdep P A B; P lambda=1 repair=1; A lambda=1 repair=1; B lambda=1 repair=1;";
  for (const engine of ["auto", "simulation"]) {
    expect(() => resultOf(`T pand A B; ${rest}`, "unavailability", { engine })).toThrow(/nondeterministic/);
  }
  // Either gate may get the spare, and the top cannot tell.
  expect(resultOf(`T or L R; L wsp A S; R wsp B S; S lambda=0; ${rest}`, "unavailability").value).toBeCloseTo(
    1 / 2 + 1 / 8,
    6,
  );
});

test.each([
  ["T lambda=1; F crew=1 T;", /"T".*repair/],
  ["T lambda=1 repair=1; F crew=1.5 T;", /whole number/],
  ["T lambda=1 repair=1; F crew=1 T; G crew=1 T;", /"T" is in "F" and in "G"/],
  ["T lambda=1 repair=1; F crew=1 order=random T;", /order=random is unsupported/],
  ["T lambda=1; I insp=1 first=2 T;", /first=2 is later/],
  ["T lambda=1; I insp=0 T;", /above 0/],
  ["T lambda=1; I insp=1 prio=2 T;", /prio= is unsupported/],
  ["T lambda=1 phases=2 interval=3; I insp=1 T;", /interval/],
  ["T lambda=1; A lambda=1; R rdep T A;", /unsupported/],
  ["T lambda=1; A lambda=2; G ccf beta=0.1 T A;", /"G" must have equal keys/],
  ["T lambda=1; A lambda=1; G ccf alpha=[1] T A;", /one factor for each/],
  ["T lambda=1 repair=1; A lambda=1; D fdep T A; E fdep A T;", /cycle/],
  ["T lambda=1 repair=1; A lambda=1; N inhibit T A;", /inhibit "N"/],
])("%s is refused", (text, message) => {
  expect(() => resultOf(text, "unavailability")).toThrow(message);
});

describe("intervals", () => {
  const text = "param P; toplevel T; T lambda=1e-6; I insp=P cost=2 T;";
  const ranges = { P: [10, 1e5] };

  test("the cheapest balances visits against downtime", () => {
    const [{ point, method }] = synthesizeFaultTree(text, { ranges, minimize: "cost", downtimeCost: 100 }).results;
    expect([method, point.P / 200]).toEqual(["search", expect.closeTo(1, 3)]);
  });

  test("the longest lies at the requirement, and none may meet it", () => {
    const longest = (limit) =>
      synthesizeFaultTree(text, { ranges, longest: "P", requirements: [`mean-unavailability<${limit}`] }).results[0];
    expect(tested(1e-6 * longest(0.01).point.P)).toBeCloseTo(0.01, 7);
    expect([longest(0.01).met, longest(1e-9).met]).toEqual([true, false]);
  });

  test("over a mission, the cheapest period fills it exactly", () => {
    const [{ point }] = synthesizeFaultTree(text, {
      ranges,
      minimize: "cost",
      downtimeCost: 100,
      times: [1000],
    }).results;
    expect(point.P).toBe(200);
  });

  test("the study turns a written period, and finds both optima", () => {
    const query = { downtimeCost: 100, requirements: ["mean-unavailability<1e-3"] };
    const tree = treeOf("T lambda=1e-6; I insp=50 first=25 cost=2 T;");
    const { points, cheapest, longest } = studyInterval(
      tree,
      query,
      { of: { visits: ["I"] }, range: ranges.P },
      createContext(),
    );
    for (const { interval, parts } of points) expect(parts.visits).toBeCloseTo(2 / interval, 12);
    expect([Math.round(cheapest.interval), Math.round(longest.interval)]).toEqual([200, 2001]);
    expect(silBandOf(longest.meanUnavailability, "mean-unavailability")).toBe(3);
  });
});

test("the sawtooth has each peak and foot, or an envelope", () => {
  const tree = treeOf("T lambda=1; I insp=0.1 T;");
  const { values, mean } = sawtoothOf(tree, {}, 1, createContext());
  expect(values.filter((value) => Math.abs(value + Math.expm1(-0.1)) < 1e-12)).toHaveLength(10);
  expect(values.filter((value) => value < 1e-6)).toHaveLength(10);
  expect(mean).toBeCloseTo(tested(0.1), 9);
  for (const { low, high } of sawtoothOf(tree, {}, 1000, createContext()).envelope) {
    expect([low, high]).toEqual([expect.closeTo(0, 5), expect.closeTo(-Math.expm1(-0.1), 9)]);
  }
});

test("in the player, events are found at the inspection, wait for the crew and come back", () => {
  const tree = treeOf(
    "T and A B; I insp=10 cost=1 A B; F crew=1 A B; A lambda=0 repair=9 cost=5; B lambda=0 repair=9;",
  );
  const forced = [
    { time: 2, event: "B" },
    { time: 3, event: "A" },
  ];
  const { timelines, steps, failures } = playWithClock(tree, {}, { until: 19, seed: 1, forced }, createContext());
  const statuses = Object.fromEntries(
    timelines.map(({ element, spans }) => [element, spans.map(({ status }) => status).join()]),
  );
  expect(statuses).toEqual({ T: "up,failed,up", A: "up,failed,in work,up", B: "up,failed,waiting,in work,up" });
  expect(steps[2]).toMatchObject({ time: 10, text: "I is due. Work on A starts. B waits for the crew." });
  expect([failures, steps.at(-1).cost]).toEqual([1, 6]);
});

test("no slope is taken of a simulated curve", () => {
  expect(() => resultOf("T shape=2 rate=1 repair=1;", "density", { times: [1], runs: 100 })).toThrow(/only simulated/);
});
