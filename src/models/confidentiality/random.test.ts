import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { Random } from "../../core/numeric/random.ts";
import { runCount } from "../../core/testing/fuzzing.ts";
import { DEFINITION_NAMES } from "./definitions.ts";
import { checkConfidentiality } from "./library.ts";
import { fewestSteps, firstWords, leastIndex, longerWords, view } from "./testing/brute-force.ts";
import { plainGraph } from "./testing/plain-semantics.ts";
import { randomProgram, randomStructure } from "./testing/random-models.ts";

const RUNS = runCount(150);

function follow(start, steps) {
  const path = [start];
  for (const step of steps) {
    const edge = path.at(-1).edges.find((candidate) => isDeepStrictEqual(candidate.step, step));
    expect(edge, "a real step").toBeDefined();
    path.push(edge.target);
  }
  return path;
}

function replay(graph, { observed, common }, run) {
  const start = graph.initial.find(({ store, name }) => name === run.state && isDeepStrictEqual(store, run.initial));
  const path = follow(start, run.steps);
  const loop = follow(path.at(-1), run.loop ?? []);
  const views = [...path, ...loop].map((state) => view(state, observed));
  const shown = views.filter((tuple, i) => tuple !== views[i - 1]).concat(run.loop ? ["end"] : []);
  expect(shown).toEqual([...common, run.next].map(String));
  expect(loop.at(-1)).toBe(loop[0]);
  expect(fewestSteps(start, shown, observed)).toEqual([run.steps.length, ...(run.loop ? [run.loop.length] : [])]);
  return { start, shown };
}

function canShow(start, shown, observed) {
  let words = firstWords(start, observed);
  for (let length = 2; length <= shown.length; length++) {
    const wanted = shown.slice(0, length).join(" ");
    words = new Map([...longerWords(words, observed)].filter(([word]) => word === wanted));
  }
  return words.size > 0;
}

function expectAttack(graph, attack) {
  const { condition, observed } = attack;
  const [first, second] = attack.runs.map((run) => replay(graph, attack, run));
  expect(attack.index).toBe(attack.common.length);
  expect(view(first.start, graph.low)).toBe(view(second.start, graph.low));
  expect(first.shown).not.toEqual(second.shown);
  if (["ssod-2", "terauchi", "independent"].includes(condition)) expect(observed).toEqual(graph.low);
  else expect(observed).toHaveLength(1);
  if (["terauchi", "zdancewic-myers"].includes(condition))
    expect([...first.shown, ...second.shown]).not.toContain("end");
  const isTelling = !canShow(second.start, first.shown, observed) || !canShow(first.start, second.shown, observed);
  if (condition === "ssod-2") expect(canShow(second.start, first.shown, observed)).toBe(false);
  expect(attack.explanation.includes("scheduling alone")).toBe(!isTelling);
  expect(first.start === second.start).toBe(!isTelling);
}

function expectAgreement(text, scheduling, tally) {
  const graph = plainGraph(text, scheduling);
  const isUniform = scheduling.scheduler === "uniform";
  const definitions = DEFINITION_NAMES.filter((name) => name !== "ssod" && (isUniform || name !== "independent"));
  try {
    const { results, stats } = checkConfidentiality(text, { ...scheduling, definitions });
    expect(stats.states).toBe(graph.size);
    for (const { definition, secure, attack } of results) {
      const { index, depth } = leastIndex(graph, definition);
      expect(Math.min(attack?.index ?? Number.POSITIVE_INFINITY, depth + 1), definition).toBe(
        Math.min(index, depth + 1),
      );
      if (attack) expectAttack(graph, attack);
      tally.add(`${definition} ${secure}`);
    }
  } catch (error) {
    error.message += `\n${JSON.stringify(scheduling)}\n${text}`;
    throw error;
  }
}

test("verdicts and attacks on random structures agree with the definitions", { timeout: 1000 * RUNS }, () => {
  const tally = new Set();
  for (let seed = 0; seed < 5 * RUNS; seed++) {
    const scheduler = seed % 8 === 0 ? "leftmost" : "uniform";
    expectAgreement(randomStructure(new Random(seed)), { scheduler }, tally);
  }
  expect(tally.size, "each condition both holds and fails").toBe(12);
});

test("random programs agree with a plain interpreter under each scheduler", { timeout: 1000 * RUNS }, () => {
  const tally = new Set();
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed, 1);
    const scheduler = random.pick(["uniform", "uniform", "leftmost", "round-robin", "round-robin", "own", "own"]);
    expectAgreement(randomProgram(random), { scheduler, quantum: 1 + random.below(3) }, tally);
  }
  expect(tally.size, "each condition both holds and fails").toBe(12);
});
