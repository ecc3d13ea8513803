import { expect, test } from "vitest";
import { applyGesture, remove, rename } from "../../../models/fault-tree/editing/index.ts";
import { ModelDocument } from "../../document/model-document.ts";
import { LANGUAGES } from "./languages.ts";
import { viewChangeOf } from "./renamed-view.ts";

const TEXT = "toplevel T; T or G B; G and A B; A lambda=1; B lambda=2;";
const viewWith = (gate, event, text) => ({
  selection: [event, `edge\n${gate}\n0\n${event}`],
  whatIf: { failed: [event], perfect: ["B"], top: gate },
  folding: { expanded: [], collapsed: [gate] },
  run: { steps: ["B", event].map((element) => ({ kind: "fail", element })), index: 2 },
  sweep: { knob: `rate of ${event}`, from: 1, to: 2, measure: "mttf" },
  pinned: { text, semantics: "storm", constants: {}, whatIf: { failed: [], perfect: [event], top: gate } },
  time: 3,
});
const VIEW = viewWith("G", "A", TEXT);

function opened() {
  const model = new ModelDocument("id", "fault-tree", { name: "tree.dft", text: TEXT, view: VIEW });
  const change = (gesture) => {
    const { edits, fates, selection } = applyGesture(model.text, gesture, "storm");
    model.edit(edits, { view: viewChangeOf({ elements: fates }, selection) });
  };
  return { model, change, view: () => model.store.getState().view };
}

test("the whole view follows a rename, its undo and its redo", () => {
  const { model, change, view } = opened();
  change((draft) => rename(draft, "A", "Pump"));
  change((draft) => rename(draft, "G", "Line"));
  const renamed = viewWith("Line", "Pump", model.text);
  expect(view()).toEqual(renamed);
  model.undo();
  model.undo();
  expect(view()).toEqual(VIEW);
  model.redo();
  model.redo();
  expect(view()).toEqual(renamed);
});

test("what was chosen after a rename follows its undo", () => {
  const { model, change, view } = opened();
  change((draft) => rename(draft, "A", "Pump"));
  model.setView("whatIf", { failed: [], perfect: ["Pump"] });
  model.undo();
  expect(view().whatIf).toEqual({ failed: [], perfect: ["A"] });
});

test("a deleted element leaves nothing for a namesake to inherit, until undo", () => {
  const { model, change, view } = opened();
  change((draft) => remove(draft, ["G"]));
  const { pinned, ...rest } = view();
  expect(JSON.stringify(rest)).not.toMatch(/\b[AG]\b/);
  expect([pinned, rest.run.index]).toEqual([VIEW.pinned, 1]);
  model.undo();
  expect(view()).toEqual(VIEW);
});

test("a parameter's value, range and axis follow its name", () => {
  const named = (name) => ({ constants: [[name, 2]], ranges: [[name, 1, 3]], mapAxes: ["z", name] });
  expect(viewChangeOf({ parameters: new Map([["x", "y"]]) }).forward(named("x"))).toEqual(named("y"));
});

test("a rename in the text of XML takes the view along for the gate's nested formulas", () => {
  const text = `<opsa-mef><define-fault-tree name="F">
    <define-gate name="G"><or><and><event name="A"/><event name="B"/></and><event name="B"/></or></define-gate>
    <define-basic-event name="A"><float value="0.1"/></define-basic-event>
    <define-basic-event name="B"><float value="0.1"/></define-basic-event>
  </define-fault-tree></opsa-mef>`;
  const { symbols, renameInView } = LANGUAGES["open-psa"];
  const named = (gate) => ({ selection: [`${gate}/1`], whatIf: { failed: [], perfect: [], top: `${gate}/1` } });
  const symbol = symbols(text).find(({ name }) => name === "G");
  expect(renameInView(symbol, "Line", text).forward(named("G"))).toEqual(named("Line"));
});
