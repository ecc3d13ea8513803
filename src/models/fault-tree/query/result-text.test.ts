import { expect, test } from "vitest";
import { formatFigure, resultText } from "./result-text.ts";

test("only certainty is shown as 1", () => {
  expect([1, 0.99999, 0.9999999, 1 - 1e-12].map((value) => formatFigure(value))).toEqual([
    "1",
    "0.99999",
    "0.9999999",
    "≈1",
  ]);
});

test("bounds are rounded outwards, and told apart from a range over choices", () => {
  expect(resultText({ bounds: [0.123456, 0.200001] })).toEqual({ text: "0.1234 to 0.2001", quality: "sound bounds" });
  expect(resultText({ bounds: [0, Number.POSITIVE_INFINITY] })?.text).toBe("0 to ∞");
  expect(resultText({ min: 0.25, max: 0.5 })).toEqual({ text: "0.25 to 0.5", quality: "range over the choices" });
  expect(resultText({ value: 1.5e-9, min: 1e-9, max: 2e-9 })?.text).toBe("1e-9 to 2e-9");
  expect(resultText({ interval: [Infinity, Infinity] })?.text).toBe("∞");
  expect(resultText({})).toBeUndefined();
});
