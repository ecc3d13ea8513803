import { expect, test } from "vitest";
import { applyEdits } from "../../../core/source/edits.ts";
import { readView } from "../../../core/view-state.ts";
import { applyGesture } from "../editing/apply-gesture.ts";
import { makeParameter, setParameters } from "../editing/make-parameter.ts";
import { readTreeDocument } from "../formats/read.ts";
import { curveTimesFor } from "./curve.ts";
import { withLifetimeKind } from "./event-values.ts";
import { parameterValues } from "./settings.ts";
import { objectionTo, sweepEnds } from "./sweep.ts";
import { TREE_VIEW } from "./view-state.ts";

const draftOf = (text) => readTreeDocument(text).draft;
const after = (text, gesture) => applyEdits(text, applyGesture(text, gesture, "storm").edits);

test("a view with every key of version 1 is read whole, and a damaged entry spoils no other", () => {
  const whatIf = { failed: ["A"], perfect: ["B"], top: "G" };
  const stored = {
    semantics: "coral",
    time: 3,
    constants: [["x", 0.2]],
    whatIf,
    requirements: ["mttf > 1"],
    pinned: { text: "toplevel A;", semantics: "storm", constants: { x: 1 }, whatIf },
    folding: { expanded: ["G"], collapsed: [], expandsAll: true },
    run: { steps: [{ kind: "force", element: "A", link: "D", phase: 1 }], index: 1 },
    log: true,
    importance: "raw",
    cuts: { kind: "sequences", maxOrder: 2, minProbability: 0.1 },
    sweep: { knob: "rate of A", from: 0, to: 2, measure: "mttf" },
    simulation: { measure: "mttf", runs: 10, seed: 7 },
    ranges: [["x", 0, 2]],
    functionMeasure: "vttf",
    mapAxes: ["x"],
    mapRequirement: { measure: "mttf", comparison: ">=", threshold: 1.4 },
    markovModel: "element",
    chainWithout: ["symmetry"],
    aggregationStep: 2,
  };
  expect(readView(TREE_VIEW, stored)).toMatchObject(stored);
  expect(readView(TREE_VIEW, { ...stored, time: -1, log: "yes" })).toMatchObject({
    ...stored,
    time: undefined,
    log: false,
  });
});

test("a parameter's value is the file's, and that of a stored view only where the file has none", () => {
  const made = after("toplevel A;\nA lambda=1e-5;\n", (draft) => makeParameter(draft, "A", "rate", "a"));
  expect(made).toBe("param a = 1e-5;\ntoplevel A;\nA lambda=a;\n");
  const text = `param b;\n${made}`;
  expect(
    parameterValues(draftOf(text), [
      ["a", 3],
      ["b", 4],
    ]),
  ).toEqual({ a: 1e-5, b: 4 });
  expect(after(text, (draft) => setParameters(draft, { a: 1e-5, b: 2 }))).toBe(`param b = 2;\n${made}`);
});

test.each([
  ["A prob=x", 0.3, [0.03, 1]],
  ["A prob=2*x", 0.3, [0.03, 0.5]],
  ["A prob=3*x", 0.3, [0.03, 0.33]],
  ["A lambda=x-0.1", 0.3, [0.1, 3]],
  ["A lambda=x", 0.3, [0.03, 3]],
])("a sweep of x in %s keeps to what the tree allows", (event, value, ends) => {
  const draft = draftOf(`param x; toplevel A; ${event};`);
  expect(sweepEnds(draft, { x: value }, { name: "x", key: "parameter", value }, [0.03, 3])).toEqual(ends);
});

test("a value that breaks an event is refused with the reason", () => {
  const draft = draftOf("toplevel A; A prob=0.5;");
  expect(objectionTo(draft, {}, { name: "A", key: "probability" }, 2)).toMatch(/between 0 and 1/);
  expect(objectionTo(draft, {}, { name: "A", key: "probability" }, 1)).toBeUndefined();
});

test.each(["weibull", "lognormal", "erlang"] as const)("a rate survives a visit to %s", (kind) => {
  for (const rate of [0.3, 7e-7, 1234.5, 0.00123]) {
    const [event] = draftOf(`toplevel A; A lambda=${rate};`).elements.filter((one) => one.role === "event");
    const { lifetime } = withLifetimeKind(withLifetimeKind(event, kind), "exponential");
    expect("rate" in lifetime && Number(lifetime.rate.text)).toBe(rate);
  }
});

test("a curve has the peak and the foot of every tooth, or keeps to those near the mission time", () => {
  const draft = draftOf(`<opsa-mef><define-fault-tree name="F">
    <define-gate name="T"><or><basic-event name="A"/></or></define-gate>
    <define-basic-event name="A"><periodic-test>
      <float value="1e-6"/><float value="720"/><float value="100"/><system-mission-time/>
    </periodic-test></define-basic-event></define-fault-tree></opsa-mef>`);
  for (const [time, isCropped] of [
    [175_200, false],
    [1e7, true],
  ] as const) {
    const curve = curveTimesFor(draft, time, false);
    const times = new Set(curve.times);
    expect([curve.isCropped, times.has(time), times.size < 1300]).toEqual([isCropped, true, true]);
    const first = 100 + 720 * Math.ceil((curve.times[0] - 100) / 720);
    for (let at = first; at < curve.times.at(-1) - 1; at += 720) {
      expect([times.has(at), times.has(Number((at + 0.72).toPrecision(12)))]).toEqual([true, true]);
    }
  }
});
