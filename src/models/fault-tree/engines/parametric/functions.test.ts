import { expect, test } from "vitest";
import { createContext } from "../../../../core/runtime/context.ts";
import { applyEdits } from "../../../../core/source/edits.ts";
import { applyGesture } from "../../editing/apply-gesture.ts";
import { makeParameter, parameterNameFor } from "../../editing/make-parameter.ts";
import { findFaultTreeRegions, synthesizeFaultTree } from "../../library.ts";
import type { FaultTreeQuery } from "../../query/query.ts";
import { estimatedSensitivities, exactSensitivities, formulaOf } from "../../studies/parameters.ts";
import { NO_WHAT_IF } from "../../transform/what-if.ts";
import { analyzeText } from "../coral/testing/outcomes.ts";

const entry = (text: string, query: FaultTreeQuery = {}) => analyzeText(text, query).results[0];
const COLD = "param y; param x; toplevel T; T wsp A B; A lambda=x; B lambda=y dorm=0;";
// The MTTF is 1/x + x, which is least at 1.
const VALLEY = "param x; toplevel T; T wsp A B; A lambda=x; B lambda=1/x dorm=0;";

test("a cold spare adds the means and the variances", () => {
  expect(entry(COLD)).toEqual({
    measure: "mttf",
    parameters: ["x", "y"],
    numerator: "x + y",
    denominator: "x*y",
    function: "(x + y)/(x*y)",
  });
  expect(entry(COLD, { measures: ["vttf"], constants: { y: "0.5" } }).function).toBe("(4*x^2 + 1)/(x^2)");
});

test("a derivative gets its constants afterwards", () => {
  expect(entry(COLD, { derivatives: ["x"], constants: { x: 2 } }).derivatives.x.function).toBe("(-1)/(4)");
  expect(entry(COLD, { derivatives: ["x"], constants: { x: 2, y: 1 } })).toMatchObject({
    value: 1.5,
    derivatives: { x: { value: -0.25 } },
  });
  expect(entry(COLD, { derivatives: ["x"], constants: { x: 0, y: 1 } })).toMatchObject({
    value: Infinity,
    derivatives: { x: { value: -Infinity } },
  });
});

test("a tree without time has polynomials, whatever the parameters are called", () => {
  const text = "param __proto__; toplevel T; T or A B; A prob=__proto__; B prob=0.25;";
  expect(entry(text, { measures: ["unreliability"] }).function).toBe("(3*__proto__ + 1)/(4)");
  expect(
    Object.entries(entry(text, { measures: ["birnbaum"], elements: ["B"], derivatives: ["__proto__"] }).derivatives),
  ).toMatchObject([["__proto__", { function: "(-1)/(1)" }]]);
});

test("a race is refused only where it changes the function", () => {
  const race = "param x; toplevel T; T pand A B; F fdep C A B; A lambda=1; B lambda=1; C lambda=x;";
  expect(() => entry(race, { measures: ["failure-probability"] })).toThrow(/nondeterministic/);
  expect(entry(race, { measures: ["fussell-vesely"], elements: ["A"] }).function).toBe("(1)/(1)");
  expect(entry(race).value).toBe(Infinity);
  const atTheStart = "param x; toplevel T; T pand A B C; A prob=1; B prob=1; C lambda=x;";
  expect(entry(atTheStart, { measures: ["conditional-mttf"] }).function).toBe("(1)/(x)");
});

test.each<[FaultTreeQuery, RegExp]>([
  [{ times: [1], constants: { x: 1 } }, /needs a value for y;/],
  [{ requirements: ["mttf>1"] }, /faultline regions/],
  [{ times: [1], constants: { x: 1, y: 1 }, derivatives: ["x"] }, /needs a rational function/],
])("%o is refused", (query, message) => {
  expect(() => entry(COLD, query)).toThrow(message);
});

test("regions find a valley that both ends of the range miss", () => {
  const [result] = findFaultTreeRegions(VALLEY, {
    ranges: { x: [0.1, 4.1] },
    requirement: "mttf>2.5",
    coverage: 0.999,
  }).results;
  expect(result.violated).toBeCloseTo((2 - 0.5) / 4, 2);
  expect(result.satisfied + result.violated + result.unknown).toBe(1);
  expect(synthesizeFaultTree(VALLEY, { ranges: { x: [0.1, 4.1] }, minimize: "mttf" }).results).toEqual([
    { measure: "mttf", value: expect.closeTo(2, 9), point: { x: expect.closeTo(1, 4) } },
  ]);
});

test("a measure that equals its threshold meets ≥ and not >", () => {
  const satisfied = (requirement: string) =>
    findFaultTreeRegions(VALLEY, { ranges: { x: [1, 2] }, requirement, coverage: 1 }).results[0].satisfied;
  expect([satisfied("failure-probability>=1"), satisfied("failure-probability>1")]).toEqual([1, 0]);
});

test("a box must keep rates and probabilities in range", () => {
  const ask = (x: [number, number]) =>
    findFaultTreeRegions(COLD, { ranges: { x }, constants: { y: 1 }, requirement: "mttf>3" });
  expect(() => ask([-1, 1])).toThrow(/at x=-1, a rate of "A" is -1/);
  expect(() => ask([2, 1])).toThrow(/range of "x"/);
  expect(ask([0, 1]).warnings).toMatchObject([{ message: expect.stringContaining('a rate of "A" is 0') }]);
});

test("sensitivities by differences agree with those of the function", () => {
  const scenario = { text: COLD, semantics: "storm", constants: { x: 1, y: 3 }, whatIf: NO_WHAT_IF } as const;
  const { formula, names } = formulaOf(scenario, "mttf", createContext());
  const expected = [
    { parameter: "x", derivative: expect.closeTo(-1, 4), elasticity: expect.closeTo(-0.75, 4) },
    { parameter: "y", derivative: expect.closeTo(-1 / 9, 4), elasticity: expect.closeTo(-0.25, 4) },
  ];
  expect(exactSensitivities(formula, names, scenario.constants)).toEqual(expected);
  expect(estimatedSensitivities(scenario, "mttf", [], createContext())).toEqual(expected);
});

test("a rate becomes a parameter, and an equal number beside it stays", () => {
  const text = 'toplevel "2 Pümps";\n"2 Pümps" lambda=1 dorm=1; // kept\n';
  const { edits } = applyGesture(
    text,
    (draft) => makeParameter(draft, "2 Pümps", "rate", parameterNameFor(draft, "2 Pümps", "rate")),
    "storm",
  );
  expect(applyEdits(text, edits)).toBe(
    'param x_2_pumps = 1;\ntoplevel "2 Pümps";\n"2 Pümps" lambda=x_2_pumps dorm=1; // kept\n',
  );
});
