import { expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { applyEdits } from "../../../core/source/edits.ts";
import { runCount } from "../../../core/testing/fuzzing.ts";
import { inspect } from "../inspect.ts";
import { checkConfidentiality } from "../library.ts";
import { addState, connect, describeRemoval, remove, renameState, setInitial, setValue } from "./gestures.ts";

const TEXT = "low l : 0..1 = 0;\ninit state a () -> b;\nstate b (l = 1) -> a, b; // lit\n";
const after = (text, gesture, ...rest) => applyEdits(text, gesture(text, ...rest));

test("the only initial state stays initial, and a deletion says what it took", () => {
  expect(() => setInitial(TEXT, "a", false)).toThrow(/has to be initial/);
  expect(describeRemoval(TEXT, ["a"])).toBe("deleted a with 2 edges and the initial arrow");
  expect(describeRemoval(TEXT, ["b->a"])).toBeUndefined();
  expect(after(TEXT, remove, ["b"])).toBe("low l : 0..1 = 0;\ninit state a ();\n");
});

/** Each state with all that it means, whatever the order of the text. */
function meaningOf(text) {
  const { states } = inspect(text).model;
  const entries = states.map(({ name, isInitial, values, successors }) => [
    name,
    { isInitial, values: [...values], next: [...successors].map((i) => states[i].name).sort() },
  ]);
  return Object.fromEntries(entries);
}

test("rename and back, and delete and redraw, keep the structure and its verdict", () => {
  const verdicts = new Set();
  for (let seed = 0; seed < runCount(60); seed++) {
    const random = new Random(seed);
    const names = ["a", "b", "c", "l"];
    const states = names.map((name, i) => {
      const next = names.filter(() => random.chance(0.3)).join(", ");
      return `${i < 2 ? "init " : ""}state ${name} (h = ${i % 2}, l = ${i < 2 ? 0 : random.below(2)})${next && ` -> ${next}`};`;
    });
    const text = `high h : bool;\nlow l : 0..1;\n${states.join("\n")}\n`;
    const verdictOf = (version) => checkConfidentiality(version).results[0].secure;
    const [meaning, name] = [meaningOf(text), random.pick(names)];
    verdicts.add(verdictOf(text));
    const renamed = after(text, renameState, name, "other");
    expect(verdictOf(renamed)).toBe(verdictOf(text));
    expect(after(renamed, renameState, "other", name)).toBe(text);

    let redrawn = after(after(text, remove, [name]), addState, name, new Map());
    redrawn = after(redrawn, setInitial, name, meaning[name].isInitial);
    for (const [i, variable] of ["h", "l"].entries())
      redrawn = after(redrawn, setValue, name, variable, meaning[name].values[i]);
    for (const from of names)
      for (const to of meaning[from].next)
        if (from === name || to === name) redrawn = after(redrawn, connect, from, to);
    expect(meaningOf(redrawn)).toEqual(meaning);
    expect(verdictOf(redrawn)).toBe(verdictOf(text));
  }
  expect(verdicts).toEqual(new Set([true, false]));
});
