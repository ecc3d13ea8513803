import { expect, test } from "vitest";
import { Random } from "../../../../core/numeric/random.ts";
import { createContext } from "../../../../core/runtime/context.ts";
import { runCount } from "../../../../core/testing/fuzzing.ts";
import { parseFaultTree } from "../../formats/read.ts";
import { bindParameters } from "../../model/values/index.ts";
import { playTree, randomRun } from "../../play/index.ts";
import { planQuery } from "../../query/plan.ts";
import { createStepper } from "../../semantics/create-stepper.ts";
import { GOAL_HOLDS, statesWith } from "../../semantics/observation.ts";
import { analyzeTree } from "../analyze.ts";
import { randomTree } from "../coral/testing/random-tree.ts";
import { isClose } from "../state-space/testing/close.ts";
import { measuresOfAutomaton } from "./measures.ts";
import { explorePlainly } from "./plain-explorer.ts";

const context = createContext();
const CASES = [
  { semantics: "storm", engine: "state-space", repair: false },
  { semantics: "storm", engine: "state-space", repair: true },
  { semantics: "coral", engine: "compositional", repair: false },
] as const;

test.each(CASES)("the plain explorer agrees with %o", ({ semantics, engine, repair }) => {
  for (let seed = 0; seed < runCount(25); seed++) {
    const { text } = randomTree(new Random(seed, 11), { semantics, repair });
    const { tree } = parseFaultTree(text, semantics);
    const query = { semantics, engine, measures: ["failure-probability", "mttf"] } as const;
    const { goal, requests } = planQuery(tree, query);
    const expected = analyzeTree(tree, query, context).results;
    for (const isOn of [false, true]) {
      const exploration = {
        observation: { goal, stops: true },
        reductions: { "dont-care": isOn, "partial-order": isOn },
      };
      const space = explorePlainly(createStepper(bindParameters(tree), semantics), exploration, context);
      const marked = { automaton: space.automaton, goal: statesWith(space, GOAL_HOLDS) };
      for (const [place, { min, max }] of measuresOfAutomaton(requests, marked, context).entries()) {
        expect(isClose(min, expected[place].min, 1e-7) && isClose(max, expected[place].max, 1e-7), text).toBe(true);
      }
    }
  }
});

test.each(CASES)("the player offers the rates that the explorer races, for %o", ({ semantics, repair }) => {
  let compared = 0;
  for (let seed = 0; seed < runCount(25); seed++) {
    const { text } = randomTree(new Random(seed, 12), { semantics, repair });
    const { tree } = parseFaultTree(text, semantics);
    const exploration = {
      observation: { goal: planQuery(tree, {}).goal, stops: false },
      reductions: { "dont-care": false, "partial-order": false },
    };
    const { rowStart, weights } = explorePlainly(
      createStepper(bindParameters(tree), semantics),
      exploration,
      context,
    ).automaton;
    const races = new Set(
      Array.from(rowStart.subarray(1), (end, state) => weights.slice(rowStart[state], end).sort().join()),
    );
    const run = randomRun(tree, [], seed, { semantics }).slice(0, 20);
    for (const { moves } of playTree(tree, run, { semantics }).filter(({ isInstant }) => !isInstant)) {
      const rates = Float64Array.from(moves.filter(({ rate }) => rate > 0).map(({ rate }) => rate));
      expect(races, text).toContain(rates.sort().join());
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(runCount(25));
});
