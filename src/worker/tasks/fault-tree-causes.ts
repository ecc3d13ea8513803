import { BoundedCache } from "../../core/collections/bounded-cache.ts";
import type { Context } from "../../core/runtime/context.ts";
import { analyzeTree, likeliestOrder, runBatches, runSamples } from "../../models/fault-tree/engines/index.ts";
import type { FaultTreeAnswer, FaultTreeQuery } from "../../models/fault-tree/query/index.ts";
import {
  type CutQuestion,
  type CutSurvey,
  type Knob,
  type Review,
  reviewAgainst,
  surveyCuts,
  withEventValue,
} from "../../models/fault-tree/studies/index.ts";
import { loadScenario, type Scenario } from "../../models/fault-tree/transform/index.ts";

/** The points of a sweep share every part that the knob does not touch. */
const cache = new BoundedCache();

function cuts({ scenario, ...question }: CutQuestion & { scenario: Scenario }, context: Context): CutSurvey {
  const { tree, query } = loadScenario(scenario);
  return surveyCuts(tree, query, question, context);
}

/** The events of a cut set, in an order in which they bring the top down. */
function playingOrder(
  { scenario, events }: { scenario: Scenario; events: readonly string[] },
  context: Context,
): string[] {
  const { tree, query } = loadScenario(scenario);
  return likeliestOrder(tree, query, events, context);
}

/** The events that bring the top down alone. */
function singlePoints(scenario: Scenario, context: Context): string[] {
  const { tree, query } = loadScenario(scenario);
  return analyzeTree(tree, { ...query, measures: ["cut-sets"], maxOrder: 1 }, context).results[0].sets?.flat() ?? [];
}

interface SweepPoint {
  readonly scenario: Scenario;
  readonly query: FaultTreeQuery;
  readonly knob: Knob;
  readonly value: number;
}

function sweepPoint({ scenario, query, knob: { name, key }, value }: SweepPoint, context: Context): FaultTreeAnswer {
  const constants = key === "parameter" ? { ...scenario.constants, [name]: value } : scenario.constants;
  // The sweep takes the place of what is assumed about its event.
  const others = (names: readonly string[]): string[] => names.filter((other) => key === "parameter" || other !== name);
  const whatIf = {
    ...scenario.whatIf,
    failed: others(scenario.whatIf.failed),
    perfect: others(scenario.whatIf.perfect),
  };
  const loaded = loadScenario({ ...scenario, constants, whatIf });
  const tree = key === "parameter" ? loaded.tree : withEventValue(loaded.tree, name, key, value);
  return analyzeTree(tree, { ...loaded.query, ...query }, context, cache);
}

function sample(range: Parameters<typeof runSamples>[0], context: Context): ReturnType<typeof runSamples> {
  return runSamples(range, context, cache);
}

function review({ text, present }: { text: string; present: Scenario }): Review {
  return reviewAgainst(text, present);
}

export const tasks = { review, sample, cuts, playingOrder, singlePoints, sweepPoint, simulate: runBatches };
