import { expect, test } from "vitest";
import { describeAnswer } from "./describe.ts";

const describe = (...results) => describeAnswer({ results, warnings: [], stats: { method: "BDD", seconds: 0.002 } });

test("the table has only the columns in use", () => {
  expect(describe({ measure: "mttf", value: 1.5, met: false })).toBe(
    "measure  value  requirement\nmttf     1.5    NOT MET\n\nBDD, 2 ms",
  );
});

test.each([
  [{ min: 1 / 3, max: Number.POSITIVE_INFINITY }, "0.333333 to ∞ (depends on choices)"],
  [{ bounds: [0.1234569, 0.2000001] }, "between 0.123456 and 0.200001 (bounds)"],
  [{ value: 0.5, interval: [0.49007, 0.50993] }, "0.5 (95% interval: 0.49 to 0.51)"],
  [{ function: "(1)/(x)", derivatives: { x: { function: "(-1)/(x^2)" } } }, "(1)/(x)\n  d/dx   (-1)/(x^2)"],
  [{ count: 3, sequences: [["A", "B"]] }, "A -> B\n  and 2 more"],
])("%j reads %s", (outcome, text) => {
  expect(describe({ measure: "mttf", ...outcome })).toContain(text);
});
