import { BoundedCache } from "../../../core/collections/bounded-cache.ts";
import { formatCount } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError, LimitError } from "../../../core/runtime/errors.ts";
import { pictureOfChain } from "../engines/chain-picture.ts";
import type { Aggregation } from "../engines/compositional/aggregate.ts";
import {
  type AggregationStep,
  aggregationOf,
  type ModelPicture,
  pictureOfElement,
  pictureOfStep,
  stepsOf,
} from "../engines/compositional/inspect.ts";
import type { FaultTree } from "../model/tree.ts";
import { bindParameters } from "../model/values/index.ts";
import { elementFinder } from "../query/goal.ts";
import { type Plan, planQuery } from "../query/plan.ts";
import type { FaultTreeQuery } from "../query/query.ts";
import { loadScenario, type Scenario } from "../transform/scenario.ts";

// The Markov models behind a tree, as the IDE shows them.

export type { AggregationStep, ModelPicture };

/** So that stepping through an aggregation repeats no work. */
const cache = new BoundedCache();
const BYTES_PER_EDGE = 16;
const MAX_SHOWN_STATES = 200_000;

function load(scenario: Scenario, more: FaultTreeQuery = {}): { tree: FaultTree<number>; plan: Plan } {
  const { tree, query } = loadScenario(scenario);
  return { tree: bindParameters(tree, query.constants), plan: planQuery(tree, { ...query, ...more }) };
}

/** These views are for looking, so they give up far sooner than an analysis. */
function withinView<T>(context: Context, build: (context: Context) => T): T {
  try {
    return build({ ...context, limits: { ...context.limits, states: MAX_SHOWN_STATES } });
  } catch (error) {
    if (!(error instanceof LimitError && error.limit === "size")) throw error;
    throw new LimitError("size", `this model has more than ${formatCount(MAX_SHOWN_STATES)} states, too many to show`);
  }
}

function cachedAggregation(scenario: Scenario, context: Context): Aggregation {
  const key = `aggregation ${JSON.stringify(scenario)}`;
  const known = cache.get<Aggregation>(key);
  if (known) return known;
  const { tree, plan } = load(scenario);
  const built = withinView(context, (limited) => aggregationOf(tree, plan.goal, limited));
  cache.set(
    key,
    built,
    built.parts.reduce((bytes, { shape }) => bytes + BYTES_PER_EDGE * shape.imc.targets.length, 0),
  );
  return built;
}

export function aggregationSteps(scenario: Scenario, context: Context): AggregationStep[] {
  return stepsOf(cachedAggregation(scenario, context));
}

export function aggregatePicture(
  { scenario, step }: { scenario: Scenario; step: number },
  context: Context,
): ModelPicture {
  return pictureOfStep(cachedAggregation(scenario, context), step);
}

export function elementPicture(
  { scenario, name }: { scenario: Scenario; name: string },
  context: Context,
): ModelPicture {
  const { tree, plan } = load(scenario);
  const index = elementFinder(tree)(name);
  if (index === undefined) throw new InputError(`there is no element "${name}"`);
  return pictureOfElement(tree, plan.goal, index, context);
}

export function chainPicture(
  { scenario, reductions }: { scenario: Scenario; reductions: FaultTreeQuery["reductions"] },
  context: Context,
): ModelPicture {
  const { tree, plan } = load(scenario, { reductions });
  return withinView(context, (limited) => pictureOfChain(tree, plan, limited));
}
