import { expect, test } from "vitest";
import { BoundedCache } from "../../../core/collections/bounded-cache.ts";
import { createContext } from "../../../core/runtime/context.ts";
import { CancelledError, LimitError } from "../../../core/runtime/errors.ts";
import { parseFaultTree } from "../formats/read.ts";
import { analyzeTree } from "./analyze.ts";
import { analyzeInParallel } from "./parallel-parts.ts";
import { runPartJob } from "./state-space/parts/part-job.ts";
import { treeOfParts } from "./state-space/testing/costly-parts.ts";

const PARTS = treeOfParts([3, 3, 3, 1]);
const RACES = `${PARTS}\nT0 lambda=0.3;\nD0 fdep T0 X0 U0_0a U0_0b U0_0c;\nT1 lambda=0.2;\nD1 pdep=0.5 T1 X1 U1_0a;`;
const CHAINS = { blackouts: false, conditioning: false, curves: false, pooling: false };
const TIMED = { measures: ["unreliability", "reliability"], times: [0.5, 2], reductions: CHAINS };

const treeOf = (text) => parseFaultTree(text, "storm").tree;
const untimed = (answer) => ({ ...answer, stats: { ...answer.stats, seconds: 0 } });

/** Orders and chains are cloned, as between threads. */
function crewOf(limits = {}) {
  const caches = [new BoundedCache(), new BoundedCache()];
  const executor = {
    size: 2,
    costlyWork: 30_000,
    jobs: [],
    busy: 0,
    mostBusy: 0,
    async work(job, lane) {
      executor.jobs.push(job);
      executor.mostBusy = Math.max(executor.mostBusy, ++executor.busy);
      await Promise.resolve();
      executor.busy--;
      return structuredClone(runPartJob(structuredClone(job), createContext({ limits }), caches[lane]));
    },
  };
  return executor;
}

/** The early answers, and then the last. */
async function story(analyze, limits = {}) {
  const answers = [];
  try {
    answers.push(await analyze(createContext({ limits, onPartial: (answer) => answers.push(answer) })));
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    answers.push({ ...error.partial, message: error.message });
  }
  return answers.map(untimed);
}

test.each([
  ["times", PARTS, TIMED],
  ["the MTTF", PARTS, { measures: ["mttf"] }],
  ["several topics", PARTS, { measures: ["mttf", "unreliability", "unavailability"], times: [1] }],
  ["a precision", PARTS, { ...TIMED, precision: 0.02 }],
  ["no truncation", PARTS, { ...TIMED, reductions: { truncation: false } }],
  ["races", RACES, { measures: ["unreliability"], times: [0.5] }],
  ["a goal that can mend", PARTS, { event: "P0 & !P1", measures: ["unavailability"], times: [1] }],
  ["a limit on states", treeOfParts([4, 4]), TIMED, { states: 3000 }],
])("an executor changes no answer, early or final: %s", async (_, text, asked, limits = {}) => {
  const query = { ...asked, reductions: { ...CHAINS, ...asked.reductions } };
  const [tree, executor] = [treeOf(text), crewOf(limits)];
  const alone = await story((context) => analyzeTree(tree, query, context), limits);
  expect(await story((context) => analyzeInParallel(tree, query, executor, context), limits)).toEqual(alone);
  expect(executor.mostBusy).toBe(2);
  expect(alone.at(-1).results.length).toBeGreaterThan(0);
  expect("message" in alone.at(-1)).toBe("states" in limits);
});

test.each([[[1, 1, 2]], [[3, 1, 2]]])("the executor gets nothing from parts of sizes %j", async (sizes) => {
  const executor = crewOf();
  await analyzeInParallel(treeOf(treeOfParts(sizes)), TIMED, executor, createContext());
  expect(executor.jobs).toEqual([]);
});

test("after an edit, the executor's chains come from the cache", async () => {
  const [cache, executor] = [new BoundedCache(), crewOf()];
  await analyzeInParallel(treeOf(PARTS), TIMED, crewOf(), createContext(), cache);
  const edited = treeOf(PARTS.replace("Wear lambda=0.01", "Wear lambda=0.02"));
  const { results } = await analyzeInParallel(edited, TIMED, executor, createContext(), cache);
  expect(executor.jobs).toEqual([]);
  expect(results).toEqual(analyzeTree(edited, TIMED, createContext()).results);
});

test("a cancelled job ends the analysis", async () => {
  const executor = { ...crewOf(), work: () => Promise.reject(new CancelledError()) };
  await expect(analyzeInParallel(treeOf(PARTS), TIMED, executor, createContext())).rejects.toThrow(CancelledError);
});
