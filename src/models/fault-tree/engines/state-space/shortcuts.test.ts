import { expect, test } from "vitest";
import { BoundedCache } from "../../../../core/collections/bounded-cache.ts";
import { Random } from "../../../../core/numeric/random.ts";
import { createContext } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { runCount } from "../../../../core/testing/fuzzing.ts";
import { parseFaultTree } from "../../formats/read.ts";
import { eventsOf } from "../../model/traits.ts";
import { bindParameters } from "../../model/values/index.ts";
import { failed } from "../../query/goal.ts";
import { chosenReductions } from "../../query/reductions.ts";
import { analyzeTree } from "../analyze.ts";
import { randomTreeText, STATIC_GATES } from "../bdd/testing/random-trees.ts";
import { jointsAtTimes, sharesOfEvents } from "./measures/all-events.ts";
import { StateSpaceAnalysis } from "./measures/analysis.ts";
import { poolBracket, transientBracket } from "./measures/brackets.ts";
import { Estimator } from "./measures/estimator.ts";
import { isClose } from "./testing/close.ts";
import { randomHardTree } from "./testing/hard-trees.ts";
import { randomDynamicTree } from "./testing/random-trees.ts";

const RUNS = runCount(24);
const FOREVER = Number.POSITIVE_INFINITY;
const context = createContext();
const SHORTCUTS = ["blackouts", "conditioning", "curves", "pooling"];
const NONE = Object.fromEntries(SHORTCUTS.map((name) => [name, false]));
const TOPICS = {
  reaching: [
    { measure: "unreliability", time: 0.8 },
    { measure: "unreliability", time: 1e-3 },
    { measure: "reliability", time: 12 },
    { measure: "failure-probability" },
  ],
  lifetime: [{ measure: "mttf" }],
};

const read = (text) => parseFaultTree(text, "storm").tree;
const valuesOf = (text, query) => analyzeTree(read(text), query, context).results.map(({ value }) => value);

