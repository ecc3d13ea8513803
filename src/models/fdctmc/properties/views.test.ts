import { expect, test } from "vitest";
import { createContext } from "../../../core/runtime/context.ts";
import { explainProperty, listProperties, propertyCurve, stateProbabilities } from "./views.ts";

const context = createContext();
const UNIT = `ctmc
//! property "up": S>0.5 [ s=0 ]
//! property P=? [ F<=2 s=
//! property "fails": P=? [ F<=2 s=1 ]
//! property "up" & "typo"
module m s : [0..1]; [fail] s=0 -> 1 : (s'=1); [] s=1 -> 3 : (s'=0); endmodule`;

test("a broken property leaves the others standing, and is marked in the model's text", () => {
  const [up, broken, fails, typo] = listProperties(UNIT, {}, context).outcomes;
  expect(up.result.value).toBe(true);
  expect(up.number).toBeCloseTo(0.75, 12);
  expect(broken.problems[0].message).toMatch(/syntax error/);
  expect(fails.result.value).toBeCloseTo(1 - Math.exp(-2), 9);
  expect(UNIT.slice(typo.problems[0].range.start, typo.problems[0].range.end)).toBe('"typo"');
  expect(UNIT.slice(up.line.start, up.line.end)).toBe('//! property "up": S>0.5 [ s=0 ]');
});

test("a property has a value in every state, a trace and a curve", () => {
  const { values, result } = explainProperty(UNIT, { property: "fails" }, context);
  expect(values["(0)"][0]).toBeCloseTo(1 - Math.exp(-2), 9);
  expect(values["s=1"][1]).toBeCloseTo(1, 12);
  expect(result.trace.states).toEqual([{ values: { s: 0 } }, { action: "fail", values: { s: 1 } }]);
  const curve = propertyCurve(UNIT, { property: "fails" }, context);
  expect(curve.at(-1).time).toBe(2);
  for (const { time, value } of curve) expect(value).toBeCloseTo(1 - Math.exp(-time), 9);
  const [{ value }] = propertyCurve(UNIT, { property: "up", times: [0.5] }, context);
  expect(value).toBeCloseTo(0.75 + 0.25 * Math.exp(-2), 9);
});

test.each([
  ["ctmc", "[] s=0 -> 1 : (s'=1); [] s=1 -> 3 : (s'=0);", 0.5, 0.25 - 0.25 * Math.exp(-2), 0.25],
  ["dtmc", "[] s=0 -> 0.2 : (s'=1) + 0.3 : (s'=2) + 0.5 : true;", 2, 0.3, 0.4],
  ["fdctmc", "fdelay d = 3; [] s=0 -> 1 : (s'=1); [] s=1 --d-> (s'=0);", 2, 1 - Math.exp(-2), 0.75],
])("state probabilities of a %s", (type, body, time, then, ever) => {
  const text = `${type} module m s : [0..2]; ${body} endmodule`;
  const [at, longRun] = stateProbabilities(text, { times: [time, Infinity] }, context);
  expect(at["(1)"]).toBeCloseTo(then, 9);
  expect(longRun["s=1"]).toBeCloseTo(ever, 9);
});
