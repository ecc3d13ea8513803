import { expect, test } from "vitest";
import { applyEdits } from "../../../core/source/edits.ts";
import { parseValue } from "../model/values/index.ts";
import { applyGesture } from "./apply-gesture.ts";
import { editEvent } from "./equal-events.ts";
import { joinTie, reciprocal, setFoundBy, setPeriod, setPrice, setRepaired } from "./maintenance.ts";
import { remove } from "./removal.ts";

const PLAIN = "//! unit hour\ntoplevel T;\nT and A B;\nA lambda=1e-5;\nB lambda=1e-5;\n";
const after = (text, ...gestures) =>
  gestures.reduce((now, gesture) => applyEdits(now, applyGesture(now, gesture, "storm").edits), text);

test("a test comes with its first member, and goes with its last", () => {
  const tested = after(
    PLAIN,
    (draft) => setFoundBy(draft, "A", {}),
    (draft) => setFoundBy(draft, "B", { test: "Test1" }),
  );
  expect(tested).toContain("Test1 insp=8760 A B;");
  const one = after(tested, (draft) => setFoundBy(draft, "A", "at once"));
  expect(one).toContain("Test1 insp=8760 B;");
  expect(one).toContain("A lambda=1e-5 repair=1/8;");
  expect(after(one, ...["A", "B"].map((name) => (draft) => setRepaired(draft, name, false))).trim()).toBe(PLAIN.trim());
  expect(after(tested, (draft) => remove(draft, ["A"]))).toContain("Test1 insp=8760 B;");
});

test("the members of a common-cause group stay equal, and the user is told", () => {
  const grouped = after(PLAIN, (draft) => joinTie(draft, ["A", "B"], "ccf"));
  const gesture = (draft) => editEvent(draft, "A", (event) => ({ ...event, cost: parseValue("5") }));
  expect(after(grouped, gesture).match(/cost=5/g)).toHaveLength(2);
  expect(applyGesture(grouped, gesture, "storm").notes.join()).toContain("changed B too");
});

test("unequal events are refused as a group, with the number that differs", () => {
  const text = PLAIN.replace("B lambda=1e-5", "B lambda=0.00001 cost=3");
  expect(() => after(text, (draft) => joinTie(draft, ["A", "B"], "ccf"))).toThrow('"B" differs from "A" in its cost');
});

test("a crew gives its members a repair, and takes them from their old crew", () => {
  const join = (draft) => joinTie(draft, ["A", "B"], "crew");
  const text = after(PLAIN, join, join);
  expect(text.match(/repair=1\/8/g)).toHaveLength(2);
  expect(text.match(/crew=1 A B/g)).toHaveLength(1);
});

test("a new period keeps tests staggered, and a parameter a parameter", () => {
  const halve = (draft) => setPeriod(draft, "I", parseValue("50"));
  expect(after(`${PLAIN}I insp=100 first=25 A;`, halve)).toContain("I insp=50 first=12.5 A;");
  expect(after(`param P = 100;\n${PLAIN}I insp=P A;`, halve)).toMatch(/param P = 50;[\s\S]*insp=P A/);
});

test("a price is a note of the file, which goes at 0", () => {
  const priced = after(PLAIN, (draft) => setPrice(draft, "downtimeCost", 200));
  expect(priced).toContain("//! downtime-cost 200\n");
  expect(after(priced, (draft) => setPrice(draft, "downtimeCost", 0))).toBe(PLAIN);
});

test.each([
  ["8", "1/8"],
  ["1/8", "8"],
  ["1/(a+b)", "a+b"],
  ["1/8*x", "1/(1/8*x)"],
  ["1/8/2", "1/(1/8/2)"],
])("the reciprocal of %s is %s", (text, wanted) => expect(reciprocal(parseValue(text)).text).toBe(wanted));
