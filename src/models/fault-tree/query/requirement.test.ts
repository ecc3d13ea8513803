import { expect, test } from "vitest";
import { analyzeFaultTree } from "../../../index.ts";

test("a requirement for the long run is judged there, and refused at a time or on a measure that has none", () => {
  const ask = (requirement, times) =>
    analyzeFaultTree("toplevel A; A lambda=1 repair=1;", { requirements: [requirement], times });
  expect(ask("unavailability<0.45 in the long run").results).toMatchObject([
    { value: expect.closeTo(0.5), met: false },
  ]);
  expect(() => ask("unavailability<0.45 in the long run", [1])).toThrow("is for the long run");
  expect(() => ask("unreliability<0.45 in the long run")).toThrow("has no long run");
});
