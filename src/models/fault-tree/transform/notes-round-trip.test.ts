import { expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { applyEdits } from "../../../core/source/edits.ts";
import { applyGesture, changeKind, setAbout } from "../editing/index.ts";
import { FORMATS, readSource } from "../formats/index.ts";
import { analyzeFaultTree, convertFaultTree, diffFaultTrees } from "../library.ts";
import { houseEvent, parseValue, type TreeDraft } from "../model/index.ts";

const WORDS = [
  "valve",
  "<V-12>",
  "a&b",
  '"x"',
  "it's",
  "@home",
  "//",
  "/*",
  "*/",
  "///",
  "//!",
  ";",
  "]]>",
  "-->",
  "\\n",
  "é",
  "泵",
  "😀",
  "&amp;",
  "5%",
];
const TARGETS = ["galileo", "json", "open-psa"] as const;

function randomDraft(random: Random): TreeDraft {
  const below = (count) => Math.floor(random.next() * count);
  const prose = () => Array.from({ length: 1 + below(5) }, () => WORDS[below(WORDS.length)]).join(" ");
  const notes = () => {
    const attributes = ["source", "undeveloped", "FMEA-id"]
      .filter(() => below(3) === 0)
      .map((key) => ({ key, text: key === "undeveloped" ? "" : prose() }));
    return { ...(below(4) > 0 && { description: prose() }), ...(attributes.length > 0 && { attributes }) };
  };
  const events = ["A", "B", "C"].map(
    (name) =>
      ({
        role: "event",
        name,
        lifetime: { kind: "exponential", rate: parseValue(`${1 + below(9)}e-4`) },
        ...notes(),
      }) as const,
  );
  return {
    top: "T",
    parameters: [],
    elements: [
      { role: "gate", kind: "or", name: "T", inputs: ["G", "C"], ...notes() },
      { role: "gate", kind: "and", name: "G", inputs: ["A", "B", "H"], ...notes() },
      ...events,
      houseEvent({ name: "H", ...notes() }, below(2) === 0),
    ],
    about: {
      title: prose(),
      revision: prose(),
      unit: "hour",
      mission: below(9000),
      requirements: ["mttf>1", "unreliability <= 1e-3"],
      others: [{ key: "author", text: prose() }],
    },
  };
}

function notesIn(text) {
  const { about, elements } = typeof text === "string" ? readSource(text).draft : (text as TreeDraft);
  return {
    about,
    elements: elements.map((one) => [one.name, one.description, one.attributes, one.role === "event" && one.house]),
  };
}

test("any way through the formats keeps descriptions, attributes, switches and the model's notes", () => {
  for (let seed = 1; seed <= 60; seed++) {
    const random = new Random(seed);
    const draft = randomDraft(random);
    const first = FORMATS.galileo.write(draft, new Map());
    let text = first;
    for (let step = 0; step < 5; step++) {
      text = convertFaultTree(text, { to: TARGETS[Math.floor(random.next() * 3)] }).text;
      expect(notesIn(text), text).toEqual(notesIn(draft));
    }
    expect(diffFaultTrees(first, text).changes).toEqual([]);
  }
});

test.each(TARGETS)("in %s, edits to the model's notes and to switches read back as wanted", (to) => {
  let text = convertFaultTree("toplevel T; T or A B; A lambda=1; B lambda=2;", { to }).text;
  for (let seed = 1; seed <= 40; seed++) {
    const random = new Random(seed);
    const fields = Object.entries(randomDraft(random).about ?? {}).map(([key, value]) => [
      key,
      key === "unit" || random.next() < 0.5 ? value : undefined,
    ]);
    const about = Object.fromEntries(fields);
    const kind = seed % 2 === 0 ? "event" : "house";
    text = applyEdits(
      text,
      applyGesture(text, (draft) => changeKind(setAbout(draft, about).draft, "A", kind), "storm").edits,
    );
    const { draft, diagnostics } = readSource(text);
    expect([draft.about, diagnostics], text).toEqual([about, []]);
    expect(draft.elements.some((one) => one.role === "event" && one.house)).toBe(kind === "house");
  }
});

test("a tree in years goes to Open-PSA in hours, with its mission and its requirements", () => {
  const years =
    "//! unit year\n//! mission 2\n//! require mttf>0.5\ntoplevel T; T or A W; A lambda=0.25; W shape=2 rate=4;";
  const { text, warnings } = convertFaultTree(years, { to: "open-psa" });
  expect(warnings.map(({ message }) => message).join()).toMatch(/converted from years/);
  expect(readSource(text).draft.about).toEqual({ unit: "hour", mission: 17520, requirements: ["mttf>4380"] });
  expect(analyzeFaultTree(text, { measures: ["reliability"] }).results[0].value).toBeCloseTo(Math.exp(-0.75), 12);
});

test("a note that does not fit its key stays a comment, and the command's question goes before the file's", () => {
  const text =
    "//! unit fortnight\n//! mission 1y\n//! mission 2\n//! require mtf>1\n//! require mttf>5\n//!! rule\ntoplevel A; A lambda=1;";
  const { results, warnings, unit } = analyzeFaultTree(text);
  expect([unit, warnings.map(({ line }) => line)]).toEqual([undefined, [1, 2, 4]]);
  expect(results).toMatchObject([{ measure: "mttf", met: false }]);
  const asked = analyzeFaultTree(text, { measures: ["reliability", "unavailability"] }).results;
  expect(asked.map(({ time, met }) => [time, met])).toEqual([
    [2, undefined],
    [undefined, undefined],
  ]);
});
