import { BoundedCache } from "../../../core/collections/bounded-cache.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError, LimitError } from "../../../core/runtime/errors.ts";
import { pictureOfChain, pictureOfFirstLevels } from "../engines/chain-picture.ts";
import {
  type AggregationRecord,
  type AggregationStep,
  aggregationOf,
  pictureOfElement,
  picturesOfStep,
  type StepPictures,
  stepsOf,
} from "../engines/compositional/inspect.ts";
import { DRAWN_STATES, type ModelPicture } from "../engines/model-picture.ts";
import { prismChain } from "../engines/prism-chain.ts";
import type { FaultTree } from "../model/tree.ts";
import { bindParameters } from "../model/values/index.ts";
import { elementFinder } from "../query/goal.ts";
import { type Plan, planQuery } from "../query/plan.ts";
import type { FaultTreeQuery } from "../query/query.ts";
import { loadScenario, type Scenario } from "../transform/scenario.ts";

// The Markov models behind a tree, as the IDE shows them.

export { type AggregationStep, DRAWN_STATES, type ModelPicture, type StepPictures };

/** So that stepping through an aggregation repeats no work. */
const cache = new BoundedCache();
const BYTES_PER_EDGE = 16;
const MAX_SHOWN_STATES = 200_000;

function load(scenario: Scenario, more: FaultTreeQuery = {}): { tree: FaultTree<number>; plan: Plan } {
  const { tree, query } = loadScenario(scenario);
  return { tree: bindParameters(tree, query.constants), plan: planQuery(tree, { ...query, ...more }) };
}

/** These views are for looking, so they give up far sooner than an analysis. */
function forViewing(context: Context): Context {
  return {
    ...context,
    limits: { ...context.limits, states: Math.min(MAX_SHOWN_STATES, context.limits.states ?? Infinity) },
  };
}

function cachedAggregation(scenario: Scenario, context: Context): AggregationRecord {
  const key = `aggregation ${JSON.stringify(scenario)}`;
  const known = cache.get<AggregationRecord>(key);
  if (known) return known;
  const { tree, plan } = load(scenario);
  const built = aggregationOf(tree, plan.goal, forViewing(context));
  cache.set(
    key,
    built,
    built.parts.reduce((bytes, { shape }) => bytes + BYTES_PER_EDGE * shape.imc.targets.length, 0),
  );
  return built;
}

/** What to draw, and with how many states at most. */
interface Drawing {
  readonly scenario: Scenario;
  readonly most: number;
}

export function aggregationSteps(
  scenario: Scenario,
  context: Context,
): { steps: AggregationStep[]; isComplete: boolean } {
  const record = cachedAggregation(scenario, context);
  return { steps: stepsOf(record), isComplete: record.isComplete };
}

export function aggregatePicture({ scenario, step, most }: Drawing & { step: number }, context: Context): StepPictures {
  return picturesOfStep(load(scenario).tree, cachedAggregation(scenario, context), step, most);
}

export function elementPicture({ scenario, name, most }: Drawing & { name: string }, context: Context): ModelPicture {
  const { tree, plan } = load(scenario);
  const index = elementFinder(tree)(name);
  if (index === undefined) throw new InputError(`there is no element "${name}"`);
  return pictureOfElement(tree, plan.goal, index, most, context);
}

/** The text of a PRISM file with the same numbers. */
export function chainAsPrism(scenario: Scenario, context: Context): string {
  const { tree, plan } = load(scenario);
  return prismChain(tree, plan, context);
}

/** The first levels come at once, and stay if the whole chain is out of reach. */
export function chainPicture(
  { scenario, reductions, most }: Drawing & Pick<FaultTreeQuery, "reductions">,
  context: Context,
): ModelPicture {
  const { tree, plan } = load(scenario, { reductions });
  const start = pictureOfFirstLevels(tree, plan, most, context);
  context.partial(start);
  try {
    return pictureOfChain(tree, plan, most, forViewing(context));
  } catch (error) {
    if (error instanceof LimitError) return start;
    throw error;
  }
}
