import { expect, test } from "vitest";
import { Random } from "../../../core/numeric/random.ts";
import { createContext } from "../../../core/runtime/context.ts";
import { runCount } from "../../../core/testing/fuzzing.ts";
import { analyzeTree } from "../engines/analyze.ts";
import { isClose } from "../engines/state-space/testing/close.ts";
import { randomDynamicTree } from "../engines/state-space/testing/random-trees.ts";
import { parseFaultTree } from "../formats/read.ts";
import { playTree, randomRun, stepsOfSequence } from "./play.ts";
import { remainingMttf } from "./remaining-mttf.ts";

const RUNS = runCount(25);
const context = createContext();
const treeOf = (text) => parseFaultTree(text, "storm").tree;
const fail = (element) => ({ kind: "fail", element });

const BIKE = treeOf("toplevel T; T or F R; F wsp W1 S; R wsp W2 S; W1 lambda=1; W2 lambda=1; S lambda=1 dorm=0;");

test("a failure makes a spare gate claim and activate its spare, which its rival then lacks", () => {
  const [start, claimed, end] = playTree(BIKE, [fail("W1"), fail("W2"), fail("W2")]);
  expect(start.moves).toEqual([
    { ...fail("W1"), rate: 1 },
    { ...fail("W2"), rate: 1 },
  ]);
  expect(claimed.changes).toEqual([
    { element: "W1", kind: "failed" },
    { element: "S", kind: "activated" },
    { element: "F", kind: "claimed", spare: "S" },
  ]);
  expect(end.changes.map(({ element }) => element)).toEqual(["W2", "R", "T"]);
  expect(end.goalHolds).toBe(true);
  expect(remainingMttf(BIKE, [fail("W1")], {}, context).value).toBeCloseTo(0.5, 9);
});

test("pending dependencies hold time still, and a restriction says what it forbids", () => {
  const tree = treeOf(
    "toplevel T; T and A B C; Q seq A B; D pdep=0.25 C A; A lambda=1 phases=2; B lambda=1; C lambda=1;",
  );
  const [start, pending] = playTree(tree, [fail("C")]);
  expect(start.elements.get("A")).toEqual({ status: "up", active: true, phase: 1, phases: 2 });
  expect(start.forbidden).toMatchObject([{ element: "B", restriction: "Q", reason: "B cannot fail before A (Q)." }]);
  expect(pending.isInstant).toBe(true);
  expect(pending.moves).toEqual([
    { kind: "force", element: "A", link: "D", probability: 0.25 },
    { kind: "spend", element: "A", link: "D", probability: 0.75 },
  ]);
});

test("the remaining MTTF under repair counts from the state reached", () => {
  const tree = treeOf("toplevel T; T and A B; A lambda=1 repair=2; B lambda=1 repair=2;");
  expect(remainingMttf(tree, [fail("A")], {}, context).value).toBeCloseTo(2, 9);
  expect(playTree(tree, [fail("A"), { kind: "repair", element: "A" }])[2].changes).toEqual([
    { element: "A", kind: "repaired" },
  ]);
});

test("the remaining MTTF obeys the Bellman equation along random runs", () => {
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed);
    const { tree, text, names } = randomDynamicTree(random, 7);
    const query = {
      event: names
        .filter(() => random.chance(0.3))
        .concat(names[0])
        .join("|"),
    };
    const run = randomRun(tree, [], seed, query);
    const steps = run.slice(0, random.below(run.length));
    const { moves, isInstant, goalHolds } = playTree(tree, steps, query).at(-1);
    if (goalHolds || moves.length === 0) continue;
    for (const end of ["min", "max"]) {
      const after = (move) => remainingMttf(tree, [...steps, move], query, context)[end];
      const mean = (sides, weigh, gain) =>
        sides.reduce((sum, move) => sum + weigh(move) * after(move), gain) /
        sides.reduce((sum, move) => sum + weigh(move), 0);
      const coinOf = ({ element, link }) => moves.filter((move) => move.element === element && move.link === link);
      const expected = isInstant
        ? Math[end](...moves.map((move) => mean(coinOf(move), ({ probability }) => probability, 0)))
        : mean(
            moves.filter(({ rate }) => rate > 0),
            ({ rate }) => rate,
            1,
          );
      const actual = remainingMttf(tree, steps, query, context)[end];
      expect(isClose(actual, expected, 1e-7), `${actual} for ${expected}, seed ${seed}\n${text}`).toBe(true);
    }
  }
});

test("every cut sequence can be played up to the goal", () => {
  for (let seed = 0; seed < RUNS; seed++) {
    const { tree, text } = randomDynamicTree(new Random(seed), 6);
    const [{ sequences }] = analyzeTree(tree, { measures: ["cut-sequences"] }, context).results;
    for (const sequence of sequences.slice(0, 4)) {
      const steps = stepsOfSequence(tree, sequence, {}, context) ?? [];
      expect(playTree(tree, steps).at(-1).goalHolds, `${sequence}, seed ${seed}\n${text}`).toBe(true);
    }
  }
});
