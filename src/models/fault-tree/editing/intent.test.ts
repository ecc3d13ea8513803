import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { applyEdits } from "../../../core/source/edits.ts";
import { readTreeDocument } from "../formats/read.ts";
import { FORMATS } from "../formats/registry.ts";
import { parseValue } from "../model/values/index.ts";
import * as edit from "./index.ts";

const CAS = readFileSync(new URL("../examples/cardiac-assist-system.dft", import.meta.url), "utf8");

function run(text, gesture) {
  const { edits, notes, fates } = edit.applyGesture(text, gesture, "storm");
  return { text: applyEdits(text, edits), notes, fates };
}

const inFormat = (id, text) => FORMATS[id].write(readTreeDocument(text).draft, new Map());
const elementIn = (text, name) => edit.findElement(readTreeDocument(text).draft, name);
const setting = (name, role, fields) => (draft) =>
  edit.editElement(draft, { name, role }, (present) => ({ ...present, ...fields }));
const withRate = (name, rate) => setting(name, "event", { lifetime: { kind: "exponential", rate: parseValue(rate) } });
const moving = (input, gate, to) => (draft) => edit.move(draft, [{ input, gate }], edit.placeAt(draft, to));

test("an edit builds on the text, and not on the element that a form still shows", () => {
  const shown = elementIn(CAS, "CPU");
  const { text } = run(CAS, withRate("CPU", "1.5e-3"));
  const dormancy = parseValue("0.25");
  expect(run(text, (draft) => edit.editElement(draft, shown, (now) => ({ ...now, dormancy }))).text).toBe(
    CAS.replace("CPU lambda=0.5 dorm=0", "CPU lambda=1.5e-3 dorm=0.25"),
  );
});

describe("cut and paste", () => {
  test("changes two lists of inputs, and keeps shared spares, links, spelling and layout", () => {
    const text = `${CAS}// faultline-layout 1 [["Line2",5,6]]\n`;
    expect(run(text, moving("Line2", "Pumps", "Motors")).text).toBe(
      text.replace("Line1 Line2;", "Line1;").replace("Stuck Drive;", "Stuck Drive Line2;"),
    );
    expect(run(text, moving("CPUs", "System", "Pumps")).text).toBe(
      text.replace("or CPUs Motors", "or Motors").replace("Line1 Line2;", "Line1 Line2 CPUs;"),
    );
  });

  test("beside a sibling reorders, and into itself is refused", () => {
    expect(run(CAS, moving("Switch", "Stuck", "MotorA")).text).toBe(CAS.replace("Switch MotorA", "MotorA Switch"));
    expect(() => run(CAS, moving("Pumps", "System", "Line1"))).toThrow(/part of what was cut/);
  });
});

describe.each(["galileo", "json"])("in %s, a gesture tells of what else it changes:", (id) => {
  const cas = inFormat(id, CAS);

  test("a dependency goes with its trigger", () => {
    const { text, notes } = run(cas, (draft) => edit.remove(draft, ["Control"]));
    expect(elementIn(text, "Outage")).toBeUndefined();
    expect(notes).toEqual(["deleted Control and 2 elements", "without its trigger, Outage went too"]);
  });

  test.each([
    [(draft) => edit.remove(draft, ["CPU"]), "the primary of CPUs is now Backup"],
    [(draft) => edit.remove(draft, ["Spare"]), "that changes the inputs of Line1 and Line2"],
    [(draft) => edit.remove(draft, ["System"]), "that was the top"],
    [(draft) => edit.disconnect(draft, "Outage", "Control"), "the trigger of Outage is now CPU"],
    [(draft) => edit.moveInput(draft, "CPUs", "Backup", -1), "the primary of CPUs is now Backup"],
    [(draft) => edit.duplicate(draft, ["Line2"]), "the copy does not share Spare, and has its own"],
    [(draft) => edit.duplicate(draft, ["CPUs"]), "the copy is not part of Outage"],
    [(draft) => edit.changeKind(draft, "Pumps", "event"), "disconnected Line1 and Line2 from Pumps"],
  ])("%# %2$s", (gesture, note) => {
    expect(run(cas, gesture).notes).toContain(note);
  });

  test("a rate that no longer follows its parameter", () => {
    const text = inFormat(id, "param x = 2; toplevel A; A lambda=3*x;");
    expect(run(text, withRate("A", "1")).notes).toEqual(["detached A from the parameter x"]);
  });

  test("a pasted parameter brings its value, or takes the one that it has here", () => {
    const pasted = readTreeDocument("param x = 5; param y = 7; B lambda=x*y;").draft;
    const here = inFormat(id, "param x = 2; toplevel T; T or A; A lambda=x;");
    const { text, notes } = run(here, (draft) => edit.paste(draft, pasted, { gate: "T" }));
    expect(readTreeDocument(text).draft.defaults).toEqual({ x: parseValue("2"), y: parseValue("7") });
    expect(notes).toEqual(["the parameter x was 5 in the copy, and is 2 here"]);
  });
});

