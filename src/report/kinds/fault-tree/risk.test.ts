import { expect, test } from "vitest";
import { createContext } from "../../../core/runtime/context.ts";
import { report } from "./report.ts";

const TEXT = `param s ~ uniform(0,0.02);
initiator I T frequency=0.5;
eventtree T X Y;
sequence Ok T !X consequence=none;
sequence Saved T X !Y consequence=none;
sequence Melt T X Y consequence=damage;
X or A S; Y or B S; A prob=0.1; B prob=0.2; S prob=s;
`;
const rowsOf = ({ sections }, title) =>
  sections.find((section) => section.title === title).blocks.flatMap(({ rows = [] }) => rows);

test("a model of only event trees gets its sequences, their cuts and their ranges", () => {
  const content = report({ text: TEXT }, createContext());
  expect(content.headline).toEqual([
    { label: "Frequency of damage", value: "0.0149", note: expect.stringMatching(/at their mean/) },
  ]);
  expect(JSON.stringify(content.sections).match(/no top|"gap"|for this case/)?.[0]).toBeUndefined();
  expect(rowsOf(content, "Event trees")).toEqual(
    expect.arrayContaining([
      ["I", "Melt", "damage", "0.0298", "0.0149"],
      ["A, B", "0.02"],
      ["S", "0.01"],
    ]),
  );
  const [[, range], [parameter, , share]] = rowsOf(content, "Uncertainty");
  const expected = [0.001, 0.019].map((s) => expect.closeTo(0.5 * (0.02 + 0.98 * s), 3));
  expect([range.split(" to ").map(Number), parameter, share]).toEqual([expected, "s", "100%"]);
});

test("a requirement gets its chance of holding", () => {
  const text = "//! require unreliability<0.015\nparam s ~ uniform(0,0.02); toplevel S; S prob=s;";
  const [, chance] = rowsOf(report({ text }, createContext()), "Uncertainty")[1];
  expect(chance).toMatch(/^in 7[3-6][.\d]*% of 2,000 samples$/);
});
