import { expect, test } from "vitest";
import { parseRequirement } from "../query/requirement.ts";
import { sweepValues } from "./sweep.ts";
import { verdictOf } from "./verdict.ts";

test.each([
  [{ value: 0.9e-6 }, "met"],
  [{ value: 1.1e-6 }, "not met"],
  [{ value: 0.9999999e-6 }, "too close to call"],
  [{ value: 0, interval: [0, 4e-5] }, "too close to call"],
  [{ bounds: [2e-6, 1] }, "not met"],
  [{ min: 0, max: 1e-3 }, "not met"],
  [{}, undefined],
])("the verdict on %j", (numbers, verdict) => {
  expect(verdictOf([numbers], parseRequirement("unreliability<1e-6"))).toBe(verdict);
});

test("a sweep is logarithmic unless it starts at 0", () => {
  expect([sweepValues(10, 0.1, 2), sweepValues(0, 1, 2)]).toEqual([
    [0.1, 1, 10],
    [0, 0.5, 1],
  ]);
});
