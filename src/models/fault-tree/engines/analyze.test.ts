import { describe, expect, test } from "vitest";
import { BoundedCache } from "../../../core/collections/bounded-cache.ts";
import { createContext } from "../../../core/runtime/context.ts";
import { LimitError } from "../../../core/runtime/errors.ts";
import { parseFaultTree } from "../formats/read.ts";
import { analyzeTree } from "./analyze.ts";
import { isClose } from "./state-space/testing/close.ts";

const FOREVER = Number.POSITIVE_INFINITY;

function analyze(text, query = {}, context = createContext(), cache = undefined) {
  return analyzeTree(parseFaultTree(text, "storm").tree, { engine: "state-space", ...query }, context, cache);
}

function expectValues(text, query, expected) {
  const values = analyze(text, query).results.map(({ value }) => value);
  expect(values.map((value, i) => (isClose(value, expected[i], 1e-7) ? expected[i] : value))).toEqual(expected);
}

function lines(count, line) {
  return Array.from({ length: count }, (_, i) => line(i)).join(" ");
}

/** No reduction splits it: the PAND needs the whole vote. */
function tangle(events, rate) {
  const inputs = lines(events, (i) => `E${i}`);
  return `toplevel T; T por V X; X lambda=1e-3; V vot5 ${inputs}; ${lines(events, (i) => `E${i} lambda=${rate * (1 + i / 7)};`)}`;
}

describe.each([true, false])("with reductions %s", (reductions) => {
  const all = { reductions, measures: ["unreliability", "failure-probability", "mttf", "vttf"], times: [1] };

  test.each([
    ["a lone event", "toplevel __proto__; __proto__ lambda=2;", [-Math.expm1(-2), 1, 0.5, 0.25]],
    ["a top that never fails", "toplevel T; T pand A B; A lambda=0; B lambda=1;", [0, 0, FOREVER, FOREVER]],
    ["a top that fails at the start", "toplevel T; T por A B; A prob=1; B lambda=1;", [1, 1, 0, 0]],
    ["gates above the top", "toplevel A; G wsp A B; A lambda=1; B lambda=1 dorm=0;", [-Math.expm1(-1), 1, 1, 1]],
    ["a cold spare", "toplevel T; T csp A B; A lambda=1; B lambda=0.5 dorm=0;", [Math.expm1(-0.5) ** 2, 1, 3, 5]],
  ])("%s", (_, text, expected) => expectValues(text, all, expected));

  test("rates from 1e-12 to 1e6 together", () => {
    const text = "toplevel T; T or S C; S csp A B; A lambda=1e6; B lambda=1e-12 dorm=0; C lambda=1e-12;";
    const query = { reductions, measures: ["unreliability", "reliability", "mttf"], times: [1, 1e14] };
    expectValues(text, query, [2e-12 - 1e-18, 1, 1, Math.exp(-200), 5e11]);
  });

  test("a PAND of rare events keeps its digits", () => {
    const text = "toplevel T; T pand A B C; A lambda=1e-12; B lambda=1e-11; C lambda=1e-10;";
    expectValues(text, { reductions, times: [1] }, [1e-33 / 6]);
  });

  test.each(reductions ? ["wsp"] : ["pand"])("a chain of 20,000 gates of kind %s", (kind) => {
    const chain = lines(20_000, (i) => `G${i} ${kind} G${i + 1};`);
    expectValues(`toplevel G0; ${chain} G20000 csp A B; A lambda=1; B lambda=0.5 dorm=0;`, { reductions }, [3]);
  });

  test("repairable pairs under an OR fail when the first of them does", () => {
    const text =
      "toplevel T; T or P Q; P and A B; Q and C D; A lambda=1 repair=3; B lambda=1 repair=3; C lambda=1 repair=3; D lambda=1 repair=3;";
    // One pair survives as a mixture of two exponentials, whose rates solve r^2 - 6r + 2 = 0.
    const [slow, fast] = [3 - Math.sqrt(7), 3 + Math.sqrt(7)];
    const [a, b] = [fast / (fast - slow), -slow / (fast - slow)];
    const reliability = (a * Math.exp(-2 * slow) + b * Math.exp(-2 * fast)) ** 2;
    const mean = (a * a) / (2 * slow) + (2 * a * b) / 6 + (b * b) / (2 * fast);
    const query = { reductions, measures: ["reliability", "mttf"], times: [2] };
    expectValues(text, query, [reliability, mean]);
    expectValues(text, { reductions, measures: ["unavailability"] }, [1 - (15 / 16) ** 2]);
  });

  test("importance in a static tree forces an event that cannot fail", () => {
    const query = { reductions, measures: ["birnbaum", "raw"], elements: ["A"], times: [1] };
    expectValues("toplevel T; T and A B; A lambda=0; B lambda=1;", query, [-Math.expm1(-1), FOREVER]);
  });
});

test("a chain of 20,000 gates, each with an event of its own", () => {
  const chain = lines(20_000, (i) => `G${i} ${i % 2 ? "or" : "and"} G${i + 1} E${i}; E${i} lambda=1e-4;`);
  const q = -Math.expm1(-1);
  // Far from its end, the chain is at the fixed point of p = q(q + (1 - q)p).
  expectValues(`toplevel G0; ${chain} G20000 csp A B; A lambda=1; B lambda=1;`, { times: [1e4] }, [
    (q * q) / (1 - q * (1 - q)),
  ]);
});