describe.each(["galileo", "json", "open-psa"])("in %s", (id) => {
  const vote = inFormat(
    id,
    "toplevel T;\n/// Two of them\nT 2of3 A B C;\n/// A pump\n/// @source Sheet 4\nA lambda=1;\nB lambda=2;\nC lambda=3;\n",
  );

  test("a vote keeps its threshold as its inputs go", () => {
    const two = run(vote, (draft) => edit.remove(draft, ["A"]));
    const one = run(two.text, (draft) => edit.remove(draft, ["B"]));
    expect(two.notes).toEqual(["the vote T is now 2 of 2"]);
    expect(one.notes).toEqual(["the vote T still needs 2 failures, and has 1 input"]);
    expect(elementIn(one.text, "T").threshold).toBe(2);
    expect(one.text).not.toMatch(/pump|Sheet/);
  });

  test("deleting the top says how much went, and deleting one event says nothing", () => {
    expect(run(vote, (draft) => edit.remove(draft, ["T"])).notes).toEqual(["deleted T and 3 elements"]);
    const plain = run(vote, (draft) => edit.changeKind(draft, "T", "and"));
    expect(run(plain.text, (draft) => edit.remove(draft, ["C"])).notes).toEqual([]);
  });

  test("descriptions stay with a copy and through a change of kind, and can be edited", () => {
    const notes = { description: "A pump", attributes: [{ key: "source", text: "Sheet 4" }] };
    const copied = run(vote, (draft) => edit.duplicate(draft, ["T"])).text;
    expect([elementIn(copied, "A2"), elementIn(copied, "T2")]).toMatchObject([notes, { description: "Two of them" }]);
    expect(elementIn(run(vote, (draft) => edit.changeKind(draft, "T", "or")).text, "T").description).toBe(
      "Two of them",
    );
    expect(elementIn(run(vote, (draft) => edit.changeKind(draft, "A", "or")).text, "A2")).toMatchObject(notes);

    const described = run(vote, setting("B", "event", notes)).text;
    expect(elementIn(described, "B")).toMatchObject(notes);
    expect(run(described, setting("B", "event", { description: undefined, attributes: undefined })).text).toBe(vote);
  });
});

describe("comments in Galileo", () => {
  const text = `toplevel T;
T or
  G // the gate
  // Often.
  A /* worn */
  B; // the valve
G and C; // one line
A lambda=1; // from the vendor
B lambda=1;
C lambda=1;
`;

  test("go with their inputs, and come back", () => {
    const moved = run(text, (draft) => edit.moveInput(draft, "T", "B", -2)).text;
    expect(moved).toContain("T or\n  B // the valve\n  G // the gate\n  // Often.\n  A /* worn */;\n");
    expect(run(moved, (draft) => edit.moveInput(draft, "T", "B", 2)).text).toBe(text);
  });

  test("follow an input into another gate, without hiding what comes after", () => {
    expect(run(text, moving("B", "T", "G")).text).toContain("A /* worn */;\nG and C B // the valve\n  ; // one line\n");
    expect(run(text, (draft) => edit.wrap(draft, ["B"], "and")).text).toContain("G1 and\n  B; // the valve\n");
  });

  test("are deleted and copied with their elements", () => {
    expect(run(text, (draft) => edit.remove(draft, ["A"])).text).not.toMatch(/Often|worn|vendor/);
    expect(run(text, (draft) => edit.duplicate(draft, ["A"])).text).toContain("A2 lambda=1; // from the vendor\n");
  });
});

describe("Open-PSA", () => {
  const event = (name, parameter) =>
    `<define-basic-event name="${name}"><exponential><parameter name="${parameter}"/><system-mission-time/></exponential></define-basic-event>`;
  const text = `<opsa-mef>
  <define-fault-tree name="F">
    <define-gate name="T">
      <or>
        <basic-event name="A"/> <!-- the pump -->
        <and><basic-event name="B"/><basic-event name="C"/></and>
        <not><basic-event name="C"/></not>
      </or>
    </define-gate>
    <define-gate name="Other"><basic-event name="A"/></define-gate>
    ${event("A", "own")}
    ${event("B", "common")}
    ${event("C", "common")}
    <define-parameter name="own"><float value="0.1"/></define-parameter>
    <define-parameter name="common"><float value="0.2"/></define-parameter>
  </define-fault-tree>
</opsa-mef>
`;

  test("a rate is edited in a parameter of its own, and leaves a shared one with a word", () => {
    expect(run(text, withRate("A", "0.5"))).toMatchObject({
      text: text.replace('"0.1"', '"0.5"'),
      notes: ["changed the parameter own, which only A uses"],
    });
    expect(run(text, withRate("B", "0.5"))).toMatchObject({
      text: text.replace('<parameter name="common"/>', '<float value="0.5"/>'),
      notes: ["detached B from the parameter common, which keeps its value in 1 other place"],
    });
  });

  test("a duplicate follows the same parameter", () => {
    expect(run(text, (draft) => edit.duplicate(draft, ["A"])).text).toContain(event("A2", "own"));
  });

  test("a comment goes with its input", () => {
    for (const gesture of [(draft) => edit.moveInput(draft, "T", "A", 2), (draft) => edit.wrap(draft, ["A"], "and")]) {
      expect(
        run(text, gesture)
          .text.match(/.*<!--.*/g)
          .map((line) => line.trim()),
      ).toEqual(['<basic-event name="A"/> <!-- the pump -->']);
    }
  });

  test("nested formulas, which are named after their place, keep their identity", () => {
    const placed = `${text}<!-- faultline-layout 1 [["T/1",5,6]] -->\n`;
    const swapped = run(placed, (draft) => edit.moveInput(draft, "T", "T/1", 1));
    expect(Object.fromEntries(swapped.fates)).toEqual({ "T/1": "T/2", "T/2": "T/1" });
    expect([elementIn(swapped.text, "T/2").kind, ...readTreeDocument(swapped.text).positions.keys()]).toEqual([
      "and",
      "T/2",
    ]);
  });

  test("a gate that inherits the top is named", () => {
    expect(run(text, (draft) => edit.remove(draft, ["T"])).notes.at(-1)).toMatch(/^the top is now Other/);
  });
});
