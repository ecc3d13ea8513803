import { expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { applyEdits } from "../../../core/source/edits.ts";
import { applyGesture } from "../editing/apply-gesture.ts";
import { setParameters } from "../editing/make-parameter.ts";
import { parseXml } from "../formats/open-psa/parse-xml.ts";
import { scanPlainXml } from "../formats/open-psa/scan-xml.ts";
import { readTreeDocument } from "../formats/read.ts";
import { rewriteTree } from "../formats/rewrite.ts";
import { analyzeFaultTree } from "../library.ts";
import { parseValue } from "../model/values/index.ts";
import { editsByFile, joinFiles } from "./index.ts";

const include = (href) => `<xi:include href="${href}" xpointer="xpointer(/opsa-mef/*)"/>`;
const main = (href) => `<opsa-mef>
  <define-initiating-event name="I" event-tree="E"/>
  <define-event-tree name="E">
    <define-sequence name="S"/>
    <initial-state><collect-formula><event name='T'/></collect-formula><sequence name="S"/></initial-state>
  </define-event-tree>
  <define-fault-tree name="F"><define-gate name="T"><or><event name="A"/><event name="B"/><constant value="false"/></or></define-gate></define-fault-tree>
  ${include(href)}
</opsa-mef>`;
const DATA = `<opsa-mef>
  <define-CCF-group name="T" model="beta-factor">
    <label>Both pumps</label>
    <members><basic-event name="A"/><basic-event name="B"/></members>
    <distribution><parameter name="p"/></distribution><factor><float value="0.5"/></factor>
  </define-CCF-group>
  <model-data><define-parameter name="p"><float value="0.2"/></define-parameter></model-data>
</opsa-mef>`;
const files = { "m/main.xml": main("parts/data.xml"), "m/parts/data.xml": DATA };

test("files are one model, and an error names its own", () => {
  const { results } = analyzeFaultTree({ files }, { measures: ["sequences", "cut-sets"] });
  expect(results[0].value).toBeCloseTo(1 - 0.9 ** 3);
  expect(results[1].sets).toEqual([["A"], ["B"], ["T[A B]"]]);
  expect(() => analyzeFaultTree({ files: { ...files, "m/parts/data.xml": DATA.replace("0.2", "x") } })).toThrow(
    expect.objectContaining({ diagnostics: [expect.objectContaining({ file: "m/parts/data.xml", line: 7 })] }),
  );
});

test.each([
  "../data.xml",
  "parts/../../data.xml",
  "%2e%2e/data.xml",
  "..\\data.xml",
  "/data.xml",
  "file:data.xml",
  "link/data.xml",
])("%s is outside, and is never asked for", (href) => {
  const asked = [];
  const supply = { read: (path) => void asked.push(path), resolve: (path) => path.replace("m/link", "elsewhere") };
  expect(() => joinFiles([{ name: "m/main.xml", text: main(href) }], supply)).toThrow(/outside/);
  expect(asked).toEqual([]);
});

test("a missing file is named, and includes that double at each step are refused", () => {
  expect(() => analyzeFaultTree({ files: { "main.xml": main("pumps.xml") } })).toThrow(/"pumps.xml" is missing/);
  const doubling = Array.from({ length: 40 }, (_, i) => [
    `${i}.xml`,
    `<opsa-mef>${i < 39 ? include(`${i + 1}.xml`).repeat(2) : ""}</opsa-mef>`,
  ]);
  expect(() => analyzeFaultTree({ files: Object.fromEntries(doubling) })).toThrow(/size limit/);
});

test("each edit lands in its own file, and renames reach event trees and groups", () => {
  const model = joinFiles(Object.entries(files).map(([name, text]) => ({ name, text })));
  const source = readTreeDocument(model.text);
  const renamed = new Map([
    ["T", "Top"],
    ["A", "A1"],
  ]);
  const rename = (name) => renamed.get(name) ?? name;
  const elements = source.draft.elements.map((one) => ({
    ...one,
    name: rename(one.name),
    ...(one.inputs && { inputs: one.inputs.map(rename) }),
  }));
  const wanted = { ...source.draft, top: "Top", elements, defaults: { p: parseValue("0.4") } };
  const edits = editsByFile(rewriteTree(source, wanted, { renamed }), model);
  expect(Object.entries(files).map(([name, text]) => applyEdits(text, edits.get(name)))).toEqual([
    files["m/main.xml"].replace("'T'", "'Top'").replace('"T"', '"Top"').replace('"A"', '"A1"'),
    DATA.replace('"A"', '"A1"').replace("0.2", "0.4"),
  ]);
});

test("an event tree in Galileo follows a rename, and keeps its other lines", () => {
  const text = "initiator I T;\neventtree T A;\nsequence  Ok T !A; // fine\nsequence  Bad T A;\nA prob=0.1;\n";
  const source = readTreeDocument(text);
  const wanted = { ...source.draft, elements: [{ ...source.draft.elements[0], name: "B" }] };
  const edits = rewriteTree(source, wanted, { renamed: new Map([["A", "B"]]) });
  expect(applyEdits(text, edits)).toBe(text.replace("T A;", "T A=B;").replace("A prob", "B prob"));
});

test("a slider moves the mean of a law, and tells of one that it replaces", () => {
  const text = "param x ~ lognormal(1e-3,3);\nparam y ~ beta(1,9);\ntoplevel A;\nA prob=x*y;\n";
  const { edits, notes } = applyGesture(text, (draft) => setParameters(draft, { x: 0.002, y: 0.5 }), "storm");
  expect(applyEdits(text, edits)).toBe(text.replace("1e-3", "0.002").replace("~ beta(1,9)", "= 0.5"));
  expect(notes).toEqual(["y is now a plain number, in place of beta(1,9)"]);
});

test("the quick scanner agrees with the full parser wherever it answers", () => {
  const random = new Random(1);
  let answered = 0;
  for (let round = 0; round < 1500; round++) {
    const at = random.below(DATA.length);
    const text = DATA.slice(0, at) + random.pick([..." \n\r<>/\"'=&xé\u00a0", ""]) + DATA.slice(at + random.below(2));
    const scanned = scanPlainXml(text);
    if (scanned) expect(scanned, text).toEqual(parseXml(text, false).root);
    answered += Number(scanned !== undefined);
  }
  expect(answered).toBeGreaterThan(300);
});
