import { expect, test } from "vitest";
import { applyEdits } from "../../../core/source/edits.ts";
import { analyzeFaultTree } from "../library.ts";
import { parseValue } from "../model/values/index.ts";
import {
  addElement,
  applyGesture,
  changeKind,
  connect,
  detach,
  duplicate,
  editElement,
  makeSubsystem,
  placeInstance,
  remove,
  rename,
  renameSubsystem,
  setArgument,
  wrap,
} from "./index.ts";

const CHANNELS = `toplevel T;
T and Left Right;
subsystem Channel;
  param wear = 1;
  Lost or Sensor Computer Power;
  Sensor lambda=wear; // from the data sheet
  Computer lambda=2;
end;
Left use Channel;
Right use Channel wear=3 Power=Battery;
Power lambda=0.5;
Battery lambda=1;
`;

function after(text, ...gestures) {
  let notes: readonly string[] = [];
  for (const gesture of gestures) {
    const applied = applyGesture(text, gesture, "storm");
    [text, notes] = [applyEdits(text, applied.edits), applied.notes];
  }
  return { text, notes: notes.join("; ") };
}

const mttf = (text) => analyzeFaultTree(text).results[0].value as number;
const withRates =
  (rates, isShared = false) =>
  (draft) => {
    for (const [name, rate] of Object.entries<string>(rates)) {
      const lifetime = { kind: "exponential", rate: parseValue(rate) } as const;
      draft = editElement(draft, { name, role: "event" }, (event) => ({ ...event, lifetime })).draft;
    }
    return { draft, isShared };
  };
const changedLines = (text) =>
  text
    .split("\n")
    .filter((line) => !CHANNELS.split("\n").includes(line))
    .map((line) => line.trim());

test.each([
  ["a rate that is a parameter", withRates({ "Left.Sensor": "7" }), ["Left use Channel wear=7;"]],
  ["the same for all", withRates({ "Left.Sensor": "7" }, true), ["param wear = 7;"]],
  [
    "a plain rate, in one copy",
    withRates({ "Left.Computer": "7" }),
    ["param computer = 2;", "Computer lambda=computer;", "Left use Channel computer=7;"],
  ],
  ["a plain rate, in every copy", withRates({ "Left.Computer": "7", "Right.Computer": "7" }), ["Computer lambda=7;"]],
  ["an outer rate", withRates({ Power: "7" }), ["Power lambda=7;"]],
  [
    "a new event",
    (draft) => addElement(draft, "event", { gate: "Right" }),
    ["Lost or Sensor Computer Power E1;", "E1 lambda=1;"],
  ],
  [
    "a new gate inside",
    (draft) => wrap(draft, ["Left.Sensor"], "and"),
    ["Lost or G1 Computer Power;", "G1 and Sensor;"],
  ],
  ["a new gate outside", (draft) => wrap(draft, ["Left"], "or"), ["T and G1 Right;", "G1 or Left;"]],
  ["a link inside", (draft) => wrap(draft, ["Left.Sensor", "Left.Computer"], "fdep"), ["L1 fdep Sensor Computer;"]],
  [
    "a link between instances",
    (draft) => wrap(draft, ["Left.Sensor", "Right.Sensor"], "fdep"),
    ["L1 fdep Left.Sensor Right.Sensor;"],
  ],
  ["the output's kind", (draft) => changeKind(draft, "Right", "and"), ["Lost and Sensor Computer Power;"]],
  [
    "an event that becomes a gate",
    (draft) => changeKind(draft, "Left.Computer", "or"),
    ["Computer2 lambda=2;", "Computer or Computer2;"],
  ],
  ["a deletion inside", (draft) => remove(draft, ["Left.Computer"]), ["Lost or Sensor Power;"]],
  [
    "an inner name",
    (draft) => rename(draft, "Left.Sensor", "Probe"),
    ["Lost or Probe Computer Power;", "Probe lambda=wear; // from the data sheet"],
  ],
  ["an instance's name", (draft) => rename(draft, "Left", "Port"), ["T and Port Right;", "Port use Channel;"]],
  [
    "an outer name",
    (draft) => rename(draft, "Power", "Mains"),
    ["Lost or Sensor Computer Mains;", "Right use Channel wear=3 Mains=Battery;", "Mains lambda=0.5;"],
  ],
  [
    "a bound name",
    (draft) => rename(draft, "Battery", "Cell 1"),
    ['Right use Channel wear=3 Power="Cell 1";', '"Cell 1" lambda=1;'],
  ],
  ["an argument", (draft) => setArgument(draft, "Right", "wear", undefined), ["Right use Channel Power=Battery;"]],
  [
    "a duplicate",
    (draft) => duplicate(draft, ["Right"]),
    ["T and Left Right Right2;", "Right2 use Channel wear=3 Power=Battery;"],
  ],
  [
    "the subsystem's name",
    (draft) => renameSubsystem(draft, "Channel", "Lane"),
    ["subsystem Lane;", "Left use Lane;", "Right use Lane wear=3 Power=Battery;"],
  ],
])("%s changes just its own lines", (_, gesture, lines) => {
  expect(changedLines(after(CHANNELS, gesture).text)).toEqual(lines);
});

