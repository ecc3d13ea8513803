import { expect, test } from "vitest";
import { BoundedCache } from "../../../../core/collections/bounded-cache.ts";
import { Random } from "../../../../core/numeric/random.ts";
import { createContext } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { runCount } from "../../../../core/testing/fuzzing.ts";
import { eventsOf, isTimeless } from "../../model/traits.ts";
import { bindParameters, parseValue } from "../../model/values/index.ts";
import { goalHolds } from "../../query/goal.ts";
import { planQuery } from "../../query/plan.ts";
import { REDUCTIONS } from "../../query/reductions.ts";
import { analyzeTree } from "../analyze.ts";
import { StateSpaceAnalysis } from "./measures/analysis.ts";
import { Estimator } from "./measures/estimator.ts";
import { expectedFaults, fussellVesely } from "./measures/goal-state.ts";
import { isClose } from "./testing/close.ts";
import { Oracle } from "./testing/oracle.ts";
import { randomDynamicTree } from "./testing/random-trees.ts";

const RUNS = runCount(25);
const FOREVER = Number.POSITIVE_INFINITY;
const TIME = 0.8;
const context = createContext();

function sample(seed, mostEvents) {
  const random = new Random(seed);
  const { tree, text, names } = randomDynamicTree(random, mostEvents);
  const literal = () => `${random.chance(0.3) ? "!" : ""}${random.pick(names)}`;
  const event = random.chance(0.3) ? `${literal()} ${random.pick(["&", "|"])} ${literal()}` : undefined;
  const given = random.chance(0.5) ? literal() : undefined;
  const story = `seed ${seed}, event ${event}, given ${given}\n${text}`;
  return { tree, random, story, query: { event, given, engine: "state-space", times: [TIME] } };
}

function combination(bits) {
  return Object.fromEntries(REDUCTIONS.map((name, place) => [name, ((bits >> place) & 1) === 1]));
}

function solve(tree, query) {
  return unlessNondeterministic(() => analyzeTree(tree, query, context).results);
}

function unlessNondeterministic(compute) {
  try {
    return compute();
  } catch (error) {
    if (error instanceof InputError && error.message.includes("nondeterministic")) return undefined;
    throw error;
  }
}

function disagreements(results, expected, relative, absolute = 0) {
  return expected.flatMap(({ min, max }, place) => {
    const agrees =
      isClose(results[place].min, min, relative, absolute) && isClose(results[place].max, max, relative, absolute);
    return agrees ? [] : [{ ...results[place], expected: { min, max } }];
  });
}

/** Counts the comparisons that a test makes and skips, so that it cannot pass by skipping them. */
class Coverage {
  made = 0;
  skipped = 0;

  /** Whether the comparison can be made. */
  counts(isPossible) {
    if (isPossible) this.made++;
    else this.skipped++;
    return isPossible;
  }

  expectSkippedBelow(share, what) {
    const { made, skipped } = this;
    expect(skipped, `${what}: ${skipped} of ${made + skipped} comparisons were skipped`).toBeLessThan(
      share * (made + skipped),
    );
  }
}

const RANGED = ["unreliability", "unavailability", "failure-probability", "mttf"];

test("every combination of reductions agrees with none", () => {
  const combinations = 2 ** REDUCTIONS.length;
  for (let seed = 0; seed < RUNS; seed++) {
    const { tree, story, query } = sample(seed, 8);
    const plain = solve(tree, { ...query, measures: RANGED, reductions: false });
    // Each tree gets all reductions, each alone, and its turn of the other combinations.
    const turn = Array.from({ length: 8 }, (_, i) => (389 * (8 * seed + i)) % combinations);
    for (const bits of [combinations - 1, ...REDUCTIONS.map((_, place) => 2 ** place), ...turn]) {
      const reductions = combination(bits);
      const results = solve(tree, { ...query, measures: RANGED, reductions });
      expect(disagreements(results, plain, 1e-6), `${JSON.stringify(reductions)} ${story}`).toEqual([]);
    }
  }
});

