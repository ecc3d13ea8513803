import { describe, expect, test } from "vitest";
import { createContext } from "../../../core/runtime/context.ts";
import { parseFaultTree } from "../formats/read.ts";
import { analyzeFaultTree } from "../library.ts";
import { bindParameters } from "../model/values/index.ts";
import { compileTree } from "../semantics/storm/compile.ts";
import { findSymmetries } from "./state-space/net/automorphisms.ts";
import { isClose } from "./state-space/testing/close.ts";

const ENGINES = [
  {},
  { engine: "state-space" },
  { engine: "state-space", reductions: false },
  { engine: "state-space", semantics: "coral" },
  { engine: "compositional" },
];

describe.each(ENGINES)("with %j", (engine) => {
  const analyze = (text, query) => analyzeFaultTree(text, { ...engine, ...query, timeout: 20 }).results;

  function expectValues(text, query, expected) {
    const values = analyze(text, query).map(({ value }) => value);
    expect(values.map((value, i) => (isClose(value, expected[i], 1e-7) ? expected[i] : value))).toEqual(expected);
  }

  test("the largest time gives the limit", () => {
    const text = "toplevel T; T pand A B; A lambda=1e6; B lambda=1e-12;";
    expectValues(text, { measures: ["unreliability", "reliability"], times: [Number.MAX_VALUE] }, [1, 1e-18]);
  });

  test("so it does with a race", () => {
    const text = "toplevel T; T pand A B; A lambda=1e6; B lambda=1e6; X lambda=1e6; F fdep X A B;";
    const [{ min, max }] = analyze(text, { times: [Number.MAX_VALUE] });
    expect([min, max]).toEqual([expect.closeTo(1 / 3, 6), expect.closeTo(2 / 3, 6)]);
  });

  test("rates beyond the range of doubles end at a limit", () => {
    const text = "toplevel T; T wsp A B; A lambda=1e200 dorm=0; B lambda=1e-200 dorm=0;";
    expect(() => analyze(text, { times: [1e200] })).toThrow(/range limit/);
  });

  test("an event that cannot matter has a Birnbaum importance of exactly 0", () => {
    const text = "toplevel T; T vot3 A B C; A lambda=2; B lambda=1; C lambda=0.5 phases=2; X lambda=2 phases=2;";
    expectValues(text, { measures: ["birnbaum"], times: [0.5, 2], elements: ["X"] }, [0, 0]);
  });

  test("a measure that equals its threshold is neither above nor below it", () => {
    const text = "toplevel T; T and A B; A lambda=0.5; B lambda=0.5;";
    const met = (...requirements) => analyze(text, { requirements }).map((result) => result.met);
    expect(met("mttf>3", "vttf>5")).toEqual([false, false]);
    expect(met("mttf<3", "vttf<5")).toEqual([false, false]);
    expect(met("mttf>=3", "mttf<=3", "vttf>=5", "vttf<=5")).toEqual([true, true]);
  });

  test("a requirement of twelve nines is told from eleven", () => {
    const query = { requirements: ["reliability>=0.999999999999"], times: [0.5, 10] };
    expect(analyze("toplevel A; A lambda=1e-12;", query).map(({ met }) => met)).toEqual([true, false]);
  });

  test("cuts need no value for a parameter, whatever the lifetimes", () => {
    const text = `param x; param y; toplevel T; T or P C; P pand A B;
      A ph=[[-x,x],[0,-1]]; B shape=2 rate=x; C lambda=x*y;`;
    expect(analyze(text, { measures: ["cut-sequences"], constants: { y: 0 } })[0].sequences).toEqual([["A", "B"]]);
  });

  test("in a formula over coins, a negation without a time is about the formula", () => {
    const text = "toplevel T; T or A B; A prob=0.1; B prob=0.2;";
    expectValues(text, { measures: ["unreliability"], event: "A & !B" }, [0.08]);
    expectValues(text, { measures: ["failure-probability"], event: "!B" }, [1]);
  });

  test("in a formula over coins, importance needs no time, and is a function of an open probability", () => {
    const text = "param p; toplevel T; T or A B; A prob=p; B prob=0.2;";
    const query = { measures: ["fussell-vesely", "criticality"], elements: ["A"] };
    expectValues(text, { ...query, constants: { p: 0.1 } }, [0.1 / 0.28, 0.08 / 0.28]);
    expect(analyze(text, query).map((result) => result.function)).toEqual(["(5*p)/(4*p + 1)", "(4*p)/(4*p + 1)"]);
  });
});

test.each(["expected-faults", "fussell-vesely", "criticality"])("%s is refused with an open repair rate", (measure) => {
  const text = "param m; toplevel A; A lambda=1 repair=m;";
  expect(() => analyzeFaultTree(text, { measures: [measure] })).toThrow(/not defined with repair/);
  expect(analyzeFaultTree(text, { measures: [measure], constants: { m: 0 } }).results[0].value).toBeCloseTo(1);
});

test("a simulated run with repair ends once the goal is out of reach", () => {
  const text = "toplevel T; T and A B; A lambda=1 repair=1; B prob=0.3;";
  const query = { engine: "simulation", runs: 2000, measures: ["failure-probability", "mttf"], timeout: 20 };
  const [chance, mean] = analyzeFaultTree(text, query).results;
  expect(chance.value).toBeCloseTo(0.3, 1);
  expect(mean.value).toBe(Number.POSITIVE_INFINITY);
});

test("a simulation warns where its interval cannot settle a requirement", () => {
  const warningsOn = (requirement) =>
    analyzeFaultTree("toplevel A; A lambda=1e-9;", {
      engine: "simulation",
      runs: 100,
      times: [1],
      requirements: [requirement],
    }).warnings.map(({ message }) => message);
  expect(warningsOn("unreliability<1e-12")).toEqual([expect.stringContaining("too close to call")]);
  expect(warningsOn("unreliability<0.5")).toEqual([]);
});

test("a mutex is refused past its limit", () => {
  const names = Array.from({ length: 1001 }, (_, i) => `E${i}`);
  const text = `toplevel E0; M mutex ${names.join(" ")}; ${names.map((name) => `${name} lambda=1;`).join(" ")}`;
  expect(() => analyzeFaultTree(text)).toThrow(/"M" has more inputs than the limit of 1,000/);
});

test("the set-up of a wide tree can be stopped", () => {
  const names = Array.from({ length: 300 }, (_, i) => `E${i}`);
  const text = `toplevel T; T and ${names.join(" ")}; S seq ${names.join(" ")}; ${names.map((name) => `${name} lambda=1;`).join(" ")}`;
  const { net } = compileTree(bindParameters(parseFaultTree(text, "storm").tree));
  expect(() => findSymmetries(net, [], createContext({ limits: { seconds: 0 } }))).toThrow(/time limit/);
});
