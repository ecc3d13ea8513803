import { expect, test } from "vitest";
import { applyEdits } from "../../../core/source/edits.ts";
import { readTreeDocument } from "../formats/read.ts";
import { parseValue } from "../model/values/index.ts";
import { applyGesture, duplicate, editElement, findElement } from "./index.ts";

const duplicated = (text, name) =>
  applyEdits(text, applyGesture(text, (draft) => duplicate(draft, [name]), "storm").edits);

test("a copy in Galileo has the keys that are read and ignored", () => {
  expect(duplicated("toplevel T;\nT or A;\nA lambda=1 COV=0.5 dorm=0 repl=1;\n", "A")).toContain(
    "\nA2 lambda=1 dorm=0 COV=0.5 repl=1;\n",
  );
});

test("a copy in JSON has the keys that only other tools know, and a place of its own", () => {
  const nodes = [
    { data: { id: "0", name: "T", type: "or", children: ["1"] } },
    {
      data: { id: "1", name: "G", type: "and", children: ["2"], label: "Gate" },
      classes: "and",
      position: { x: 1, y: 2 },
    },
    { data: { id: "2", name: "A", type: "be", rate: "1", dorm: "1", vendor: { part: 7 } }, group: "nodes" },
  ];
  const after = JSON.parse(duplicated(JSON.stringify({ toplevel: "0", nodes }, null, 2), "G")).nodes;
  expect(after.slice(1)).toEqual([
    ...nodes.slice(1),
    { data: { ...nodes[1].data, id: "3", name: "G2", children: ["4"] }, classes: "and" },
    { data: { ...nodes[2].data, id: "4", name: "A2" }, group: "nodes" },
  ]);
});

test.each([
  ['role="private"', ""],
  ["", 'role="private"'],
])("the copy of a private gate is private too (component %s, gate %s)", (outer, inner) => {
  const text = `<opsa-mef>
  <define-fault-tree name="F">
    <define-gate name="T"><or><gate name="F.C.G"/><basic-event name="B"/></or></define-gate>
    <define-component name="C" ${outer}>
      <define-gate name="G" ${inner}><and><basic-event name="A"/><not><basic-event name="B"/></not></and></define-gate>
      <define-basic-event name="A" ${inner}><float value="0.1"/></define-basic-event>
    </define-component>
    <define-basic-event name="B"><float value="0.2"/></define-basic-event>
  </define-fault-tree>
</opsa-mef>`;
  const after = duplicated(text, "C.G");
  const { draft, diagnostics } = readTreeDocument(after);
  expect(diagnostics).toEqual([]);
  expect(after.split("</define-component>")[0]).toContain(`<define-gate name="G2"${inner && ` ${inner}`}>`);
  expect(findElement(draft, "T").inputs).toEqual(["C.G", "C.G2", "B"]);
  expect(findElement(draft, "C.G2").inputs).toEqual(["C.A2", "C.G2/1"]);
});

test("a rate that takes the place of a probability says so", () => {
  const lifetime = { kind: "exponential", rate: parseValue("2") };
  const gesture = (draft) => editElement(draft, { name: "A", role: "event" }, (event) => ({ ...event, lifetime }));
  expect(applyGesture("toplevel A; A prob=0.01;", gesture, "storm").notes).toEqual([
    "A now has a rate, in place of the probability 0.01",
  ]);
});
