import { expect, test } from "vitest";
import { readTreeDocument } from "../formats/index.ts";
import { spellOut } from "../transform/subsystems.ts";
import { pasteRows } from "./paste-rows.ts";
import { readSheet } from "./sheet.ts";

const { draft } = readTreeDocument(
  '//! unit hour\nparam x; toplevel T; T or A "B, 2" E; A lambda=1; "B, 2" prob=0.1; E lambda=1 phases=2;',
);
const RATES = { names: ["A", "B, 2", "E"], columns: ["rate", "probability"] };

async function pasted(text, target?) {
  const { changes, problems } = pasteRows(draft, await readSheet(text, draft, target));
  return [...changes.map(({ name, column, after }) => `${name} ${column}=${after}`), ...problems];
}

test.each([
  "Event,Failure rate (1/h)\nA,2e-6",
  "\ufeffPumps, rev. B;;\r\n\r\nNo;Tag;Failure rate [1/h];Owner\r\n1;A;0,000002;x, y\r\n;;\r\n",
  "sep=;\nname;FIT\na;2 000",
  "ID\tλ (10⁻⁶/h)\nA\t2",
  "name,Failure rate per million hours\nA,2",
  'name,MTTF (h)\nA,"500,000.0"',
  "name;MTTF (years)\nA;57,0776255707763",
  "name,failure_rate_per_year\nA,0.01752",
  "Rate (FIT)\n2000",
  "name,rate\n,[FIT]\nA,2000",
  "name,rate（FIT）\nA,2000",
  "2,0E-06\r\n",
  "A\t2000 FIT",
])("%j sets one rate", async (text) => {
  expect(await pasted(text, RATES)).toEqual(["A rate=2000 FIT"]);
});

test("percentages, notes and blank rows keep their meaning and place", async () => {
  expect(await pasted('name,Probability (%),Source\n"B, 2",5,"Sheet\n12"')).toEqual([
    "B, 2 probability=0.05",
    "B, 2 @source=Sheet 12",
  ]);
  expect(await pasted("2*x\n\n3\n", RATES)).toEqual(["A rate=2*x", "E rate=3/h"]);
  expect(await pasted("Sticks, or leaks", { ...RATES, columns: ["description"] })).toEqual([
    "A description=Sticks, or leaks",
  ]);
  expect(await pasted('A,0.5\n"B, 2",0.2')).toEqual([]);
});

test.each([
  ["A\t1,234", /Row 1, A: the comma/],
  ["name;rate\nA;1.234\nE;1,0", /Row 2, A: the point/],
  ["A\t5%", /not a rate/],
  ["A\t1\nA\t2", /also in row 2/],
  ["A\tn\\a", /is not a number/],
  ["A\t1/2/2024", /is not a number/],
  ["A\t-1", /0 or more/],
  ["name,rate\nA,0,5", /in no column/],
  ["T\t1", /is a gate/],
  ["name\trate\tprob\nA\t1\t1", /two kinds of lifetime/],
  ["name\trate\tMTBF\nA\t1\t1", /two columns/],
  ["name\trate (per demand)\nA\t1", /unknown unit "demand"/],
  ["name\tprobability (1/h)\nA\t1", /has none/],
  ["name\tMTTF\nE\t5", /phases/],
  ["\n\n\n4", /Row 4: there is no event/],
])("leaves out %j", async (text, message) => {
  expect((await pasted(text, RATES))[0]).toMatch(message);
});

test("the preview lists the other copies of a subsystem's event, where they change too", async () => {
  const text = "toplevel T; T and L R; L use S; R use S; subsystem S; O or A B; A lambda=1; B lambda=2; end;";
  const copies = spellOut(readTreeDocument(text).draft).draft;
  const { changes, unnamed } = pasteRows(copies, await readSheet("name,rate,probability\nL.A,5,\nL.B,,0.1", copies));
  expect(changes.filter(({ after }) => after).map(({ name, after }) => `${name} ${after}`)).toEqual([
    "L.A 5",
    "L.B 0.1",
    "R.B 0.1",
  ]);
  expect(unnamed).toEqual(["R.B"]);
});
