import { expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits, invertEdits } from "../../../core/source/edits.ts";
import { runCount } from "../../../core/testing/fuzzing.ts";
import { compile } from "../compile/compile.ts";
import { elementsOf } from "./elements.ts";
import {
  addEdge,
  addPlace,
  movePlaces,
  removeElements,
  setEnd,
  setGuard,
  setInitial,
  setLabel,
  setUpdates,
} from "./graph-gestures.ts";
import {
  addName,
  addProperty,
  namedOf,
  removeName,
  renameDeclared,
  renameSymbol,
  setPrecision,
  setValue,
} from "./name-gestures.ts";
import { objection } from "./source.ts";

const RUNS = runCount(30);
const EXAMPLES = Object.values(
  import.meta.glob("../examples/*.fpg", { query: "?raw", import: "default", eager: true }),
);
const after = (text, ...gestures) => gestures.reduce((sofar, gesture) => applyEdits(sofar, gesture(sofar)), text);

test("a graph can be drawn from nothing", () => {
  const text = after(
    "",
    (t) => addPlace(t, "location", { x: 0, y: -20.4 }),
    (t) => addPlace(t, "location", { x: 100, y: 0 }),
    (t) => addName(t, "attr"),
    (t) => addEdge(t, "s1", "s2"),
    (t) => addEdge(t, "s1", "s2"),
    (t) => setUpdates(t, "s1>s2#2", "x1 := 1"),
    (t) => setGuard(t, "s1>s2#2", "!x1"),
    (t) => setGuard(t, "s1", "0.5"),
    (t) => addProperty(t, "EF(x1)"),
  );
  expect(text).toBe(`precision 3;
attr x1 = 0;
location s1 at (0, -20);
location s2 at (100, 0);
initial s1 when 0.5;
edge s1 -> s2;
edge s1 -> s2 when !x1 do x1 := 1;
property property1 = EF(x1);
`);
});

test("deleting a location takes its arrows, and leaves its neighbours and the comments", () => {
  const text =
    "precision 1;\nlocation a, b, c, d; // four\ninitial a;\ninitial b;\nedge a -> b;\nedge a -> a; // stays\n";
  expect(after(text, (t) => removeElements(t, ["b", "d"]))).toBe(
    "precision 1;\nlocation a, c; // four\ninitial a;\nedge a -> a; // stays\n",
  );
});

test("a state's values can be set and cleared", () => {
  const set = (attribute, value) => (t) => setLabel(t, "a", attribute, value);
  const text = after("state a;", set("p", "1"), set("q", "0.5"), (t) =>
    movePlaces(t, new Map([["a", { x: 1, y: 2 }]])),
  );
  expect(text).toBe("state a at (1, 2) with p = 1, q = 0.5;");
  expect(after(text, set("p", ""), set("q", ""))).toBe("state a at (1, 2);");
});

test("renaming respects parameters, which hide a name", () => {
  const text = "precision 1; attr x; def f(x) = !x; def g(a) = a & x; // x";
  expect(after(text, (t) => renameDeclared(t, "x", "y"))).toBe(
    "precision 1; attr y; def f(x) = !x; def g(a) = a & y; // x",
  );
  const parameter = compile(text).symbols.find(({ kind }) => kind === "parameter");
  expect(after(text, (t) => renameSymbol(t, parameter, "z"))).toContain("attr x; def f(z) = !z;");
  for (const name of ["a", "f", "EX", "1x", "x y", ""])
    expect(() => renameDeclared(text, "x", name)).toThrow(InputError);
});

test("what would add an error meets an objection", () => {
  const text = "precision 1; attr x; location s; initial s when x;";
  expect(objection(text, (t) => setGuard(t, "s", "!x"))).toBeUndefined();
  expect(objection(text, (t) => setGuard(t, "s", "y"))).toMatch(/unknown name "y"/);
  expect(objection(text, (t) => setGuard(t, "s", "x; attr y"))).toMatch(/leave out/);
  expect(objection(text, (t) => removeName(t, "x"))).toMatch(/in use/);
});

function randomGesture(text, random) {
  const { declarations } = compile(text);
  const { places, edges } = elementsOf(declarations);
  const [place, other] = [0, 1].map(() => random.pick([...places.keys()]) ?? "gone");
  const edge = random.pick([...edges.keys()]);
  const name = random.pick(namedOf(declarations))?.name.text ?? "gone";
  const value = random.pick(["", "1", "step", name]);
  const point = { x: random.below(400) - 200, y: random.below(400) };
  return random.pick([
    () => addPlace(text, random.pick(["location", "state"]), point),
    () => movePlaces(text, new Map([[place, point]])),
    () => addEdge(text, place, other),
    () =>
      removeElements(
        text,
        [place, other, edge].filter(() => random.chance(0.5)),
      ),
    () => setInitial(text, place, random.chance(0.5)),
    () => setGuard(text, random.pick([edge, place]), value),
    () => setUpdates(text, edge, value && `${name} := ${value}`),
    () => setEnd(text, edge, random.pick(["source", "target"]), place),
    () => setLabel(text, place, name, value),
    () => addName(text, random.pick(["attr", "const"])),
    () => addProperty(text, value),
    () =>
      setValue(text, name, namedOf(declarations).some((n) => n.name.text === name && n.kind === "action") ? "" : value),
    () => setPrecision(text, value),
    () => renameDeclared(text, random.pick([name, place]), `n${random.below(9)}`),
    () => removeName(text, name),
  ]);
}

test("random gestures keep the syntax whole, and undoing them gives back the text", () => {
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed);
    const original = random.pick([...EXAMPLES, "", "// empty", "const K = 1;"]);
    const undo = [];
    let text = original;
    for (let step = 0; step < 30; step++) {
      try {
        const edits = randomGesture(text, random)();
        undo.push(invertEdits(text, edits));
        text = applyEdits(text, edits);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
      expect(compile(text).hasSyntaxErrors, text).toBe(false);
    }
    expect(undo.reduceRight(applyEdits, text)).toBe(original);
  }
});
