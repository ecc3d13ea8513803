import { expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { applyEdits } from "../../../core/source/edits.ts";
import { runCount } from "../../../core/testing/fuzzing.ts";
import { compile } from "../compile/compile.ts";
import { checkFuzzyModel } from "../library.ts";
import { renamedView } from "../settings.ts";
import { usableRange } from "../views/sweep.ts";
import { bindingTexts, elementsOf, guardText } from "./elements.ts";
import {
  addEdge,
  addPlace,
  clearPositions,
  describeRemoval,
  nextPlaceName,
  removeElements,
  setGuard,
  setInitial,
  setLabel,
  setUpdates,
} from "./graph-gestures.ts";
import { addName, namedOf, renameDeclared, setValue, undeclaredIn } from "./name-gestures.ts";
import { inSequence, objection } from "./source.ts";

const EXAMPLES = Object.entries(
  import.meta.glob("../examples/*.fpg", { query: "?raw", import: "default", eager: true }),
)
  .filter(([name]) => !name.includes("flip-flop"))
  .map(([, text]) => text);
const TEXT =
  "precision 2; attr x = 0;\nlocation s1, s2;\ninitial s1;\nedge s1 -> s2; // on\nedge s2 -> s2;\nproperty p = EF(@s2);";
const after = (text, ...gestures) => applyEdits(text, inSequence(...gestures)(text));
const degrees = (text) => checkFuzzyModel(text).results.map(({ degree }) => degree);

test("a field cannot reach past its own value", () => {
  expect(objection(TEXT, (t) => setGuard(t, "s1>s2#1", "x do x := 1"))).toMatch(/^cannot use “x do x := 1”/);
  expect(objection(TEXT, (t) => setValue(t, "x", "0, y"))).toMatch(/^cannot use “0, y”/);
  expect(objection(TEXT, (t) => setValue(t, "x", "0,5"))).toMatch(/decimal point/);
  expect(() => setLabel("precision 1; attr a, b; state s;", "s", "a", "1, b = 1")).toThrow(/cannot use/);
});

test("a half-typed update is not blamed on a semicolon that nobody typed", () => {
  for (const typed of ["x", "x :=", "x := 1 +", "x := (1", "x := 1 1"])
    expect(objection(TEXT, (t) => setUpdates(t, "s1>s2#1", typed))).toMatch(/^(?!.*';')./);
});

test("an update of a missing attribute is refused, and works with its declaration", () => {
  const update = (t) => setUpdates(t, "s1>s2#1", "x := 1, level := x");
  expect(objection(TEXT, update)).toMatch(/level/);
  expect(undeclaredIn(TEXT, "x := 1, level := x")).toEqual(["level"]);
  expect(
    objection(
      TEXT,
      inSequence((t) => addName(t, "attr", "level"), update),
    ),
  ).toBeUndefined();
});

test("the only initial node stays initial", () => {
  expect(() => setInitial(TEXT, "s1", false)).toThrow(/has to be initial/);
  expect(
    after(
      TEXT,
      (t) => setInitial(t, "s2", true),
      (t) => setInitial(t, "s1", false),
    ),
  ).toBe(TEXT.replace("initial s1", "initial s2"));
});

test("a deletion says what it took, and no new node inherits the formulas of the old", () => {
  expect(describeRemoval(TEXT, ["s2"])).toBe("deleted s2 with 2 edges; a formula still names s2");
  expect(describeRemoval(TEXT, ["s1", "s1>s2#1"])).toBe("deleted s1 with the initial arrow");
  expect(describeRemoval(TEXT, ["s1>s2#1"])).toBeUndefined();
  const rest = after(TEXT, (t) => removeElements(t, ["s2"]));
  expect(rest).not.toContain("// on");
  expect(nextPlaceName(rest)).toBe("s3");
});

test("the selection, the chosen property and the sweep follow a rename", () => {
  const view = {
    selection: ["a", "a>ab#1"],
    focus: { property: "a", path: [0] },
    sweep: { name: "a", from: "0", to: "1", by: "1" },
  };
  expect(renamedView(view, "a", "c")).toEqual({
    selection: ["c", "c>ab#1"],
    focus: { property: "c", path: [0] },
    sweep: { ...view.sweep, name: "c" },
  });
});

test("a sweep offers only values at which the model can be checked", () => {
  const text =
    "const N = 1; const D = 0.5; precision 2; attr x = 0; location s; initial s; edge s -> s do x := x / D; property p = AX^N(x);";
  const rangeOf = (name) => usableRange({ text, compilation: compile(text) }, name);
  expect(rangeOf("N")).toMatchObject({ to: "8", by: "1" });
  expect(rangeOf("D").from).not.toBe("0");
});

test("rename and back, layout, and delete and redraw keep every degree", () => {
  for (let seed = 0; seed < runCount(40); seed++) {
    const random = new Random(seed);
    const text = random.pick(EXAMPLES);
    const expected = degrees(text);
    const { declarations } = compile(text);
    const { places, edges } = elementsOf(declarations);
    const name = random.pick([...places.keys(), ...namedOf(declarations).map((named) => named.name.text)]);
    const renamed = after(text, (t) => renameDeclared(t, name, "other"));
    expect(degrees(after(renamed, clearPositions))).toEqual(expected);
    expect(after(renamed, (t) => renameDeclared(t, "other", name))).toBe(text);

    const [gone, { place, declaration, initial }] = random.pick([...places]);
    const lost = [...edges].filter(([, { source, target }]) => source.text === gone || target.text === gone);
    const redrawn = after(
      text,
      (t) => removeElements(t, [gone]),
      (t) => addPlace(t, declaration.kind, undefined, gone),
      (t) => setInitial(t, gone, initial !== undefined),
      ...bindingTexts(text, place.with).map((binding) => (t) => setLabel(t, gone, ...binding.split(" = "))),
      ...lost.flatMap(([id, edge]) => [
        (t) => addEdge(t, edge.source.text, edge.target.text),
        (t) => setGuard(t, id, guardText(text, edge.when)),
        (t) => setUpdates(t, id, bindingTexts(text, edge.do).join(", ")),
      ]),
    );
    expect(degrees(redrawn), redrawn).toEqual(expected);
  }
});
