import { describe, expect, test } from "vitest";
import { Random } from "../../../../core/numeric/random.ts";
import { createContext } from "../../../../core/runtime/context.ts";
import { runCount } from "../../../../core/testing/fuzzing.ts";
import { parseFaultTree } from "../../formats/read.ts";
import { playTree, randomRun, remainingMttf, stepsOfSequence } from "../../play/index.ts";
import type { Engine, FaultTreeQuery } from "../../query/query.ts";
import { otherSemantics } from "../../studies/other-semantics.ts";
import { NO_WHAT_IF } from "../../transform/what-if.ts";
import { analyzeText } from "./testing/outcomes.ts";
import { randomTree } from "./testing/random-tree.ts";

const CORAL = { semantics: "coral" } as const;
const RUNS = runCount(25);
const units = (names: string) => [...names].map((name) => `${name} lambda=1;`).join(" ");
const coral = (text: string, query: FaultTreeQuery) => analyzeText(text, { semantics: "coral", ...query });

// Each is worked out by hand from the race of unit rates.
const FAILURE_PROBABILITIES: [string, string, number, number][] = [
  ["a trigger's two dependents race", `T pand A B; F fdep C A B; ${units("ABC")}`, 1 / 3, 2 / 3],
  ["an element signals before its gate", `T pand G A; G or A B; ${units("AB")}`, 1 / 2, 1 / 2],
  ["a dependent races with a gate", `T pand B G; G or A; F fdep A B; ${units("AB")}`, 1 / 2, 1],
  ["a gate as dependent fails nothing below it", `T and G A; G or A; F fdep B G; A lambda=0; ${units("B")}`, 0, 0],
  ["a failsafe gate can still be triggered", `T pand A B; F fdep C T; ${units("ABC")}`, 1, 1],
  ["an inhibitor silences a gate that is due", `T or A; I inhibit G T; G or A; ${units("A")}`, 0, 1],
  ["a mutex lets one input signal", `T or A; M mutex A B C; ${units("ABC")}`, 1 / 3, 1 / 3],
  ["one coin serves all dependents", `T and A B; D pdep=0.3 C A B; A lambda=0; B lambda=0; ${units("C")}`, 0.3, 0.3],
  ["a forced event waits for its turn", `T pand A B; S seq A B; B prob=1; ${units("A")}`, 1, 1],
];

describe.each<Engine>(["state-space", "compositional"])("%s", (engine) => {
  test.each(FAILURE_PROBABILITIES)("%s", (_, text, min, max) => {
    const [result] = coral(`toplevel T; ${text}`, { engine, measures: ["failure-probability"] }).results;
    expect([result.min, result.max]).toEqual([expect.closeTo(min, 12), expect.closeTo(max, 12)]);
  });

  test("a spare is cold by default, even where another gate uses it", () => {
    expect(coral(`toplevel T; T or G B; G wsp A B; ${units("AB")}`, { engine }).results[0].value).toBeCloseTo(2, 12);
  });

  test("the goal is tested between the signals of a static tree", () => {
    const query = { engine, event: "A & !T", measures: ["failure-probability"] } as const;
    expect(coral(`toplevel T; T or A B; ${units("AB")}`, query).results[0].value).toBeCloseTo(0.5, 12);
  });

  test("two repaired events are both down for (λ/(λ + μ))² of the time", () => {
    const text = "toplevel T; T and A B; A lambda=1 repair=4; B lambda=1 repair=4;";
    expect(coral(text, { engine, measures: ["unavailability"] }).results[0].value).toBeCloseTo(0.04, 12);
  });
});

test("wide gates and long chains aggregate in small steps", () => {
  const events = Array.from({ length: 60 }, (_, i) => `E${i}`);
  const wide = `toplevel T; T and ${events.join(" ")}; ${events.map((name) => `${name} lambda=1;`).join(" ")}`;
  const harmonic = events.reduce((sum, _, i) => sum + 1 / (i + 1), 0);
  expect(coral(wide, { engine: "compositional" }).results[0].value).toBeCloseTo(harmonic, 10);
  const chain = Array.from({ length: 500 }, (_, i) => `G${i} or G${i + 1};`).join(" ");
  const { results, stats } = coral(`toplevel G0; ${chain} G500 lambda=2;`, { engine: "compositional" });
  expect([results[0].value, stats.states < 10]).toEqual([0.5, true]);
});

test("cuts and simulation follow coral", () => {
  const text = `toplevel T; T pand G A; G or A B; ${units("AB")}`;
  expect(coral(text, { measures: ["cut-sequences"] }).results[0].sequences).toEqual([["B", "A"]]);
  const { interval } = coral(text, { measures: ["failure-probability"], engine: "simulation", runs: 4000, seed: 3 })
    .results[0];
  expect(interval).toEqual([expect.closeTo(0.5, 1), expect.closeTo(0.5, 1)]);
});

test("what has no I/O-IMC is refused by name", () => {
  expect(() => coral("toplevel A; A shape=2 rate=1;", { engine: "compositional" })).toThrow(/weibull lifetime of "A"/);
});

test("the other semantics is reported only where it differs", () => {
  const compare = (spare: string) =>
    otherSemantics(
      { text: `toplevel T; T wsp A B; A lambda=1; B ${spare};`, semantics: "storm", constants: {}, whatIf: NO_WHAT_IF },
      1,
      createContext(),
    );
  expect(compare("lambda=1 dorm=0.5")).toBeUndefined();
  expect(compare("lambda=1")).toMatchObject({
    results: [{ value: 2 }, {}],
    causes: [expect.stringContaining('"B" has no dorm')],
  });
});

test("the player takes signals and claims one at a time", () => {
  const { tree } = parseFaultTree(`toplevel T; T wsp A B; ${units("AB")}`, "coral");
  const steps = stepsOfSequence(tree, ["A", "B"], CORAL, createContext());
  expect(steps.map(({ kind, element }) => `${kind} ${element}`)).toEqual(["fail A", "claim B", "fail B", "signal T"]);
  expect(playTree(tree, steps, CORAL).map(({ isInstant }) => isInstant)).toEqual([false, true, false, true, false]);
  expect(remainingMttf(tree, steps.slice(0, 1), CORAL, createContext()).value).toBe(1);
});

test("random runs replay, and every cut sequence can be played to the goal", () => {
  for (let seed = 0; seed < RUNS; seed++) {
    const { text } = randomTree(new Random(seed, 5), { semantics: "coral" });
    const { tree } = parseFaultTree(text, "coral");
    const run = randomRun(tree, [], seed, CORAL);
    expect(playTree(tree, run, CORAL), text).toHaveLength(run.length + 1);
    for (const sequence of coral(text, { measures: ["cut-sequences"] }).results[0].sequences) {
      expect(
        playTree(tree, stepsOfSequence(tree, sequence, CORAL, createContext()) ?? [], CORAL).at(-1).goalHolds,
        `${text}\n${sequence}`,
      ).toBe(true);
    }
  }
});
