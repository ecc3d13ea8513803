import { expect, test } from "vitest";
import { createContext } from "../../../core/runtime/context.ts";
import { questionOf } from "./question.ts";
import { figuresOf, findResults } from "./results.ts";

test("the probability of a tested component is called its unavailability", () => {
  const text = `<opsa-mef><define-fault-tree name="F">
    <define-gate name="T"><or><basic-event name="A"/></or></define-gate>
    <define-basic-event name="A"><periodic-test>
      <float value="1e-4"/><float value="720"/><float value="0"/><system-mission-time/>
    </periodic-test></define-basic-event></define-fault-tree></opsa-mef>`;
  const question = questionOf({ kind: "fault-tree", name: "valve.xml", text, view: { time: 820 } });
  const figures = figuresOf(question, findResults(question, createContext()), 5);
  expect(figures.map(({ label, value }) => [label, value])).toEqual([
    ["Unavailability at 820 hours", (-Math.expm1(-0.01)).toPrecision(5)],
  ]);
});
