import { beforeAll, describe, expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { createContext } from "../../../core/runtime/context.ts";
import { applyEdits } from "../../../core/source/edits.ts";
import { eventTreeDiagram } from "../drawing/event-tree.ts";
import { analyzeTree } from "../engines/analyze.ts";
import { loadFormat } from "../formats/index.ts";
import { readTreeDocument } from "../formats/read.ts";
import { openHeadings, sheetsOf } from "../model/event-tree-lookup.ts";
import { partOfId } from "../model/event-tree-parts.ts";
import { describeFormula, formulaCaption } from "../model/formula-text.ts";
import { convertTree } from "../transform/convert.ts";
import { prepareTree } from "../transform/prepare.ts";
import { applyGesture } from "./apply-gesture.ts";
import { setErrorFactor, setFrequencyFactor } from "./error-factor.ts";
import { addEventTree, addHeading, forkAt, removePart, renamePart, setHeadingElement } from "./event-trees.ts";
import { rename } from "./gestures.ts";
import { makeParameter, setParameters } from "./make-parameter.ts";

const TREES = "toplevel X;\nX or A S;\nY or B S;\nA prob=0.1;\nB prob=0.2;\nC prob=0.3;\nS prob=0.01;\n";
const TEXT = `initiator I T frequency=2;\neventtree T X Cooling=Y Last=C;\nsequence Ok T !X;\nsequence Bad T X;\n${TREES}`;

const after = (text, ...gestures) =>
  gestures.reduce((present, gesture) => applyEdits(present, applyGesture(present, gesture, "storm").edits), text);
const analyze = (text, query = {}) => analyzeTree(prepareTree(text, query).tree, query, createContext()).results;
const valuesOf = (text) => Object.fromEntries(analyze(text).map(({ sequence, value }) => [sequence, value]));
const route = (...places) => ({ kind: "route", tree: "T", route: places });

beforeAll(() => loadFormat("open-psa"));

describe.each(["galileo", "open-psa"])("in %s", (format) => {
  const written = (text) => (format === "galileo" ? text : convertTree(text, format).text);

  test("an event tree is made over trees that share an event", () => {
    const text = after(
      written(TREES.replace("toplevel X;", "toplevel Both; Both and X Y C;")),
      (draft) => addEventTree(draft, "X"),
      (draft) => addHeading(draft, "EventTree1", "Y", [1]),
      (draft) => renamePart(draft, { kind: "route", tree: "EventTree1", route: [1, 1] }, "Melt"),
      (draft) => renamePart(draft, { kind: "heading", tree: "EventTree1", name: "Y" }, "Cooling"),
    );
    expect(valuesOf(text)).toEqual({
      S1: expect.closeTo(0.891),
      S2: expect.closeTo(0.0792, 9),
      Melt: expect.closeTo(0.0298, 9),
    });
    const moved = after(text, (draft) => setHeadingElement(draft, "EventTree1", "Cooling", "C"));
    expect(valuesOf(moved).Melt).toBeCloseTo(0.109 * 0.3, 9);
    const bare = after(text, (draft) => removePart(draft, { kind: "initiator", name: "Initiator1" }));
    expect(readTreeDocument(bare).draft.risk?.eventTrees ?? []).toEqual([]);
  });

  test("whatever is forked or deleted, the sequences still sum to 1", () => {
    const random = new Random(3);
    let text = written(`initiator I T; eventtree T X Y C; sequence Ok T !X; sequence Bad T X;\n${TREES}`);
    for (let step = 0; step < 40; step++) {
      const { risk } = readTreeDocument(text).draft;
      const [sheet] = sheetsOf(risk);
      const parts = eventTreeDiagram(risk, sheet).nodes.map(({ id }) => partOfId(id));
      const part = random.pick(parts.filter(({ kind }) => kind === "route"));
      const open = openHeadings(sheet.tree, part.route);
      const before = text;
      text = after(text, (draft) =>
        open.length > 0 ? forkAt(draft, "T", part.route, random.pick(open)) : removePart(draft, part),
      );
      expect(text).not.toBe(before);
      expect(Object.values(valuesOf(text)).reduce((a, b) => a + b)).toBeCloseTo(1, 12);
    }
  });

  test("an error factor keeps the mean, gives the law's percentiles, and can be taken back", () => {
    const text = after(written("toplevel T; T or A; A prob=0.01;"), (draft) =>
      setErrorFactor(draft, "A", "probability", 3),
    );
    const query = { measures: ["unreliability"], uncertainty: 4000 };
    const [{ value, uncertainty }] = analyze(text, query);
    expect(value).toBeCloseTo(0.01, 12);
    expect(uncertainty.p95 / uncertainty.p50).toBeCloseTo(3, 0.5);
    const certain = after(text, (draft) => setErrorFactor(draft, "A", "probability", undefined));
    expect(readTreeDocument(certain).draft.defaults.a.text).toBe("0.01");
  });

  test("a frequency takes an error factor, and a number becomes a parameter", () => {
    const text = after(
      written(TEXT),
      (draft) => setFrequencyFactor(draft, "I", 5),
      (draft) => makeParameter(draft, "A", "probability", "a"),
      (draft) => setParameters(draft, { a: 0.5 }),
    );
    const [bad] = analyze(text, { measures: ["consequences"], uncertainty: 100 });
    expect([bad.value, bad.uncertainty.deviation > 0]).toEqual([expect.closeTo(2 * 0.505, 9), true]);
  });
});

test("a heading at which no path forks keeps its element, through renames too", () => {
  const text = after(
    TEXT,
    (draft) => forkAt(draft, "T", [1], "Cooling"),
    (draft) => removePart(draft, route(1, 1)),
    (draft) => rename(draft, "C", "Valve"),
  );
  expect(text).toBe(TEXT.replace("Last=C", "Last=Valve").replace("C prob", "Valve prob"));
});

test("a heading takes its forks along, and says which sequences went", () => {
  const { notes } = applyGesture(
    TEXT,
    (draft) => removePart(draft, { kind: "heading", tree: "T", name: "X" }),
    "storm",
  );
  expect(notes).toEqual(["deleted the sequence Bad"]);
  expect(() => after(TEXT, (draft) => renamePart(draft, route(0), "Bad"))).toThrow(/already/);
});

test("a periodic test says what it is, and its rate takes an error factor", () => {
  const floats = [2e-6, 8760, 4380].map((value) => `<float value="${value}"/>`).join("");
  const text = `<opsa-mef><define-fault-tree name="F"><define-gate name="T"><event name="A"/></define-gate>
    <define-basic-event name="A"><periodic-test>${floats}<system-mission-time/></periodic-test></define-basic-event>
    </define-fault-tree></opsa-mef>`;
  const { formula } = readTreeDocument(text).draft.elements.find(({ name }) => name === "A").lifetime;
  expect(formulaCaption(formula, "hour")).toBe("tested every 8,760 h");
  expect(describeFormula(formula, "hour")).toMatch(/^tested every 8,760 h, first at 4,380 h, fails at 2/);
  const uncertain = after(text, (draft) => setErrorFactor(draft, "A", "rate", 3));
  const [{ value, uncertainty }] = analyze(uncertain, { measures: ["unavailability"], times: [1000], uncertainty: 50 });
  expect([value, uncertainty.deviation > 0]).toEqual([expect.closeTo(-Math.expm1(-2e-3), 12), true]);
});
