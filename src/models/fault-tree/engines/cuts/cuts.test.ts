import { describe, expect, test } from "vitest";
import { Random } from "../../../../core/numeric/random.ts";
import { createContext } from "../../../../core/runtime/context.ts";
import { runCount } from "../../../../core/testing/fuzzing.ts";
import { parseFaultTree } from "../../formats/read.ts";
import { eventsOf } from "../../model/traits.ts";
import { bindParameters } from "../../model/values/index.ts";
import { createStepper } from "../../semantics/create-stepper.ts";
import { analyzeTree } from "../analyze.ts";
import {
  DYNAMIC_GATES,
  failedElements,
  LINKS,
  randomTreeText,
  resultsOf,
  STATIC_GATES,
  withNegations,
} from "../bdd/testing/random-trees.ts";
import { likeliestOrder } from "./likeliest-order.ts";

const RUNS = runCount(60);

function isSubsequence(short, long) {
  return long.reduce((found, name) => found + Number(short[found] === name), 0) === short.length;
}

function minimal(cuts) {
  const distinct = [...new Map(cuts.map((cut) => [cut.join(), cut])).values()];
  const least = distinct.filter((cut) => !distinct.some((other) => other !== cut && isSubsequence(other, cut)));
  return least.sort((a, b) => a.length - b.length || (a.join(" ") < b.join(" ") ? -1 : 1));
}

/** Follows every run, with no reduction. */
function failingSequences(tree, semantics) {
  const stepper = createStepper(tree, semantics);
  const [found, seen] = [[], new Set()];
  const follow = (state, sequence) => {
    if (seen.size === seen.add(`${state} ${sequence}`).size) return;
    if (stepper.hasFailed(state, tree.top)) return found.push(sequence);
    const moves = stepper.choices(state).flat();
    if (moves.length === 0) stepper.race(state, moves);
    for (const move of moves) {
      const next = state.slice();
      stepper.apply(next, move);
      const { name, lifetime } = tree.elements[stepper.elementOf(move)];
      follow(next, stepper.isOwnFailure(move) && lifetime.probability !== 1 ? [...sequence, name] : sequence);
    }
  };
  follow(stepper.initialState(), []);
  return found;
}

describe("against brute force", () => {
  test("cut sets of static trees, with negations and cut-offs", () => {
    const random = new Random(1);
    const lifetimes = ["prob=0.5", "prob=0.25", "prob=0.1", "prob=0.1", "prob=0.01", "prob=0", "prob=1"];
    for (let run = 0; run < RUNS; run++) {
      const written = parseFaultTree(
        randomTreeText(random, { events: 9, gates: STATIC_GATES, lifetimes }),
        "storm",
      ).tree;
      const model = run % 2 === 0 ? written : withNegations(written, random);
      const tree = bindParameters(model);
      const chance = (event) => tree.elements[event].lifetime.probability;
      const open = eventsOf(tree).filter((event) => chance(event) > 0 && chance(event) < 1);
      const subsets = open.reduce((sets, event) => sets.flatMap((set) => [set, [...set, event]]), [[]]);
      const failing = subsets.filter(
        (set) => failedElements(tree, (event) => set.includes(event) || chance(event) === 1)[tree.top],
      );
      const sets = minimal(failing.map((set) => set.map((event) => `E${event}`)));
      const ask = (query) => resultsOf(model, { measures: ["cut-sets"], ...query })[0];
      expect(ask({})).toMatchObject({ count: sets.length, sets });

      const probabilityOf = (set) =>
        Number(set.reduce((product, name) => product * chance(Number(name[1])), 1).toPrecision(10));
      const short = sets.filter((set) => set.length <= 2);
      const likely = sets
        .filter((set) => probabilityOf(set) >= 0.01)
        .sort((a, b) => probabilityOf(b) - probabilityOf(a));
      expect(ask({ minProbability: 0.01 })).toMatchObject({ count: likely.length, sets: likely });
      const probabilities = short.map(probabilityOf).sort((a, b) => b - a);
      expect(ask({ maxOrder: 2, likeliest: 3 })).toMatchObject({
        count: short.length,
        probabilities: probabilities.slice(0, 3),
      });
    }
  });

  test.each(["storm", "coral"])("cuts of dynamic trees under %s", (semantics) => {
    const random = new Random(2);
    const lifetimes = [
      "lambda=1 dorm=1",
      "lambda=1 dorm=1",
      "lambda=1 dorm=0",
      "lambda=1 phases=2 dorm=0",
      "lambda=0",
      "prob=0.5",
      "prob=1",
    ];
    for (let run = 0; run < RUNS; run++) {
      const text = randomTreeText(random, { events: 5, gates: DYNAMIC_GATES, links: LINKS, lifetimes, semantics });
      const all = failingSequences(bindParameters(parseFaultTree(text, semantics).tree), semantics);
      const maxOrder = random.pick([undefined, undefined, 2]);
      const kept = (cuts) => minimal(cuts).filter((cut) => !(cut.length > maxOrder));
      const query = { measures: ["cut-sequences", "cut-sets"], semantics, maxOrder, reductions: run % 5 > 0 };
      const [{ sequences }, { sets }] = resultsOf(text, query);
      expect(sequences, text).toEqual(kept(all));
      expect(sets, text).toEqual(kept(all.map((sequence) => sequence.toSorted())));
    }
  });
});

