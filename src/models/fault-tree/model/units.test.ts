import { expect, test } from "vitest";
import {
  axisTitle,
  formatRate,
  formatTime,
  hasRateUnit,
  parseRate,
  parseTime,
  spellRate,
  spellTime,
  TIME_UNITS,
} from "./units.ts";

test("times and rates are read in the model's unit", () => {
  expect(["90s", "30min", "8 h", "14 Days", "6mo", "0.1y", "1e2"].map((text) => parseTime(text, "hour"))).toEqual([
    0.025, 0.5, 8, 336, 4380, 876, 100,
  ]);
  expect(["120 FIT", "2/y", "3 per day", "6mo", "MTTF 4"].map((text) => parseRate(text, "year"))).toEqual(
    [120e-9 * 8760, 2, 1095, 2, 0.25].map((rate) => expect.closeTo(rate, 14)),
  );
});

test.each([
  ["1y", undefined, /unit/],
  ["5m", "hour", /unknown unit "m"/],
  ["1,5h", "hour", /decimal point/],
  ["1e400y", "hour", /too large/],
] as const)("%s is refused", (text, unit, message) => expect(() => parseTime(text, unit)).toThrow(message));

test("a parameter called y keeps 2/y a formula", () => {
  expect([hasRateUnit("2/y"), hasRateUnit("2/y", ["y"]), hasRateUnit("2*x"), hasRateUnit("1e-5")]).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test("they are shown as engineers say them", () => {
  expect([108624, 8760, 1000, 336, 0.5, 0].map((time) => formatTime(time, "hour"))).toEqual([
    "12.4 years",
    "1 year",
    "1000 hours",
    "14 days",
    "30 minutes",
    "0 hours",
  ]);
  expect([1.2e-7, 2 / 8760, 3e-4].map((rate) => formatRate(rate, "hour"))).toEqual(["120 FIT", "2/y", "3e-4/h"]);
});

test("what a field shows reads back as the very same number", () => {
  for (const unit of TIME_UNITS) {
    for (const number of [1 / 3, 0.1, 8760, 1.2e-7, 123456.789, 0.30000000000000004, 1e21]) {
      expect(parseTime(spellTime(number, unit), unit)).toBe(number);
      expect(parseRate(spellRate(number, unit) ?? String(number), unit)).toBe(number);
    }
  }
});

test("an axis names the model's unit, where its numbers have one", () => {
  expect(axisTitle("MTTF", "time", "hour")).toBe("MTTF (hours)");
  expect(axisTitle("rate of A", "rate", "year")).toBe("rate of A (per year)");
  expect(axisTitle("Unreliability", "probability", "hour")).toBe("Unreliability");
  expect(axisTitle("MTTF", "time", undefined)).toBe("MTTF");
});