function wellFormed(random) {
  for (;;) {
    const text = randomHardTree(random);
    try {
      return { text, tree: read(text) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

/** With a `smallWork` of 0, every part counts as large. */
function solve(tree, reductions, shortcuts = []) {
  const options = { reductions: chosenReductions(reductions), cache: new BoundedCache(), context, smallWork: 0 };
  const analysis = new StateSpaceAnalysis(bindParameters(tree), options);
  return Object.entries(TOPICS).flatMap(([topic, requests]) => {
    const estimator = new Estimator(analysis.net([failed(tree.top)]), topic, analysis);
    const estimates = estimator.estimate(requests, FOREVER);
    if (topic === "reaching") shortcuts.push(...estimator.shortcuts);
    return estimates.flatMap(({ low }) => [low.min, low.max]);
  });
}

function compare({ tree, text }, random, used) {
  const plain = solve(tree, NONE);
  for (const reductions of [true, { ...NONE, [random.pick(SHORTCUTS)]: true, rewriting: random.chance(0.5) }]) {
    const found = solve(tree, reductions, used);
    const wrong = found.flatMap((value, i) => (isClose(value, plain[i], 3e-7) ? [] : [[i, value, plain[i]]]));
    expect(wrong, `${JSON.stringify(reductions)}\n${text}`).toEqual([]);
  }
}

test("no shortcut changes a number, on the shapes that they are for", () => {
  const used = [];
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed);
    compare(wellFormed(random), random, used);
  }
  expect(new Set(used)).toEqual(new Set(["blackouts as ORs", "conditioning", "lifetime curves", "pools as counts"]));
  expect(used.length).toBeGreaterThan(RUNS / 2);
});

test("nor on any other tree", () => {
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(1e6 + seed);
    compare(randomDynamicTree(random, 8), random, []);
  }
});

test("a spare that another gate holds is no input of its own", () => {
  const text = "toplevel T; T wsp A S; Rival wsp S B; A lambda=0.5; S lambda=0.3; B lambda=1;";
  expect(solve(read(text), true).at(-1)).toBeCloseTo(2, 9);
});

test("nor with rates from 1e-9 to 1e3 together", () => {
  for (let seed = 0; seed < RUNS / 6; seed++) {
    const random = new Random(2e6 + seed);
    const text = wellFormed(random).text.replace(/lambda=\d\.\d/g, (rate) => `${rate}e${random.below(13) - 9}`);
    compare({ text, tree: read(text) }, random, []);
  }
});

test("Weibull and log-normal events are exact under priority and spare gates", () => {
  const [measures, times] = [["unreliability", "failure-probability"], [1.3]];
  for (const shape of [0.4, 2, 15]) {
    // With one shape, the hazards are in proportion.
    const [a, b] = [(1.3 / 1.2) ** shape, (1.3 / 1.25) ** shape];
    const events = `A shape=${shape} rate=1.2; B shape=${shape} rate=1.25;`;
    const firstB = (b / (a + b)) * -Math.expm1(-a - b);
    const [pand, ever] = valuesOf(`toplevel T; T pand A B; ${events}`, { measures, times });
    expect(pand / (-Math.expm1(-b) - firstB)).toBeCloseTo(1, 6);
    expect(ever).toBeCloseTo(a / (a + b), 7);
    expect(valuesOf(`toplevel T; T por B A; ${events}`, { measures, times })[0] / firstB).toBeCloseTo(1, 6);
  }
  const cold = "toplevel T; T csp A B C; A shape=0.5 rate=3; B mean=0.2 stddev=1.1 dorm=0; C shape=2 rate=1 dorm=0;";
  const [mean, variance] = valuesOf(cold, { measures: ["mttf", "vttf"] });
  expect(mean / (6 + Math.exp(0.2 + 1.21 / 2) + Math.sqrt(Math.PI) / 2)).toBeCloseTo(1, 6);
  expect(variance / (180 + Math.expm1(1.21) * Math.exp(0.4 + 1.21) + 1 - Math.PI / 4)).toBeCloseTo(1, 6);
});

test("a Weibull event that no shortcut covers is refused by name", () => {
  const text = "toplevel T; T and G H; G wsp A S; H wsp B S; A lambda=1; B lambda=2; S shape=2 rate=1 dorm=0;";
  expect(() => valuesOf(text, { times: [1] })).toThrow(/"S" has a Weibull lifetime/);
});

test("classes of rates bound a pool from both sides, and close in on it", () => {
  for (let seed = 0; seed < RUNS / 10; seed++) {
    const random = new Random(3e6 + seed);
    const units = [...Array(8).keys()];
    const tree = read(
      [
        `toplevel T; T vot${1 + random.below(3)} ${units.map((i) => `G${i}`).join(" ")};`,
        ...units.map((i) => `G${i} wsp P${i} S R; P${i} lambda=${0.01 + random.next() ** 3};`),
        `S lambda=${random.next()} dorm=${random.next()}; R lambda=1 dorm=0;`,
      ].join("\n"),
    );
    const options = { reductions: chosenReductions(), cache: new BoundedCache(), context };
    const analysis = new StateSpaceAnalysis(bindParameters(tree), options);
    const question = analysis.net([failed(tree.top)]);
    const chance = (net) => new Estimator(net, "reaching", analysis).estimate(TOPICS.reaching, FOREVER)[0].low.min;
    const exact = chance(question);
    const gaps = [0, 1e4, 1e9].map((budget) => {
      const { milder, harsher } = poolBracket(question, 0)(budget);
      expect(chance(milder)).toBeLessThanOrEqual(exact * (1 + 1e-12));
      expect(chance(harsher)).toBeGreaterThanOrEqual(exact * (1 - 1e-12));
      return chance(harsher) / chance(milder) - 1;
    });
    expect(gaps[0]).toBeGreaterThan(1e-3);
    expect(gaps[2]).toBeLessThan(1e-12);
  }
});

test("lasting and absent events bound transient ones", () => {
  let apart = 0;
  for (let seed = 0; seed < 2 * RUNS; seed++) {
    const random = new Random(5e6 + seed);
    const lifetimes = ["lambda=1", "lambda=0.3", "lambda=2 phases=2", "prob=0.2"];
    const text = randomTreeText(random, { events: 6, gates: STATIC_GATES, links: ["fdep", "seq"], lifetimes });
    const tree = read(text);
    const elements = tree.elements.map((one) =>
      one.role === "event" && random.chance(0.4) ? { ...one, transient: true } : one,
    );
    const options = { reductions: chosenReductions(), cache: new BoundedCache(), context };
    const analysis = new StateSpaceAnalysis(bindParameters({ ...tree, elements }), options);
    const question = analysis.net([failed(tree.top)]);
    const { milder, harsher } = transientBracket(question)?.(0) ?? { milder: question, harsher: question };
    const [low, exact, high] = [milder, question, harsher].map(
      (net) => new Estimator(net, "reaching", analysis).estimate(TOPICS.reaching, FOREVER)[0].low,
    );
    for (const end of ["min", "max"]) {
      expect(low[end], text).toBeLessThanOrEqual(exact[end] + 1e-7);
      expect(high[end], text).toBeGreaterThanOrEqual(exact[end] - 1e-7);
    }
    apart += +(high.min > 1.01 * low.min);
  }
  expect(apart).toBeGreaterThan(RUNS / 5);
});

test("one pass for all events gives the importance that each has on its own", () => {
  const made = { timed: 0, untimed: 0 };
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(4e6 + seed);
    const { tree, text } = seed % 2 ? wellFormed(random) : randomDynamicTree(random, 7);
    const options = { reductions: chosenReductions(), cache: new BoundedCache(), context, smallWork: 0 };
    const analysis = new StateSpaceAnalysis(bindParameters(tree), options);
    const [events, goal] = [eventsOf(tree), failed(tree.top)];
    const plain = (measure, event, times) => {
      const query = {
        measures: [measure],
        elements: [tree.elements[event].name],
        times,
        reductions: { modularisation: false },
      };
      return analyzeTree(tree, query, context).results[0].value;
    };
    const event = random.pick(events);
    const joint = jointsAtTimes(events, [0.8], goal, analysis)?.get(0.8).get(event);
    if (joint && joint[3] > 0) {
      made.timed++;
      const [, upAndGoal, downAndFine, both] = joint;
      expect(both / (both + upAndGoal) / plain("fussell-vesely", event, [0.8]), text).toBeCloseTo(1, 7);
      expect(both / (both + downAndFine) / (both + upAndGoal) / plain("raw", event, [0.8]), text).toBeCloseTo(1, 7);
    }
    const shares = sharesOfEvents(events, goal, analysis);
    if (shares?.reached > 0) {
      made.untimed++;
      const { before, decisive } = shares.of.get(event);
      expect(isClose(decisive / shares.reached, plain("criticality", event, []), 1e-7), text).toBe(true);
      if (shares.isCertain) expect(isClose(before, plain("fussell-vesely", event, []), 1e-7), text).toBe(true);
    }
  }
  expect(made.timed).toBeGreaterThan(RUNS / 3);
  expect(made.untimed).toBeGreaterThan(RUNS / 15);
});

