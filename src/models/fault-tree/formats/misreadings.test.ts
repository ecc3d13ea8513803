import { describe, expect, test } from "vitest";
import { analyzeFaultTree } from "../library.ts";
import { readTreeDocument } from "./read.ts";

const answer = (text, query = {}) => analyzeFaultTree(text, { measures: ["unreliability"], times: [1], ...query });
const value = (text) => answer(text).results[0].value;
const warnings = (text) =>
  answer(text)
    .warnings.map(({ message }) => message)
    .join("\n");

const event = (name, p, role = "") =>
  `<define-basic-event name="${name}" ${role}><float value="${p}"/></define-basic-event>`;
const gate = (name, input) => `<define-gate name="${name}"><event name="${input}"/></define-gate>`;
const tree = (name, ...content) => `<define-fault-tree name="${name}">${content.join("")}</define-fault-tree>`;
const part = (name, role, ...content) =>
  `<define-component name="${name}" ${role}>${content.join("")}</define-component>`;
const model = (...content) => `<opsa-mef>${content.join("\n")}</opsa-mef>`;
const data = (...content) => `<model-data>${content.join("")}</model-data>`;
const PRIVATE = 'role="private"';

describe("a name in Open-PSA", () => {
  const twoTrees = (reference, role) =>
    model(
      tree("N", gate("T", reference), part("C", role, event("P", 0.1))),
      tree("S", part("C", PRIVATE, event("P", 0.2))),
    );
  const nested = (...outermost) =>
    model(tree("F", gate("T", "U.G"), event("P", 0.5, PRIVATE), part("U", "", gate("G", "P"))), data(...outermost));

  test.each([
    ["a path from the present scope", twoTrees("C.P", PRIVATE), 0.1],
    ["a whole path", twoTrees("S.C.P", PRIVATE), 0.2],
    ["a whole path to a public event", twoTrees("N.C.P", ""), 0.1],
    ["a path to a public event that a private one shares", twoTrees("C.P", ""), 0.1],
    ["a public event before a private one further out", nested(event("P", 0.3)), 0.3],
    ["that private one, if there is no other", nested(), 0.5],
    ["the same with blanks around it", model(tree("F", gate("T", " P\n"), event("P ", 0.4))), 0.4],
  ])("means %s", (_, text, expected) => expect(value(text)).toBeCloseTo(expected, 12));

  test("never means an event of another tree than its path names", () => {
    expect(() => value(model(tree("F", gate("T", "G.P"), event("P", 0.1)), tree("G", event("Z", 0.5))))).toThrow(
      /"G\.P"/,
    );
  });
});

describe("Open-PSA as it is written", () => {
  const withA = (expression, ...more) =>
    model(tree("F", gate("T", "A"), `<define-basic-event name="A">${expression}</define-basic-event>`, ...more));
  const rate = (unit) => `<define-parameter name="l" unit="${unit}"><float value="0.01"/></define-parameter>`;
  const ageing = (time = "", use = "") =>
    `<exponential><parameter name="l" ${use}/><system-mission-time ${time}/></exponential>`;

  test("may have XFTA's root, a late declaration, dashes in a comment and a bare & in a label", () => {
    const text = `\n<?xml version="1.0"?><!-- a -- b -->${withA('<label>😀 R&D &lt; x > y</label><float value="0.1"/>').replaceAll("opsa-mef", "open-psa")}`;
    const { draft, names } = readTreeDocument(text);
    expect(value(text)).toBeCloseTo(0.1, 12);
    expect(draft.elements[1].description).toBe("😀 R&D < x > y");
    expect(names.map(({ range }) => text.slice(range.start, range.end))).toEqual(['"T"', '"A"', '"A"']);
  });

  test.each([
    ["1", 1],
    ["true", 1],
    ["0", 0],
    [" false ", 0],
  ])("has a house event %j, of no importance", (constant, birnbaum) => {
    const top = '<define-gate name="T"><and><event name="A"/><event name="H"/></and></define-gate>';
    const text = model(
      tree(
        "F",
        top,
        event("A", 0.1),
        `<define-house-event name="H"><constant value="${constant}"/></define-house-event>`,
      ),
    );
    expect(answer(text, { measures: ["birnbaum"] }).results).toMatchObject([{ element: "A", value: birnbaum }]);
  });

  test.each([
    [withA(ageing(), rate("years-1")), /"l" is in years-1.*hours/],
    [withA(ageing(), rate("fit")), /"l" is in fit/],
    [withA(ageing('unit="years"'), rate("hours-1")), /hours-1.*years/],
    [withA(ageing("", 'unit="years-1"'), rate("hours-1")), /takes it as years-1/],
    [withA(ageing(), rate("hours-1")), /^$/],
    [withA(ageing('unit="years"'), rate("years-1")), /^$/],
    [
      withA('<uniform-deviate><float value="0"/><float value="1"/></uniform-deviate>'),
      /<uniform-deviate> in "A".*mean/,
    ],
  ])("gets a warning where a unit or a deviate could mislead: %#", (text, warning) =>
    expect(warnings(text)).toMatch(warning),
  );
});

describe("Galileo", () => {
  const EVENTS = "A prob=0.5; B prob=0.5; C prob=0.5;";

  test.each(["2 of 3", "2of 3", "2 OF3"])("reads %s as a vote", (keyword) => {
    expect(value(`toplevel T; T ${keyword} A B C; ${EVENTS}`)).toBeCloseTo(0.5, 12);
  });

  test.each([
    ["fdep", /"L".*dropped.*"T".*trigger/],
    ["pdep=0.5", /"L".*dropped/],
    ["seq", /"L".*dropped.*pand/],
    ["mutex", /"L".*dropped/],
    ["inhibit", /"L".*dropped.*write and/],
  ])("warns of a %s under a gate", (keyword, warning) => {
    expect(warnings(`toplevel T; T or L C; L ${keyword} A B; ${EVENTS}`)).toMatch(warning);
  });

  test.each([
    ["cov=banana", true],
    ["cov=2", true],
    ["cov=0,5", true],
    ["cov=0.5", false],
    ["cov=1-c", false],
  ])("checks the ignored %s", (setting, isSlip) =>
    expect(warnings(`toplevel A; A lambda=1 ${setting}; param c = 0;`).includes(`${setting} is no`)).toBe(isSlip),
  );

  test("refuses 2^3^2, which tools read in two ways", () => {
    const { draft, diagnostics } = readTreeDocument("toplevel A; A lambda=2^3^2;");
    expect(draft.elements).toEqual([]);
    expect(diagnostics[0].message).toMatch(/parenthes/);
  });
});

test("JSON may have the numbers that people write", () => {
  expect(
    value('{"toplevel": 0, "nodes": [{"data": {"id": 0, "name": "a .5\t", "type": "be", "rate": .5, "dorm": 1.}}]}'),
  ).toBeCloseTo(-Math.expm1(-0.5), 12);
});