test("counts what it cannot list, and finds the likeliest among it", () => {
  const lines = Array.from(
    { length: 30 },
    (_, i) => `G${i} or A${i} B${i} C${i}; A${i} prob=0.1; B${i} prob=0.2; C${i} prob=0.05;`,
  );
  const text = `toplevel T; T and ${lines.map((_, i) => `G${i}`).join(" ")}; ${lines.join(" ")}`;
  const [{ count, sets, probabilities }] = resultsOf(text, { measures: ["cut-sets"], likeliest: 2 });
  expect(count).toBe(3 ** 30);
  expect(sets[0].every((name) => name.startsWith("B"))).toBe(true);
  expect(probabilities.map((probability) => probability / 0.2 ** 30)).toEqual([
    expect.closeTo(1, 8),
    expect.closeTo(0.5, 8),
  ]);
  expect(resultsOf(text, { measures: ["cut-sets"] })[0].sets).toHaveLength(1000);
});

test("a sequence is as likely as its order and its dormancy make it", () => {
  const text = "toplevel T; T or S G; S csp A B; G and C D; A lambda=1; B lambda=1 dorm=0; C lambda=1; D lambda=2;";
  const [{ sequences, probabilities }] = resultsOf(text, { measures: ["cut-sequences"], times: [1], likeliest: 3 });
  const inOrder = (a, b) => (a / (a + b)) * (1 - Math.exp(-a - b)) - Math.exp(-b) * (1 - Math.exp(-a));
  expect(sequences.map((sequence) => sequence.join(""))).toEqual(["DC", "AB", "CD"]);
  expect(probabilities).toEqual([inOrder(2, 1), 1 - 2 / Math.E, inOrder(1, 2)].map((p) => expect.closeTo(p, 8)));
});

test("a cut set is played in the likeliest of the orders that work", () => {
  const text = "toplevel T; T pand G A; G and B C; A lambda=9; B lambda=1; C lambda=3;";
  const order = likeliestOrder(parseFaultTree(text, "storm").tree, {}, ["A", "B", "C"], createContext());
  expect(order).toEqual(["C", "B", "A"]);
});

test("ranked cuts say that they ignore repair", () => {
  const { tree } = parseFaultTree("toplevel T; T and A B; A lambda=1 repair=9; B lambda=1;", "storm");
  for (const measure of ["cut-sets", "cut-sequences"]) {
    const codes = (query) =>
      analyzeTree(tree, { measures: [measure], ...query }, createContext()).warnings.map(({ code }) => code);
    expect([codes({}), codes({ likeliest: 5, times: [1] })]).toEqual([[], ["ignores-repair"]]);
  }
});
