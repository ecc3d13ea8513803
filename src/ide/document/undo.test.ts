import { afterEach, expect, test, vi } from "vitest";
import { Random } from "../../core/numeric/random.ts";
import { applyEdits } from "../../core/source/edits.ts";
import { ModelDocument } from "./model-document.ts";

const open = (text) => new ModelDocument("id", "fault-tree", { name: "a.dft", text, view: {} });
const append = (model, text, options?) =>
  model.edit([{ range: { start: model.text.length, end: model.text.length }, text }], options);
afterEach(() => vi.useRealTimers());

test.each([1, 2, 3, 4, 5])("edits, undo and redo in any order agree with a list of whole texts (seed %i)", (seed) => {
  const random = new Random(seed);
  const model = open("toplevel T;\nT or A B;\n");
  let follower = model.text;
  model.onEdit((edits) => {
    follower = applyEdits(follower, edits);
  });
  const texts = [model.text];
  let place = 0;
  for (let step = 0; step < 300; step++) {
    const move = random.below(4);
    if (move === 0) {
      model.undo();
      place = Math.max(0, place - 1);
    } else if (move === 1) {
      model.redo();
      place = Math.min(texts.length - 1, place + 1);
    } else {
      const old = texts[place];
      const [a, b, c, d] = Array.from({ length: 4 }, () => random.below(old.length + 1)).sort((x, y) => x - y);
      model.edit([
        { range: { start: a, end: b }, text: `<${step}` },
        { range: { start: c, end: d }, text: `${step}>\n` },
      ]);
      texts.splice(++place, Infinity, `${old.slice(0, a)}<${step}${old.slice(b, c)}${step}>\n${old.slice(d)}`);
    }
    expect([model.text, follower]).toEqual([texts[place], texts[place]]);
    expect(model.store.getState()).toMatchObject({ canUndo: place > 0, canRedo: place < texts.length - 1 });
  }
});

test("a pause, or an undo, ends a run of typing", () => {
  vi.useFakeTimers();
  const model = open("");
  const type = (text) => append(model, text, { group: "typing" });
  type("a");
  type("b");
  vi.advanceTimersByTime(5000);
  type("c");
  model.undo();
  expect(model.text).toBe("ab");
  type("d");
  model.undo();
  expect(model.text).toBe("ab");
  model.undo();
  expect(model.text).toBe("");
});

test("an edit that changes nothing is no step, and keeps what can be redone", () => {
  const model = open("a");
  append(model, "b");
  model.undo();
  model.edit([{ range: { start: 0, end: 1 }, text: "a" }]);
  expect(model.store.getState()).toMatchObject({ canUndo: false, canRedo: true });
});
