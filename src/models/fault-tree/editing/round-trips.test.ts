import { describe, expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits } from "../../../core/source/edits.ts";
import { runCount } from "../../../core/testing/fuzzing.ts";
import { randomTreeText, resultsOf } from "../engines/bdd/testing/random-trees.ts";
import { readTreeDocument } from "../formats/read.ts";
import { FORMATS } from "../formats/registry.ts";
import { firstInputRole } from "./elements.ts";
import * as edit from "./index.ts";

const RUNS = runCount(25);
const STATIC = { events: 5, gates: ["and", "or", "vot2"], lifetimes: ["lambda=1", "lambda=0.3", "prob=0.2"] };
const DYNAMIC = {
  events: 5,
  gates: [...STATIC.gates, "pand", "por", "csp", "hsp"],
  links: ["fdep", "pdep=0.4", "seq", "mutex"],
  lifetimes: ["lambda=1 dorm=0", "lambda=0.3 dorm=0.5", "lambda=2", "prob=0.2"],
};

const draftOf = (text) => readTreeDocument(text).draft;
const run = (text, ...gestures) =>
  gestures.reduce((now, gesture) => applyEdits(now, edit.applyGesture(now, gesture, "storm").edits), text);
const definitionsOf = (text) => new Map(draftOf(text).elements.map(({ range: _, ...rest }) => [rest.name, rest]));
const commentsOf = (text) => (text.match(/on \w+/g) ?? []).sort();

/** With descriptions, positions and, where the format has them, a comment on some inputs. */
function randomText(id, random) {
  const { draft } = readTreeDocument(randomTreeText(random, id === "open-psa" ? STATIC : DYNAMIC));
  const elements = draft.elements.map((element) => ({
    ...element,
    ...(random.chance(0.5) && { description: `About ${element.name}` }),
  }));
  const positions = new Map(elements.map(({ name }, i) => [name, { x: 90 * i, y: random.below(400) }]));
  const text = FORMATS[id].write({ ...draft, elements }, positions);
  if (id === "open-psa") return text.replace(/<basic-event name="(\w+)"\/>/g, "$& <!-- on $1 -->");
  const comment = (input, name) => random.pick([input, `${input} /* on ${name} */`, `${input} // on ${name}\n`]);
  return id === "galileo" ? text.replace(/ "(E\d)"(?= )/g, comment) : text;
}

/** For the top and for each element, by the names that `spell` gives. */
function numbersOf(text, names, spell = (name) => name) {
  const asked = [undefined, ...names.map((name) => `"${spell(name)}"`)];
  return asked.flatMap((event) =>
    resultsOf(text, { measures: ["unreliability"], times: [0.7], event }).map(({ value, min, max }) =>
      [value, min, max].map((number) => number?.toPrecision(5)),
    ),
  );
}

/** Gives a gate an input at a place, as Alt and an arrow do. */
const placing = (gate, input, place) => (draft) =>
  edit.moveInput(draft, gate, input, place - edit.inputsOf(edit.findElement(draft, gate)).indexOf(input));

describe.each(["galileo", "json", "open-psa"])("in %s", (id) => {
  /** A gesture may be refused, but most are not. */
  function onRandomTrees(check) {
    let done = 0;
    for (let seed = 0; seed < RUNS; seed++) {
      const random = new Random(seed);
      const text = randomText(id, random);
      const draft = draftOf(text);
      const isListedOnce = ({ inputs }) => new Set(inputs).size === inputs.length;
      const gate = random.pick(draft.elements.filter((one) => one.role !== "event" && isListedOnce(one)));
      if (!gate) continue;
      const input = random.pick(gate.inputs);
      const names = [input, random.pick(draft.elements.filter(({ role }) => role !== "link")).name];
      try {
        check({ text, draft, gate, input, names, random, story: `seed ${seed}, ${input}:\n${text}` });
        done++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    expect(done).toBeGreaterThan(RUNS / 2);
  }

  test("cut and paste in place changes nothing, and there and back keeps every number and comment", () => {
    onRandomTrees(({ text, gate, input, names, story }) => {
      const moving = (from, to) => (draft) =>
        edit.move(draft, [{ input, gate: from }], edit.placeAt(draft, to, gate.name));
      for (const at of [gate.name, input]) expect(run(text, moving(gate.name, at)), story).toBe(text);
      const back = run(
        text,
        (draft) => edit.addElement(draft, "or", {}, "Aside"),
        moving(gate.name, "Aside"),
        moving("Aside", gate.name),
        placing(gate.name, input, gate.inputs.indexOf(input)),
        (draft) => edit.remove(draft, ["Aside"]),
      );
      expect(definitionsOf(back), story).toEqual(definitionsOf(text));
      expect(commentsOf(back), story).toEqual(commentsOf(text));
      expect(readTreeDocument(back).positions, story).toEqual(readTreeDocument(text).positions);
      expect(numbersOf(back, names), story).toEqual(numbersOf(text, names));
    });
  });

  test("a rename keeps every number, and renaming back gives back the bytes", () => {
    onRandomTrees(({ text, input, names, random, story }) => {
      const name = random.pick(["Pump", "or", "Pümp 2", "lambda"]);
      const renamed = run(text, (draft) => edit.rename(draft, input, name));
      const spell = (old) => (old === input ? name : old);
      expect(numbersOf(renamed, names, spell), story).toEqual(numbersOf(text, names));
      expect(
        run(renamed, (draft) => edit.rename(draft, name, input)),
        story,
      ).toBe(text);
    });
  });

  test("a deletion changes only lists of inputs and tells the rest, and redrawing keeps every number", () => {
    onRandomTrees(({ text, draft, input, names, story }) => {
      const { edits, notes } = edit.applyGesture(text, (now) => edit.remove(now, [input]), "storm");
      const deleted = applyEdits(text, edits);
      const [before, after] = [definitionsOf(text), definitionsOf(deleted)];
      for (const [name, element] of after) {
        const old = before.get(name);
        const inputs = old.inputs?.filter((one) => after.has(one));
        expect(element, story).toEqual({ ...old, inputs });
        if (!firstInputRole(old) || inputs.length === 0 || inputs[0] === old.inputs[0]) continue;
        expect(old.role, story).toBe("gate");
        expect(notes.join(), story).toContain(`of ${name} is now ${inputs[0]}`);
      }
      if (before.size - after.size > 1) expect(notes[0], story).toMatch(/^deleted/);

      const drawing = [...before.values()].filter(({ name }) => !after.has(name));
      const connecting = [...after.values()].flatMap(({ name, inputs }) =>
        (before.get(name).inputs ?? []).flatMap((one, place) => (inputs.includes(one) ? [] : [{ name, one, place }])),
      );
      const redraw = (now) => {
        let redrawn = drawing.reduce((grown, element) => edit.updateElement(grown, element).draft, now);
        for (const { name, one, place } of connecting) {
          redrawn = placing(name, one, place)(edit.connect(redrawn, name, one).draft).draft;
        }
        return edit.setTop(redrawn, draft.top);
      };
      expect(numbersOf(run(deleted, redraw), names), story).toEqual(numbersOf(text, names));
    });
  });
});
