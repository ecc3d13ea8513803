import { describe, expect, test } from "vitest";
import { Random } from "../../../../core/numeric/random.ts";
import { createContext } from "../../../../core/runtime/context.ts";
import { runCount } from "../../../../core/testing/fuzzing.ts";
import { parseFaultTree } from "../../formats/read.ts";
import { eventsOf } from "../../model/traits.ts";
import { bindParameters } from "../../model/values/index.ts";
import { elementProbabilities } from "./static-model.ts";
import {
  failedElements,
  isClose,
  randomTreeText,
  resultsOf,
  STATIC_GATES,
  withNegations,
} from "./testing/random-trees.ts";

const RUNS = runCount(60);
const IMPORTANCE = ["birnbaum", "raw", "rrw", "fussell-vesely", "criticality"];

function expectValues(model, query, expected, tolerance = 1e-7) {
  const values = resultsOf(model, query).map(({ value }) => value);
  expect(values.map((value, i) => (isClose(value, expected[i], tolerance) ? expected[i] : value))).toEqual(expected);
}

/** The mean of a function of the failed elements, over all states of the events at time 1. */
function meanOver(tree, valueIn) {
  const events = eventsOf(tree);
  let sum = 0;
  for (let bits = 0; bits < 2 ** events.length; bits++) {
    const hasFailed = (event) => ((bits >> event) & 1) === 1;
    const weight = events.reduce((product, event) => product * chancesOf(tree, event)[hasFailed(event) ? 0 : 1], 1);
    sum += weight * valueIn(hasFailed);
  }
  return sum;
}

function chancesOf(tree, event) {
  const { rate, probability } = tree.elements[event].lifetime;
  return rate === undefined ? [probability, 1 - probability] : [-Math.expm1(-rate), Math.exp(-rate)];
}

describe("against all states of the events", () => {
  const lifetimes = [
    "lambda=1e-13",
    "lambda=1e-5",
    "lambda=0.3",
    "lambda=2",
    "lambda=35",
    "prob=0.5",
    "prob=0",
    "prob=1",
  ];

  test.each([false, true])("probabilities and importance keep their digits (negations: %s)", (isNegated) => {
    const random = new Random(isNegated ? 2 : 1);
    for (let run = 0; run < RUNS; run++) {
      const text = randomTreeText(random, { events: 7, gates: STATIC_GATES, lifetimes });
      const written = parseFaultTree(text, "storm").tree;
      const model = isNegated ? withNegations(written, random) : written;
      const tree = bindParameters(model);
      const top = (hasFailed) => Number(failedElements(tree, hasFailed)[tree.top]);
      const forced = (event, value) => (hasFailed) => top((other) => (other === event ? value : hasFailed(other)));
      const u = meanOver(tree, top);
      const query = { times: [1], reductions: run % 4 > 0 };
      expectValues(model, { ...query, measures: ["unreliability", "reliability"] }, [
        u,
        meanOver(tree, (f) => 1 - top(f)),
      ]);
      for (const event of eventsOf(tree)) {
        const [down, up, q] = [forced(event, true), forced(event, false), chancesOf(tree, event)[0]];
        const [u1, u0] = [meanOver(tree, down), meanOver(tree, up)];
        const [gain, loss] = [1, -1].map((sign) => meanOver(tree, (f) => Number(down(f) - up(f) === sign)));
        const found = resultsOf(model, { ...query, measures: IMPORTANCE, elements: [`E${event}`] });
        // Where an event both helps and harms, the two effects cancel in any method.
        const noise = 1e-13 * Math.min(gain, loss);
        const expected = [
          [gain - loss, noise],
          [u1 / u],
          [u / u0],
          [(q * u1) / u],
          [(q * (gain - loss)) / u, (q * noise) / u],
        ];
        expect(
          found.filter(({ value }, i) => !isClose(value, expected[i][0], 1e-7, expected[i][1])),
          text,
        ).toEqual([]);
      }
      const each = tree.elements.map((_, element) => meanOver(tree, (f) => Number(failedElements(tree, f)[element])));
      expect(elementProbabilities(tree, 1, createContext()).filter((p, i) => !isClose(p, each[i], 1e-12))).toEqual([]);
    }
  });
});

test("every measure agrees with the state space", () => {
  const random = new Random(3);
  const plain = [
    "lambda=0.01",
    "lambda=1",
    "lambda=30",
    "lambda=0",
    "lambda=2 phases=3",
    "ph=[[-3,1,1],[0,0,0],[0,0,-2]]",
  ];
  const lifetimes = [...plain, "prob=0.3", "prob=1"];
  const repaired = [...plain, "lambda=1 repair=4", "lambda=2 phases=2 repair=1", "ph=[[-3,1],[0,0]] repair=2"];
  let compared = 0;
  for (let run = 0; run < RUNS / 2; run++) {
    const hasRepair = run % 4 === 0;
    const text = randomTreeText(random, {
      events: 5,
      gates: STATIC_GATES,
      lifetimes: hasRepair ? repaired : lifetimes,
    });
    const event = random.pick([undefined, undefined, "G0 & E1 | E0"]);
    const queries = hasRepair
      ? [
          { measures: ["unavailability"] },
          { measures: ["unavailability", ...IMPORTANCE], times: [0.7], event: "G0 & !E0" },
        ]
      : [
          {
            measures: ["unreliability", "reliability", "mttf", "vttf", "conditional-mttf", "failure-probability"],
            times: [0, 2],
            event,
          },
          { measures: ["expected-faults", "fussell-vesely", "criticality"], event },
          { measures: ["conditional-mttf"], given: "E0 & !E1", event },
        ];
    for (const query of /prob/.test(text) && run % 2 === 1 ? queries.slice(0, 1) : queries) {
      const [exact, found] = ["state-space", "bdd"].map((engine) =>
        outcomeOf(() => resultsOf(text, { ...query, engine })),
      );
      if (typeof exact === "string") continue;
      compared++;
      const differing = exact.filter(({ min }, i) => !isClose(found[i].min, min, 1e-6, 1e-12));
      expect(differing, `${text}${JSON.stringify([query, found])}`).toEqual([]);
    }
  }
  expect(compared).toBeGreaterThan(RUNS / 2);
});

