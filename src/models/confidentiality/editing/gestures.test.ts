import { expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits, invertEdits } from "../../../core/source/edits.ts";
import { runCount } from "../../../core/testing/fuzzing.ts";
import { readPositions } from "../../../core/text/layout-comment.ts";
import { inspect } from "../inspect.ts";
import { EXAMPLES } from "../testing/examples.ts";
import { addState, connect, edgeId, freshStateName, remove, renameState, setInitial, setValue } from "./gestures.ts";

const TEXT = "low l : 1..3;\ninit state a (l = 1) -> a, b, c; // start\nstate b (l = 1 + 1);\nstate c (l = 3) -> b;";

function after(text, gesture, ...rest) {
  return applyEdits(text, gesture(text, ...rest));
}

test("gestures change no more of the text than they must", () => {
  expect(after(TEXT, remove, ["b"])).toBe("low l : 1..3;\ninit state a (l = 1) -> a, c; // start\nstate c (l = 3);");
  expect(after(TEXT, remove, ["a->a", "a->c"])).toBe(TEXT.replace("a, b, c", "b"));
  expect(after(TEXT, connect, "b", "a")).toBe(TEXT.replace("1 + 1)", "1 + 1) -> a"));
  expect(after(TEXT, setValue, "b", "l", 3)).toBe(TEXT.replace("1 + 1", "3"));
  expect(after(after(TEXT, setInitial, "b", true), setInitial, "b", false)).toBe(TEXT);
  expect(after(TEXT, renameState, "b", "l")).toBe(TEXT.replace(/\bb\b/g, "l"));
  expect(after(TEXT, addState, "d", new Map())).toBe(`${TEXT}\nstate d (l = 1);\n`);
});

test("the first state of an empty text makes a model", () => {
  const text = after("", addState, "s0", new Map([["s0", { x: 1, y: 2 }]]));
  expect(inspect(text).model.states).toMatchObject([{ name: "s0", isInitial: true }]);
  expect(readPositions(after(text, renameState, "s0", "go"))).toEqual(new Map([["go", { x: 1, y: 2 }]]));
});

test("gestures that would break the text are refused", () => {
  expect(() => connect(TEXT, "a", "b")).toThrow(/already/);
  for (const name of ["c", "while", "2x", "x y", ""]) expect(() => renameState(TEXT, "a", name)).toThrow(InputError);
  expect(() => addState("low l : bool; skip", "s", new Map())).toThrow(/program/);
  expect(() => remove("state a (", ["a"])).toThrow(/syntax error/);
});

test("random gestures keep the text a structure, and undo gives it back", () => {
  for (let seed = 0; seed < runCount(150) / 5; seed++) {
    const random = new Random(seed);
    const start = random.pick([EXAMPLES["drawn-structure"], "low lamp : 0..2;"]);
    const undo = [];
    let text = start;
    for (let count = 0; count < 20; count++) {
      const names = inspect(text).syntax.states.map(({ name }) => name.text);
      const [a, b, fresh] = [random.pick(names), random.pick(names), freshStateName(text)];
      const add = () => addState(text, fresh, new Map([[fresh, { x: count, y: 0 }]]), random.pick([a, undefined]));
      const others = [
        () => remove(text, [edgeId(a, b)]),
        () => remove(text, [a, edgeId(b, random.pick(names))]),
        () => renameState(text, a, fresh),
        () => setInitial(text, a, random.chance(0.5)),
        () => setValue(text, a, "lamp", random.below(3)),
        () => connect(text, a, b),
      ];
      let edits = [];
      try {
        edits = random.pick(names.length > 0 ? [add, ...others] : [add])();
      } catch (error) {
        expect(error.message).toMatch(/already leads|has to be initial/);
      }
      undo.push(invertEdits(text, edits));
      text = applyEdits(text, edits);
      for (const { message } of inspect(text).diagnostics) expect(message).toMatch(/no initial state|found the end/);
    }
    expect(undo.reduceRight((current, edits) => applyEdits(current, edits), text)).toBe(start);
  }
});