test.each([
  ["warm spares", "T wsp E0 E1 E2 E3 E4 E5 E6 E7 E8 E9 E10 E11;", 0.4],
  ["a cold train", "T wsp A B; A vot3 E0 E1 E2 E3 E4 E5; B vot2 E6 E7 E8 E9 E10 E11;", 0],
  ["a priority gate", "T pand A B; A vot3 E0 E1 E2 E3 E4 E5; B vot2 E6 E7 E8 E9 E10 E11;", 0.4],
])("so do the curves of %s", (_, gates, dormancy) => {
  const events = Array.from({ length: 12 }, (_, i) => `E${i} lambda=${1 + i / 7} dorm=${dormancy};`);
  const tree = read(`toplevel U; U or T X; X lambda=0.01; ${gates} ${events.join(" ")}`);
  const options = { reductions: chosenReductions(), cache: new BoundedCache(), context, smallWork: 0 };
  const analysis = new StateSpaceAnalysis(bindParameters(tree), options);
  const joints = jointsAtTimes(eventsOf(tree), [0.9], failed(tree.top), analysis).get(0.9);
  expect(joints.size).toBe(13);
  for (const name of ["X", "E0", "E9"]) {
    const [a, b, c, d] = joints.get(tree.elements.findIndex((element) => element.name === name));
    const query = { measures: ["birnbaum"], elements: [name], times: [0.9], reductions: { modularisation: false } };
    expect((d / (c + d) - b / (a + b)) / analyzeTree(tree, query, context).results[0].value).toBeCloseTo(1, 6);
  }
});

test("so does conditioning on a supply that many pairs share", () => {
  const units = [...Array(6).keys()];
  const text = [
    `toplevel T; T vot2 ${units.map((i) => `G${i}`).join(" ")}; X lambda=0.3; L fdep X ${units.map((i) => `P${i}`).join(" ")};`,
    ...units.map((i) => `G${i} wsp P${i} S${i}; P${i} lambda=${1 + i / 7}; S${i} lambda=${2 - i / 9} dorm=0.2;`),
  ].join("\n");
  const query = { measures: ["birnbaum"], times: [0.3] };
  const plain = valuesOf(text, { ...query, elements: ["X", "P0", "S0"], reductions: NONE });
  for (const [i, value] of plain.entries()) expect(valuesOf(text, query)[i] / value).toBeCloseTo(1, 7);
});