function outcomeOf(analysis) {
  try {
    return analysis();
  } catch (error) {
    if (/nondeterministic/.test(error.message)) return error.message;
    throw error;
  }
}

describe("closed forms", () => {
  const lone = (lifetime) => `toplevel A; A ${lifetime};`;
  const moments = { measures: ["mttf", "vttf"] };

  test.each([
    ["lambda=1e-12", 1e12, 1e24],
    ["lambda=2 phases=5000", 2500, 1250],
    ["shape=2 rate=3", 1.5 * Math.sqrt(Math.PI), 9 * (1 - Math.PI / 4)],
    ["shape=0.1 rate=1", 3628800, 2432902008176640000 - 3628800 ** 2],
    ["mean=1 stddev=3", Math.exp(5.5), Math.expm1(9) * Math.exp(11)],
    ["mean=-4 stddev=1e-4", Math.exp(-4 + 5e-9), Math.expm1(1e-8) * Math.exp(-8 + 1e-8)],
    ["ph=[[-1e6,1e6],[0,-1e-9]]", 1e9 + 1e-6, 1e18],
  ])("mean and variance of %s", (lifetime, mean, variance) => {
    expectValues(lone(lifetime), moments, [mean, variance]);
  });

  test("far tails", () => {
    const both = { measures: ["unreliability", "reliability"] };
    expectValues(lone("mean=10 stddev=1"), { ...both, times: [1] }, [7.619853024160527e-24, 1]);
    expectValues(lone("mean=-2.5 stddev=1"), { ...both, times: [1] }, [0.9937903346742238, 0.006209665325776132]);
    expectValues(lone("lambda=1 phases=3"), { ...both, times: [1e-9, 100] }, [1e-27 / 6, 1, 1, 5101 * Math.exp(-100)]);
    expectValues(lone("ph=[[-1,1],[0,-1]]"), { ...both, times: [1e-9, 100] }, [0.5e-18, 1, 1, 101 * Math.exp(-100)]);
  });

  test("a narrow lifetime and a slow one beside an uncertain event", () => {
    const text = "toplevel T; T and P G; G or A B; P prob=1e-9; A mean=0 stddev=1e-4; B lambda=1e-12;";
    expectValues(text, { measures: ["mttf", "conditional-mttf"] }, [Number.POSITIVE_INFINITY, 1]);
    expectValues(text, { measures: ["criticality"] }, [0, 1, 1e-12]);
  });

  test("Open-PSA formulas", () => {
    const event = (formula) =>
      `<opsa-mef><model-data><define-basic-event name="a">${formula}</define-basic-event></model-data></opsa-mef>`;
    const call = (tag, ...numbers) =>
      `<${tag}>${numbers.map((x) => `<float value="${x}"/>`).join("")}<system-mission-time/></${tag}>`;
    expectValues(event(call("GLM", 0.5, 1, 3)), { times: [0, 0.25] }, [0.5, (1 + Math.exp(-1)) / 4]);
    expectValues(event(call("periodic-test", 1, 10, 4)), { times: [3, 25] }, [1 - Math.exp(-3), 1 - Math.exp(-1)]);
    expect(() => resultsOf(event(call("GLM", 0, 1, 3)), { measures: ["mttf"] })).toThrow(/needs lifetimes/);
    expect(() => resultsOf(event(call("mul", 1)), { times: [2] })).toThrow(/not within \[0, 1\]/);
  });
});

describe("size", () => {
  const SIZE = 20_000;
  const each = (line) => Array.from({ length: SIZE }, (_, i) => line(i)).join(" ");
  const events = each((i) => `E${i} lambda=1e-4;`);

  test("a gate of 20,000 inputs", () => {
    expectValues(`toplevel T; T or ${each((i) => `E${i}`)}; ${events}`, { times: [1] }, [1 - Math.exp(-2)]);
  });

  test("a chain of 20,000 gates that share an event", () => {
    const gates = each((i) => (i % 2 === 0 ? `G${i} or E${i} G${i + 1};` : `G${i} and S G${i + 1};`));
    const text = `toplevel G0; ${gates} G${SIZE} prob=0; S prob=0.5; ${events}`;
    const [{ value }, { count }] = resultsOf(text, { measures: ["unreliability", "cut-sets"], times: [1] });
    expect(value).toBeCloseTo(0.5 * (1 - Math.exp(-1)) + 0.5 * (1 - Math.exp(-1e-4)), 10);
    expect(count).toBe(SIZE / 2);
  });
});
