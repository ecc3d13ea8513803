import { BoundedCache } from "../../core/bounded-cache.ts";
import type { Context } from "../../core/context.ts";
import { InputError } from "../../core/errors.ts";
import { analyzeTree } from "../../models/fault-tree/analyze.ts";
import { narrate } from "../../models/fault-tree/narration.ts";
import { type NodeProbability, nodeProbabilities } from "../../models/fault-tree/node-probabilities.ts";
import {
  type PlayState,
  type PlayStep,
  playTree,
  randomRun,
  remainingMttf,
  stepsOfSequence,
} from "../../models/fault-tree/play.ts";
import type { FaultTreeAnswer, FaultTreeQuery } from "../../models/fault-tree/query.ts";
import { loadScenario, type Scenario } from "../../models/fault-tree/scenario.ts";
import type { Outcome } from "../../models/fault-tree/solver.ts";

/** Lives as long as the worker, so that an edit solves again only the parts that it touched. */
const cache = new BoundedCache();

interface Run {
  readonly scenario: Scenario;
  readonly steps: readonly PlayStep[];
}

function analyze(input: { scenario: Scenario; query: FaultTreeQuery }, context: Context): FaultTreeAnswer {
  const { tree, query } = loadScenario(input.scenario);
  return analyzeTree(tree, { ...query, ...input.query }, context, cache);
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
  if (!steps)
    throw new InputError("under the semantics storm, which the player follows, these events do not fail the tree");
  return steps;
}

function timeLeft({ scenario, steps }: Run, context: Context): Outcome {
  const { tree, query } = loadScenario(scenario);
  return remainingMttf(tree, steps, query, context, cache);
}

export const tasks = { analyze, nodes, play, finishAtRandom, runOfSequence, timeLeft };
