import { describe, expect, test } from "vitest";
import { analyzeFaultTree, convertFaultTree, synthesizeFaultTree } from "../library.ts";
import { readTreeDocument } from "./read.ts";
import { FORMATS } from "./registry.ts";

const through = (text, ...formats) => formats.reduce((source, to) => convertFaultTree(source, { to }).text, text);
const notesIn = (text) =>
  Object.fromEntries(
    readTreeDocument(text).draft.elements.map(({ name, description, attributes }) => [
      name,
      { description, attributes },
    ]),
  );

describe("notes", () => {
  const TEXT = `toplevel T;
/// No water <reaches>
// a plain comment
  /// the jacket & "pipe"
T or A B; /// this does not start its line
//// a rule
A lambda=1;
///  @home it sticks
/// @source Sheet 12
/// @undeveloped
B lambda=2;
`;
  const NOTES = {
    T: { description: 'No water <reaches> the jacket & "pipe"' },
    A: {},
    B: {
      description: "@home it sticks",
      attributes: [
        { key: "source", text: "Sheet 12" },
        { key: "undeveloped", text: "" },
      ],
    },
  };

  test.each([[[]], [["json"]], [["open-psa"]], [["json", "open-psa", "galileo"]], [["open-psa", "json", "galileo"]]])(
    "come through %j",
    (formats) => {
      expect(notesIn(through(TEXT, ...formats))).toEqual(NOTES);
      expect(notesIn(through(TEXT.replaceAll("\n", "\r\n"), ...formats))).toEqual(NOTES);
    },
  );

  test("a line break in a description cannot end its comment", () => {
    const data = { id: 0, name: "A", type: "be", rate: 1, description: "worn\nB lambda=1;" };
    const text = through(JSON.stringify({ toplevel: 0, nodes: [{ data }] }), "galileo");
    expect(notesIn(text)).toEqual({ A: { description: "worn B lambda=1;" } });
  });

  test("a result about an element has its description", () => {
    const { results } = analyzeFaultTree(TEXT, { measures: ["birnbaum"], times: [1] });
    expect(results.map(({ description }) => description)).toEqual([undefined, "@home it sticks"]);
  });
});

test.each(["csp", "hsp", "spare", "wsp", "pand<=", "por<", "pand-incl", "vot2", "2of2"])(
  "%s keeps its spelling",
  (word) => {
    const { draft } = readTreeDocument(`T ${word} A B;`);
    expect(FORMATS.galileo.write(draft, new Map())).toBe(`"T" ${word} "A" "B";\n`);
    const changed = { ...draft, elements: [{ ...draft.elements[0], kind: "and", exclusive: false }] };
    expect(FORMATS.galileo.write(changed, new Map())).toBe('"T" and "A" "B";\n');
  },
);

describe("a parameter with a value", () => {
  const tree = (declaration, name = "x") => `${declaration} toplevel A; A lambda=2*${name};`;
  const mttf = (text, query) => analyzeFaultTree(text, query).results[0];

  test.each(["param x = 4;", "param x=4;", "param x= 8/2;", 'PARAM "x" =2 * 2;'])("is read from %s", (declaration) => {
    expect(mttf(tree(declaration)).value).toBeCloseTo(1 / 8, 12);
  });

  test.each(["rate", "lambda", "pdep", "or", "constructor", "__proto__"])("may be called %s", (name) => {
    const text = tree(`param ${name} = 4;`, name);
    expect(mttf(text).value).toBeCloseTo(1 / 8, 12);
    expect(mttf(through(text, "json", "galileo")).value).toBeCloseTo(1 / 8, 12);
  });

  test("leaves an event called param what it was", () => {
    expect(mttf("toplevel param; param lambda = 4;").value).toBeCloseTo(1 / 4, 12);
  });

  test("can be overridden, left open, varied and differentiated by", () => {
    const text = tree("param x = 4;");
    expect(mttf(text, { constants: { x: 5 } }).value).toBeCloseTo(1 / 10, 12);
    expect(mttf(text, { open: ["x"] }).function).toBe("(1)/(2*x)");
    expect(mttf(text, { derivatives: ["x"] }).derivatives.x.value).toBeCloseTo(-1 / 32, 12);
    expect(synthesizeFaultTree(text, { ranges: { x: [1, 2] }, maximize: "mttf" }).results[0].value).toBeCloseTo(0.5, 9);
    expect(() => mttf(text, { open: ["y"] })).toThrow(/unknown parameter "y"/);
  });

  test.each([
    ["param x = ;", /no value/],
    ["param x = 1/0;", /"x".*division by zero/],
    ["param y; param x = y;", /must be a number/],
    ["param x = -1;", /rate of "A" is -2/],
  ])("refuses %s", (declaration, message) => expect(() => mttf(tree(declaration))).toThrow(message));
});