test("rates from 1e-12 to 1e6 together leave the relative accuracy as it is", () => {
  for (let seed = 0; seed < RUNS; seed++) {
    const { tree, random, story, query } = sample(4e6 + seed, 7);
    const stiffened = (element) => {
      if (!element.lifetime?.rate || element.lifetime.rate.text === "0") return element;
      return { ...element, lifetime: { ...element.lifetime, rate: parseValue(`1e${random.below(19) - 12}`) } };
    };
    const stiff = { ...tree, elements: tree.elements.map(stiffened) };
    const asked = {
      ...query,
      measures: ["unreliability", "failure-probability", "mttf"],
      times: [1e-3, 10 ** random.below(14)],
    };
    const plain = solve(stiff, { ...asked, reductions: false });
    expect(disagreements(solve(stiff, asked), plain, 1e-6, 1e-200), story).toEqual([]);
  }
});

test("watching events one at a time gives the same as watching all", () => {
  const coverage = new Coverage();
  for (let seed = 0; seed < RUNS; seed++) {
    const { tree, story, query } = sample(5e6 + seed, 6);
    const { goal, requests, reductions } = planQuery(tree, {
      event: query.event,
      measures: ["expected-faults", "fussell-vesely"],
    });
    const analysis = new StateSpaceAnalysis(bindParameters(tree), { reductions, cache: new BoundedCache(), context });
    const [faults, ...shares] = requests;
    const [oneByOne, together] = [0, FOREVER].map((budget) => [
      expectedFaults(faults, goal, analysis, budget),
      ...(unlessNondeterministic(() => fussellVesely(shares, goal, analysis, budget)) ?? []),
    ]);
    expect(oneByOne, story).toHaveLength(together.length);
    expect(disagreements(oneByOne, together, 1e-6), story).toEqual([]);
    coverage.counts(together.length > 1);
  }
  coverage.expectSkippedBelow(0.15, "fussell-vesely");
});

test("no reduction changes the measures that have no range, or whether they are defined", () => {
  const coverage = new Coverage();
  const asked = [["vttf"], ["conditional-mttf"], ["expected-faults"], ["fussell-vesely"], ["criticality"]];
  for (let seed = 0; seed < RUNS; seed++) {
    const { tree, random, story, query } = sample(1e6 + seed, 7);
    const elements = random.chance(0.5) ? [tree.elements[random.pick(eventsOf(tree))].name] : [];
    const timed = { measures: ["birnbaum", "raw", "rrw", "criticality", "fussell-vesely"] };
    for (const own of [timed, ...asked.map((measures) => ({ measures, times: [] }))]) {
      const plain = solve(tree, { ...query, elements, ...own, reductions: false });
      for (const reductions of [true, combination(random.below(2 ** REDUCTIONS.length))]) {
        const results = solve(tree, { ...query, elements, ...own, reductions });
        const about = `${own.measures} ${elements} ${JSON.stringify(reductions)} ${story}`;
        expect(results === undefined, about).toBe(plain === undefined);
        if (!coverage.counts(plain !== undefined)) continue;
        expect(disagreements(results, plain, 1e-6, own === timed ? 1e-6 : 1e-12), about).toEqual([]);
      }
    }
  }
  coverage.expectSkippedBelow(0.1, "measures without a range");
});

