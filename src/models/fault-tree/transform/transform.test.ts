import { expect, test } from "vitest";
import { createContext } from "../../../core/runtime/context.ts";
import { analyzeTree } from "../engines/analyze.ts";
import { readSource } from "../formats/read.ts";
import { expandTree } from "./expand.ts";
import { counterpart, loadScenario, NO_WHAT_IF, prepareTree, withWarnings } from "./index.ts";

const scenarioOf = (text, whatIf = {}) => ({
  text,
  semantics: "storm",
  constants: {},
  whatIf: { ...NO_WHAT_IF, ...whatIf },
});

function mttf(scenario, more = {}) {
  const { tree, query } = loadScenario(scenario);
  return analyzeTree(tree, { ...query, ...more }, createContext()).results[0].value;
}

test("a what-if changes the events that it names, and passes over names that are gone", () => {
  const text = "toplevel T; T or P C; P and A B; A lambda=1; B lambda=2; C lambda=4;";
  expect(mttf(scenarioOf(text, { failed: ["A", "Gone"], perfect: ["C"] }))).toBeCloseTo(1 / 2, 9);
  expect(mttf(scenarioOf(text, { top: "C" }))).toBeCloseTo(1 / 4, 9);
});

test("a pinned design is asked about the element that is the top now", () => {
  const text = (rate) => `toplevel T; T or A B; A lambda=${rate}; B lambda=3;`;
  const pinnedMttf = (pinned, present) => {
    const { scenario, query } = counterpart(pinned, present);
    return mttf(scenario, query);
  };
  expect(pinnedMttf(scenarioOf(text(1)), scenarioOf(text(2), { top: "A" }))).toBeCloseTo(1, 9);
  expect(pinnedMttf(scenarioOf(text(1), { top: "A" }), scenarioOf(text(2)))).toBeCloseTo(1 / 4, 9);
  expect(() => pinnedMttf(scenarioOf(text(1)), scenarioOf("", { top: "New" }))).toThrow(/unknown element "New"/);
});

test("the rules judge what the passes made, and mark what was written", () => {
  const copy = (from, made, change) => (draft, _, derive) => {
    derive(made, from);
    return {
      ...draft,
      elements: [...draft.elements, { ...draft.elements.find(({ name }) => name === from), name: made, ...change }],
    };
  };
  const passes = { onDraft: [copy("T", "T.1"), copy("T.1", "T.2", { inputs: ["T.2"] })], onTree: [] };
  const { tree, origins, diagnostics } = expandTree(
    readSource("toplevel T; T or A; A lambda=1;"),
    { semantics: "storm" },
    passes,
  );
  expect([...origins]).toEqual([
    ["T.1", "T"],
    ["T.2", "T"],
  ]);
  expect(tree).toBeUndefined();
  expect(diagnostics).toMatchObject([{ message: expect.stringContaining("T.2"), elements: ["T"] }]);
});

test("an engine's warnings mark what was written too", () => {
  const prepared = { ...prepareTree("toplevel A; A lambda=1;", {}), origins: new Map([["A.1", "A"]]) };
  expect(withWarnings(prepared, { warnings: [{ message: "", elements: ["A.1", "A"] }] }).warnings[0].elements).toEqual([
    "A",
  ]);
});
