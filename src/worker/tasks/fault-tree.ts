import { BoundedCache } from "../../core/collections/bounded-cache.ts";
import type { Context } from "../../core/runtime/context.ts";
import { InputError } from "../../core/runtime/errors.ts";
import type { ChainData, Outcome } from "../../models/fault-tree/engines/index.ts";
import {
  analyzeInParallel,
  type NodeProbability,
  nodeProbabilities,
  type PartExecutor,
} from "../../models/fault-tree/engines/index.ts";
import {
  narrate,
  type PlayState,
  type PlayStep,
  playTree,
  randomRun,
  remainingMttf,
  stepsOfSequence,
} from "../../models/fault-tree/play/index.ts";
import type { FaultTreeAnswer, FaultTreeQuery } from "../../models/fault-tree/query/index.ts";
import { loadScenario, type Scenario } from "../../models/fault-tree/transform/index.ts";
import type { Delegation } from "../protocol.ts";

/** Lives as long as the worker, so that an edit solves again only the parts that it touched. */
const cache = new BoundedCache();

interface Run {
  readonly scenario: Scenario;
  readonly steps: readonly PlayStep[];
}

function analyze(
  input: { scenario: Scenario; query: FaultTreeQuery },
  context: Context,
  { lanes, run }: Delegation,
): Promise<FaultTreeAnswer> {
  const { tree, query } = loadScenario(input.scenario);
  const executor: PartExecutor = {
    size: lanes,
    work: (job, lane) => run({ name: "fault-tree-parts/solve", input: job, lane }) as Promise<ChainData>,
  };
  return analyzeInParallel(tree, { ...query, ...input.query }, executor, context, cache);
}

function nodes({ scenario, time }: { scenario: Scenario; time: number }, context: Context): NodeProbability[] {
  const { tree, query } = loadScenario(scenario);
  return nodeProbabilities(tree, { ...query, times: [time] }, context, cache);
}

/** A sentence for each state of the run as far as it is possible, and the state at `index`. */
function play({ scenario, steps, index }: Run & { index: number }): { sentences: string[]; state: PlayState } {
  const { tree, query } = loadScenario(scenario);
  const states = playTree(tree, steps, query);
  return {
    sentences: states.map((state, at) => narrate(steps[at - 1], state)),
    state: states[Math.min(index, states.length - 1)],
  };
}

function finishAtRandom({ scenario, steps, seed }: Run & { seed: number }): PlayStep[] {
  const { tree, query } = loadScenario(scenario);
  return randomRun(tree, steps, seed, query);
}

function runOfSequence(
  { scenario, events }: { scenario: Scenario; events: readonly string[] },
  context: Context,
): PlayStep[] {
  const { tree, query } = loadScenario(scenario);
  const steps = stepsOfSequence(tree, events, query, context);
  if (!steps) throw new InputError("these events do not fail the tree in this order");
  return steps;
}

function timeLeft({ scenario, steps }: Run, context: Context): Outcome {
  const { tree, query } = loadScenario(scenario);
  return remainingMttf(tree, steps, query, context, cache);
}

export const tasks = { analyze, nodes, play, finishAtRandom, runOfSequence, timeLeft };
