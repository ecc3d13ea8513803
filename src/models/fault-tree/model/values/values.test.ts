import { expect, test } from "vitest";
import { parseFaultTree } from "../../formats/read.ts";
import { bindParameters, evaluate, parseValue } from "./index.ts";

test.each([
  ["1-2-3", -4],
  ["8/4/2", 1],
  ["1+2*3^2", 19],
  ["-2^2", -4],
  ["2^-2*(1+3)", 1],
  ["2*-3", -6],
  ["1.0E-006", 1e-6],
  ["0.00e-99999", 0],
  ["1-0.999999999999", 1e-12],
])("%s is %s", (text, value) => {
  expect(evaluate(parseValue(text))).toBe(value);
});

const { tree } = parseFaultTree("param x; param y; toplevel A; A lambda=1/x dorm=y;", "storm");

test("constants may be numbers or fractions", () => {
  expect(bindParameters(tree, { x: "1/3", y: 0.5 }).elements[0]).toMatchObject({
    lifetime: { rate: 3 },
    dormancy: 0.5,
  });
});

test.each([
  [{ x: 1 }, /value for y/],
  [{ x: 1, y: 1, z: 1 }, /unknown parameter "z"/],
  [{ x: "0,5", y: 1 }, /decimal comma/],
  [{ x: -1, y: 1 }, /rate of "A" is -1/],
  [{ x: 0, y: 1 }, /division by zero/],
])("the constants %o are refused", (constants, message) => {
  expect(() => bindParameters(tree, constants)).toThrow(message);
});

test("a Weibull lifetime of shape 1 is exponential, and its rate= is the scale", () => {
  const weibull = parseFaultTree("toplevel A; A shape=1.0 rate=4;", "storm").tree;
  expect(bindParameters(weibull).elements[0].lifetime).toEqual({ kind: "exponential", rate: 0.25 });
});
