import { expect, test } from "vitest";
import { applyEdits, insertAt } from "../../core/source/edits.ts";
import { ModelDocument } from "./model-document.ts";

const open = (text: string) => new ModelDocument("id", "fault-tree", { name: "a.dft", text, view: {} });

test("typing is one undo step, and a gesture another", () => {
  const model = open("ab");
  for (const letter of "xyz") model.edit([insertAt(model.text.length, letter)], { group: "typing" });
  model.edit([insertAt(0, "("), { range: { start: 1, end: 2 }, text: "B)" }]);
  const seen = [model.text];
  for (const move of ["undo", "undo", "undo", "redo", "redo"] as const) {
    model[move]();
    seen.push(model.text);
  }
  expect(seen).toEqual(["(aB)xyz", "abxyz", "ab", "ab", "abxyz", "(aB)xyz"]);
});

test("a view that follows the edits keeps the same text, and a new edit ends redo", () => {
  const model = open("one two");
  let mirror = model.text;
  model.onEdit((edits) => {
    mirror = applyEdits(mirror, edits);
  });
  model.setText("one 2");
  model.edit([insertAt(0, "0 ")]);
  model.undo();
  model.setText("1 2");
  model.redo();
  expect([model.text, mirror]).toEqual(["1 2", "1 2"]);
});

test("a preview reaches neither the text, the view, the history nor a listener", () => {
  const model = open("a");
  const heard = [];
  model.onEdit((edits) => heard.push(edits));
  model.preview(() => {
    model.edit([insertAt(1, "b")]);
    model.edit([insertAt(model.text.length, "c")]);
    model.setView("time", 2);
  });
  const { text, view, canUndo, preview } = model.store.getState();
  expect([text, view, canUndo, heard, preview]).toEqual(["a", {}, false, [], { text: "abc", view: { time: 2 } }]);
  model.setText("z");
  expect(model.store.getState().preview).toBeUndefined();
});
