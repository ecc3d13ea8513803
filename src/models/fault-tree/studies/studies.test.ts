import { expect, test } from "vitest";
import { readTreeDocument } from "../formats/read.ts";
import { parseRequirement } from "../query/requirement.ts";
import { valuesOfEvent } from "./event-values.ts";
import { pasteRows, splitRows } from "./paste-rows.ts";
import { sweepValues } from "./sweep.ts";
import { verdictOf } from "./verdict.ts";

const { draft } = readTreeDocument(
  'param x; toplevel T; T or A "B, 2"; A lambda=1 phases=2 dorm=0.5; "B, 2" prob=0.1;',
);

function pasted(text) {
  const events = pasteRows(draft, splitRows(text), ["rate", "dormancy"]).draft.elements.slice(1);
  const say = (event) =>
    Object.entries(valuesOfEvent(event)).flatMap(([key, value]) => (value?.text ? `${key}=${value.text}` : []));
  return events.map((event) => [event.name, ...say(event)].join(" "));
}

test("pasted rows change what they name, and add what is new", () => {
  expect(pasted("A\t0,25\t\r\n\r\nC\t2*x\t0\r\n")).toEqual([
    "A rate=0.25 phases=2 dormancy=0.5",
    "B, 2 probability=0.1",
    "C rate=2*x dormancy=0",
  ]);
  expect(pasted('Event,Lifetime,Prob,Lambda\n"B, 2",any,,1E-3\nA,,0.5,')).toEqual([
    "A probability=0.5 dormancy=0.5",
    "B, 2 rate=1E-3",
  ]);
  expect(pasted("\trate\nA\t3")[0]).toBe("A rate=3 phases=2 dormancy=0.5");
});

test.each([
  ["A\t1,000", /row 1, the comma/],
  ["A\t1\nA\t2", /row 2, "A" is listed twice/],
  ["A\tn/a", /"n\/a" is not a number/],
  ["A\t-1", /0 or more/],
  ["A\t1\t1\t1", /in no column/],
  ["T\t1", /is a gate/],
  ["New\t\t1", /needs a rate/],
  ["name\trate\tprob\nA\t1\t1", /two kinds of lifetime/],
  ["name\trate\tMTBF\nA\t1\t1", /no column "MTBF"/],
])("refuses to paste %j", (text, message) => {
  expect(() => pasted(text)).toThrow(message);
});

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