test("the MTTF is infinite even where the chance to escape is too small for a double", () => {
  const races = lines(30, (i) => `P${i} pand A${i} B${i}; A${i} lambda=1e6; B${i} lambda=1e-12;`);
  expectValues(`toplevel T; T or ${lines(30, (i) => `P${i}`)}; ${races}`, {}, [FOREVER]);
});

describe("a race", () => {
  const race = "toplevel T; T pand A B; D fdep X A B; A lambda=0; B lambda=0; X lambda=1;";

  test("gives a range, and a warning that names it", () => {
    const { results, warnings } = analyze(race, { measures: ["mttf"], requirements: ["mttf>2"] });
    expect(results).toEqual([{ measure: "mttf", min: 1, max: FOREVER, met: false }]);
    expect(warnings).toMatchObject([{ message: expect.stringContaining("race"), elements: ["D"] }]);
  });

  test("leaves the variance undefined", () => {
    expect(() => analyze(race, { measures: ["vttf"] })).toThrow(/nondeterministic/);
  });
});

describe("a large part", () => {
  test("is answered exactly from its likeliest states, and the same as from all", () => {
    const [some, every] = [true, false].map((truncation) =>
      analyze(tangle(18, 1), { times: [1e-9], event: "T | E0", reductions: { truncation, modularisation: false } }),
    );
    expect(some.stats.states).toBeLessThan(every.stats.states);
    expect(isClose(some.results[0].value, every.results[0].value, 1e-8)).toBe(true);
  });

  test("gives bounds at the precision asked for, and earlier ones on the way", () => {
    const partials = [];
    const context = createContext({ onPartial: (answer) => partials.push(answer.results[0].bounds) });
    const query = { times: [1], event: "T | E0" };
    const [{ bounds, value }] = analyze(tangle(18, 0.02), { ...query, precision: 0.01 }, context).results;
    const [exact] = analyze(tangle(18, 0.02), query).results;
    expect(value).toBeUndefined();
    expect(bounds[1]).toBeLessThanOrEqual(1.01 * bounds[0]);
    for (const [lower, upper] of [...partials, bounds]) expect(lower <= exact.value && exact.value <= upper).toBe(true);
    expect(partials.length).toBeGreaterThan(0);
  });

  test("hands its bounds to the limit that stops it", () => {
    const stopped = () =>
      analyze(
        tangle(40, 1),
        { times: [1], reductions: { curves: false, conditioning: false } },
        createContext({ limits: { states: 20_000 } }),
      );
    expect(stopped).toThrow(LimitError);
    expect(stopped).toThrow(
      expect.objectContaining({
        partial: expect.objectContaining({ results: [expect.objectContaining({ bounds: expect.any(Array) })] }),
      }),
    );
  });
});

test("equal parts are explored once, and an edit explores only the part that it touched", () => {
  const text = (rate) =>
    `toplevel T; T and S0 S1 S2 P; P pand X Y; X lambda=${rate}; Y lambda=1; ${lines(3, (i) => `S${i} csp A${i} B${i}; A${i} lambda=1; B${i} lambda=2 dorm=0;`)}`;
  const stored = [];
  const cache = new (class extends BoundedCache {
    set(key, value, bytes) {
      stored.push(key);
      super.set(key, value, bytes);
    }
  })();
  analyze(text(1), { times: [1] }, createContext(), cache);
  expect(stored).toHaveLength(2);
  expect(analyze(text(2), { times: [1] }, createContext(), cache).results).toEqual(
    analyze(text(2), { times: [1] }).results,
  );
  expect(stored).toHaveLength(3);
});

describe("a query", () => {
  const text = 'toplevel T; T pand A "B 1"; A lambda=1; "B 1" lambda=1; D fdep A "B 1";';

  test("has its entries by measure, time and element, and those of requirements last", () => {
    const { results } = analyze(text, { measures: ["raw"], times: [2, 1], requirements: ["mttf<=1"] });
    const keys = results.map(({ measure, time, element }) => [measure, time, element].join());
    expect(keys).toEqual(["raw,2,A", "raw,2,B 1", "raw,1,A", "raw,1,B 1", "mttf,,"]);
  });

  test("binds ! before & before |", () => {
    expectValues(text, { event: '!A & "B 1" | A & !A', measures: ["failure-probability"] }, [0.5]);
  });

  test.each([
    [{ measures: ["mtf"] }, /unknown measure "mtf"; did you mean "mttf"/],
    [{ measures: ["raw"] }, /raw needs a mission time/],
    [{ times: [-1] }, /--time/],
    [{ event: "A &" }, /expected the name of an element, but found the end/],
    [{ event: "(A" }, /expected "\)"/],
    [{ event: "D" }, /"D" is a link/],
    [{ event: `${"!".repeat(1e4)}A` }, /nested/],
    [{ given: "Z" }, /unknown element "Z"/],
    [{ elements: ["T"] }, /"T" is a gate/],
    [{ requirements: ["mttf=1"] }, /cannot read the requirement/],
    [{ reductions: { symetry: false } }, /did you mean "symmetry"/],
    [{ constants: { x: 1 } }, /unknown parameter "x"/],
  ])("refuses %j", (query, message) => expect(() => analyze(text, query)).toThrow(message));
});
