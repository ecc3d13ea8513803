import { expect, test } from "vitest";
import { analyzeFaultTree, convertFaultTree } from "../library.ts";
import { readTreeDocument } from "./read.ts";

const through = (text, ...formats) => formats.reduce((source, to) => convertFaultTree(source, { to }).text, text);

test.each([
  ["storm", 1 / 2 + 1],
  ["coral", 1 + 1],
])("a missing dorm still means what %s says after a round trip", (semantics, mttf) => {
  const text = through("toplevel S; S wsp A B; A lambda=1; B lambda=1;", "json", "galileo");
  expect(analyzeFaultTree(text, { semantics }).results[0].value).toBeCloseTo(mttf, 8);
});

test("a static tree keeps its number and its positions through all three formats", () => {
  const start =
    'toplevel T; T 2of3 A B C; A lambda=1/4; B prob=0.5; C shape=2 rate=4;\n// faultline-layout 1 [["A",3,4]]';
  const [a, b, c] = [1 - Math.exp(-2 / 4), 0.5, 1 - Math.exp(-((2 / 4) ** 2))];
  const end = through(start, "json", "open-psa", "galileo");
  expect(analyzeFaultTree(end, { times: [2] }).results[0].value).toBeCloseTo(a * b + a * c + b * c - 2 * a * b * c, 10);
  expect(readTreeDocument(end).positions).toEqual(new Map([["A", { x: 3, y: 4 }]]));
});

test("a decimal keeps every digit", () => {
  const decimal = "0.1234567890123456789012345";
  const json = `{"toplevel": 0, "nodes": [{"data": {"id": 0, "name": "A", "type": "be", "rate": ${decimal}}}]}`;
  expect(through(json, "galileo", "json")).toContain(decimal);
});

test("what the target cannot hold is named, with its line", () => {
  const convert = () => convertFaultTree("toplevel A;\nA ph=[[-1]];", { to: "json" });
  expect(convert).toThrow(
    expect.objectContaining({ diagnostics: [expect.objectContaining({ line: 2, elements: ["A"] })] }),
  );
});

test("lost comments get a warning", () => {
  const warnings = (text) => convertFaultTree(text, { to: "json" }).warnings.map(({ message }) => message);
  expect(warnings('toplevel "a//b"; "a//b" lambda=1;')).toEqual([]);
  expect(warnings("toplevel A; A lambda=1; // worn")).toEqual(["comments are not carried over"]);
});