test("a change to the definition says whom it reaches, and deleting an instance leaves it alone", () => {
  expect(after(CHANNELS, (draft) => remove(draft, ["Left.Computer"])).notes).toMatch(/Channel, and so Left and Right/);
  const { text } = after(CHANNELS, (draft) => remove(draft, ["Right"]));
  expect(mttf(text)).toBeCloseTo(1 / 3.5, 9);
});

test.each([
  [(draft) => rename(draft, "Left.Sensor", "Computer"), /already/],
  [(draft) => placeInstance(draft, "Channel", { gate: "Left" }), /cycle/],
  [(draft) => connect(draft, "Left", "T"), /cycle/],
])("what no definition can say is refused (%#)", (gesture, message) => {
  expect(() => after(CHANNELS, gesture)).toThrow(message);
});

test("making a subsystem and detaching it change no number, and instances have events of their own", () => {
  const plain =
    "toplevel T;\nT and A B;\nA or A-x y P; // left\nA-x lambda=1; // sheet\ny lambda=2;\nD fdep P y;\nB or P z;\nP lambda=1;\nz lambda=4;\n";
  const made = after(plain, (draft) => makeSubsystem(draft, "A", "Lane"));
  expect(made.text).toContain("subsystem Lane;\n  Output or x y P;\n  x lambda=1; // sheet\n  y lambda=2;\nend;");
  expect(made.text).toContain("A use Lane; // left");
  expect(made.notes).toMatch(/share P/);
  const detached = after(made.text, (draft) => detach(draft, "A")).text;
  expect(detached).not.toContain("Lane");
  for (const text of [made.text, detached]) expect(mttf(text)).toBeCloseTo(1 / 4 + 1 / 5 - 1 / 8, 9);
  const { text } = after(
    made.text,
    (draft) => remove(draft, ["B"]),
    (draft) => placeInstance(draft, "Lane", { gate: "T" }),
  );
  expect(mttf(text)).toBeCloseTo(1 / 4 + 1 / 4 - 1 / 7, 9);
});

test("a rate in a nested instance is passed down through parameters", () => {
  const nested =
    "toplevel T;\nT or S1 S2;\nS1 use Site;\nS2 use Site;\nsubsystem Site;\nDown or X Y;\nX use Unit;\nY use Unit;\nend;\nsubsystem Unit;\nU or A;\nA lambda=1;\nend;\n";
  expect(mttf(after(nested, withRates({ "S2.X.A": "5", "S1.Y.A": "3" })).text)).toBeCloseTo(1 / 10, 9);
});

test("a change to a parameter's value does not claim the instances that set it themselves", () => {
  const { text, notes } = after(CHANNELS, withRates({ "Left.Sensor": "7" }, true));
  expect(changedLines(text)).toEqual(["param wear = 7;"]);
  expect(notes).toBe("changed the subsystem Channel, and so Left, but not Right, where it is overridden");
});