test("the engine agrees with a plain reading of the semantics", () => {
  const [ofShares, ofMeans] = [new Coverage(), new Coverage()];
  for (let seed = 0; seed < RUNS; seed++) {
    const { tree, story, query } = sample(2e6 + seed, 6);
    const { goal, given } = planQuery(tree, query);
    const events = eventsOf(tree);
    const oracle = new Oracle(bindParameters(tree), goal);
    const chance = oracle.expected((end) => +end.isGoal);
    const untimed = [
      chance,
      oracle.expected(
        (end) => (end.isGoal ? 0 : FOREVER),
        () => 1,
      ),
      oracle.expected((end) => events.filter((event) => end.failed.has(event)).length),
    ];
    const results = solve(tree, {
      ...query,
      measures: ["failure-probability", "mttf", "expected-faults", "unreliability"],
    });
    expect(disagreements(results, untimed, 1e-8), story).toEqual([]);
    expect(disagreements(results.slice(3), [oracle.at(TIME, (end) => end.isGoal)], 0, 3e-6), story).toEqual([]);

    const shares = {
      criticality: (_, last, event) => last === event,
      "fussell-vesely": (end, _, event) => end.failed.has(event),
    };
    for (const [measure, counts] of Object.entries(shares)) {
      const joint = events.map((event) => oracle.expected((end, last) => +(end.isGoal && counts(end, last, event))));
      const isSettled = [chance, ...joint].every(({ min, max }) => isClose(min, max, 1e-12));
      if (!ofShares.counts(isSettled && !isTimeless(tree))) continue;
      const expected = joint.map(({ min }) => ({ min: min / chance.min, max: min / chance.min }));
      expect(disagreements(solve(tree, { ...query, times: [], measures: [measure] }), expected, 1e-8), story).toEqual(
        [],
      );
    }

    const wanted = (end) => +(end.isGoal && (!given || goalHolds(given, (element) => end.failed.has(element))));
    const chances = oracle.expectedEverywhere(wanted, () => 0, Math.min);
    const mean =
      oracle.expected(
        () => 0,
        ({ index }) => chances[index],
      ).min / chances.at(-1);
    const conditional = solve(tree, { ...query, measures: ["conditional-mttf"] });
    // Where no choice leads there, the mean is 0/0 on both sides.
    const isDefined = chances.at(-1) > 0 || oracle.expected(wanted).max === 0;
    if (ofMeans.counts(conditional !== undefined && isDefined))
      expect(disagreements(conditional, [{ min: mean, max: mean }], 1e-6), story).toEqual([]);
  }
  ofShares.expectSkippedBelow(0.3, "shares of the goal states");
  ofMeans.expectSkippedBelow(0.2, "conditional-mttf");
});

test("bounds contain the exact value, however early exploration stops", () => {
  const topics = {
    reaching: [
      { measure: "unreliability", time: TIME },
      { measure: "reliability", time: TIME },
      { measure: "failure-probability" },
    ],
    lifetime: [{ measure: "mttf" }],
  };
  let loose = 0;
  for (let seed = 0; seed < RUNS; seed++) {
    const { tree, random, story, query } = sample(3e6 + seed, 10);
    const reductions = combination(random.chance(0.5) ? -1 : random.below(2 ** REDUCTIONS.length));
    for (const [topic, requests] of Object.entries(topics)) {
      const exact = solve(tree, {
        ...query,
        measures: requests.map(({ measure }) => measure),
        reductions: { truncation: false },
      });
      const horizon = random.pick([undefined, TIME, FOREVER]);
      const analysis = new StateSpaceAnalysis(bindParameters(tree), {
        reductions,
        horizon,
        cache: new BoundedCache(),
        context,
      });
      const estimator = new Estimator(analysis.net([planQuery(tree, query).goal]), topic, analysis);
      for (const budget of [1, 200, 1000, 5000, 25_000]) {
        estimator.estimate(requests, budget).forEach(({ low, high }, place) => {
          loose += +(low.min < high.min);
          for (const end of ["min", "max"]) {
            expect(low[end], story).toBeLessThanOrEqual(exact[place][end] * (1 + 1e-6) + 1e-12);
            expect(high[end], story).toBeGreaterThanOrEqual(exact[place][end] * (1 - 1e-6) - 1e-12);
          }
        });
      }
    }
  }
  expect(loose).toBeGreaterThan(RUNS);
});
