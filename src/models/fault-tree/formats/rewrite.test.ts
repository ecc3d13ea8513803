import { describe, expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { applyEdits, invertEdits } from "../../../core/source/edits.ts";
import { runCount } from "../../../core/testing/fuzzing.ts";
import { parseValue } from "../model/values/index.ts";
import { readTreeDocument } from "./read.ts";
import { FORMATS } from "./registry.ts";
import { rewriteTree } from "./rewrite.ts";
import { essence, randomChange } from "./testing/random-draft.ts";

const RUNS = runCount(15);

const GALILEO = `// A pump.
toplevel Top;
Top  AND  A /* first */ "B";  // the top
A Lambda = 1 cov=0 dorm=0.5;
"B" lambda=2;
`;

const JSON_TREE = `{
  "toplevel": 0,
  "nodes": [
    { "data": { "id": 0, "name": "Top", "type": "and", "children": ["1"], "colour": "red" } },
    { "data": { "id": 1, "name": "A", "type": "be", "rate": 0.5, "repair": "0.0" }, "position": { "x": 1.5, "y": 2 } }
  ]
}`;

function edited(text, change, options) {
  const source = readTreeDocument(text);
  return applyEdits(text, rewriteTree(source, change(source.draft), options));
}

const changing = (name, fields) => (draft) => ({
  ...draft,
  elements: draft.elements.map((element) => (element.name === name ? { ...element, ...fields } : element)),
});
const rate = (text) => ({ lifetime: { kind: "exponential", rate: parseValue(text) } });

describe("an edit touches only its own words", () => {
  test.each([
    ["a rate", changing("A", rate("3*x")), "Lambda = 1", "Lambda = 3*x"],
    [
      "a lifetime",
      changing("A", { lifetime: { kind: "probability", probability: parseValue("1") } }),
      "Lambda = 1",
      "prob=1",
    ],
    ["no dormancy", changing("A", { dormancy: undefined }), " dorm=0.5", ""],
    ["a new dormancy", changing("B", { dormancy: parseValue("0") }), "lambda=2", "lambda=2 dorm=0"],
    ["a kind", changing("Top", { kind: "vote", threshold: 2 }), "AND", "2of2"],
    ["a new input", changing("Top", { inputs: ["A", "C", "B"] }), "*/", "*/ C"],
    ["one input fewer", changing("Top", { inputs: ["A"] }), ' "B";  //', ";  //"],
    ["a deletion", (draft) => ({ ...draft, elements: draft.elements.slice(0, 2) }), '"B" lambda=2;\n', ""],
    [
      "a new element",
      (draft) => ({
        ...draft,
        elements: draft.elements.toSpliced(1, 0, { role: "gate", name: "G", kind: "or", inputs: [] }),
      }),
      "// the top\n",
      "// the top\nG or;\n",
    ],
  ])("in Galileo: %s", (_, change, before, after) => {
    expect(edited(GALILEO, change)).toBe(GALILEO.replace(before, after));
  });

  test.each([
    ["a rate", changing("A", rate("0.25")), "0.5", "0.25"],
    ["a kind", changing("Top", { kind: "vote", threshold: 1 }), /"and"(.*"red")/, '"vot"$1, "voting": 1'],
  ])("in JSON: %s", (_, change, before, after) => {
    expect(edited(JSON_TREE, change)).toBe(JSON_TREE.replace(before, after));
  });

  test("a certain failure becomes an impossible one, however it was spelt", () => {
    const text = JSON_TREE.replace('"rate": 0.5', '"distribution": "probability", "prob": 1');
    const lifetime = { kind: "probability", probability: parseValue("0") };
    expect(readTreeDocument(edited(text, changing("A", { lifetime }))).draft.elements[1].lifetime).toEqual(lifetime);
  });

  test("a renamed element keeps its place and its position", () => {
    const rename = (draft) => changing("Top", { inputs: ["Z z"] })(changing("A", { name: "Z z" })(draft));
    const renamed = new Map([["A", "Z z"]]);
    expect(edited(JSON_TREE, rename, { renamed })).toBe(JSON_TREE.replace('"A"', '"Z z"'));
    const text = 'Top or A; A lambda=1; // worn\n// faultline-layout 1 [["A",1,2]]\n';
    expect(edited(text, rename, { renamed })).toBe(
      'Top or "Z z"; "Z z" lambda=1; // worn\n// faultline-layout 1 [["Z z",1,2]]\n',
    );
  });
});

test.each([
  [GALILEO, changing("B", { name: 'a"b' }), /Galileo cannot hold .* quote/],
  [GALILEO, changing("Top", { kind: "nand" }), /no nand gates/],
  [GALILEO, changing("B", { name: "A" }), /already an element called "A"/],
  [JSON_TREE, changing("Top", { role: "link", kind: "inhibit" }), /no inhibit/],
  [`${GALILEO}C lamb`, (draft) => draft, /syntax error/],
])("an edit that would lose something is refused (%#)", (text, change, message) => {
  expect(() => edited(text, change)).toThrow(message);
});

test.each([
  ["an empty text", ""],
  ["tidy Galileo", GALILEO],
  ["cramped Galileo", 'Param or"A"B"C"\n  A // again\n  B\n;"A"lambda=1;B ph=[ [-1] ]\n dorm=1\n;toplevel"A";//end'],
  ["tidy JSON", JSON_TREE],
  ["cramped JSON", '{"parameters":{},"nodes":[{"data":{"id":"0","type":"compound"}}]}'],
])("random changes to %s read back as wanted, and undo gives back the bytes", (_, start) => {
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed);
    let source = readTreeDocument(start);
    for (let step = 0; step < 30; step++) {
      const { wanted, ...options } = randomChange(random, source.draft);
      if (FORMATS[source.format].obstacles(wanted).length > 0) continue;
      const edits = rewriteTree(source, wanted, options);
      const next = readTreeDocument(applyEdits(source.text, edits));
      const story = `seed ${seed}:\n${source.text}\nbecame\n${next.text}`;
      expect(
        next.diagnostics.filter(({ severity }) => severity === "error"),
        story,
      ).toEqual([]);
      expect(essence(next.draft), story).toEqual(essence(wanted));
      if (options.positions) expect(next.positions, story).toEqual(options.positions);
      expect(applyEdits(next.text, invertEdits(source.text, edits))).toBe(source.text);
      expect(rewriteTree(next, next.draft), story).toEqual([]);
      source = next;
    }
    const format = FORMATS[source.format];
    const rewritten = format.read(format.write(source.draft, source.positions));
    expect(essence(rewritten.draft)).toEqual(essence(source.draft));
  }
});
