import { expect, test } from "vitest";
import { applyEdits } from "../../../core/source/edits.ts";
import { parseValue } from "../model/values/index.ts";
import { applyGesture } from "./apply-gesture.ts";
import { setTestInterval } from "./test-interval.ts";

const TEXT = "param P = 5;\ntoplevel T;\nT and A B;\nLook insp=P A;\nA lambda=1 repair=9;\nB lambda=1;\n";
function after(name, typed) {
  const gesture = (draft) => setTestInterval(draft, name, typed && parseValue(typed));
  return applyEdits(TEXT, applyGesture(TEXT, gesture, "storm").edits);
}

test("an interval goes to the event's test, or to a new one, and none ends the test", () => {
  expect(after("A", "7")).toBe(TEXT.replace("P = 5", "P = 7"));
  expect(after("B", "7")).toContain("Test1 insp=7 B;");
  expect(after("A", undefined)).not.toContain("insp");
  expect(after("B", undefined)).toBe(TEXT);
  expect(() => after("A", "0")).toThrow("above 0");
});
