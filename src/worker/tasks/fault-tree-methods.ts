import { BoundedCache } from "../../core/collections/bounded-cache.ts";
import { formatCount } from "../../core/format.ts";
import { type Context, createContext } from "../../core/runtime/context.ts";
import { InputError, LimitError } from "../../core/runtime/errors.ts";
import type { Aggregation } from "../../models/fault-tree/engines/index.ts";
import {
  type AggregationStep,
  aggregationOf,
  type ModelPicture,
  pictureOfChain,
  pictureOfElement,
  pictureOfStep,
  stepsOf,
} from "../../models/fault-tree/engines/index.ts";
import type { FaultTree } from "../../models/fault-tree/model/index.ts";
import { bindParameters } from "../../models/fault-tree/model/index.ts";
import type { FaultTreeQuery, Measure } from "../../models/fault-tree/query/index.ts";
import { elementFinder, type Plan, planQuery } from "../../models/fault-tree/query/index.ts";
import {
  type Disagreement,
  estimatedSensitivities,
  exactSensitivities,
  formulaOf,
  type NamedFormula,
  otherSemantics,
  regionMap,
  type Sensitivity,
  type TypesetFormula,
  typeset,
} from "../../models/fault-tree/studies/index.ts";
import { loadScenario, type Scenario } from "../../models/fault-tree/transform/index.ts";

/** So that stepping through an aggregation, or moving a slider, repeats no work. */
const cache = new BoundedCache();
const BYTES_PER_EDGE = 16;
/** A guess that lets the cache keep a few dozen functions of the largest size. */
const BYTES_PER_FORMULA = 4_000_000;
const MAX_SHOWN_STATES = 200_000;
const COMPARISON_SECONDS = 3;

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

function cachedFormula(scenario: Scenario, measure: Measure, context: Context): NamedFormula {
  const key = `formula ${JSON.stringify([measure, { ...scenario, constants: {} }])}`;
  const found = cache.get<NamedFormula>(key) ?? formulaOf(scenario, measure, context);
  cache.set(key, found, BYTES_PER_FORMULA);
  return found;
}

function aggregation(scenario: Scenario, context: Context): AggregationStep[] {
  return stepsOf(cachedAggregation(scenario, context));
}

function aggregate({ scenario, step }: { scenario: Scenario; step: number }, context: Context): ModelPicture {
  return pictureOfStep(cachedAggregation(scenario, context), step);
}

function element({ scenario, name }: { scenario: Scenario; name: string }, context: Context): ModelPicture {
  const { tree, plan } = load(scenario);
  const index = elementFinder(tree)(name);
  if (index === undefined) throw new InputError(`there is no element "${name}"`);
  return pictureOfElement(tree, plan.goal, index, context);
}

function chain(
  { scenario, reductions }: { scenario: Scenario; reductions: FaultTreeQuery["reductions"] },
  context: Context,
): ModelPicture {
  const { tree, plan } = load(scenario, { reductions });
  return withinView(context, (limited) => pictureOfChain(tree, plan, limited));
}

/** It is a side note, so it never holds a worker for long. */
function disagreement({ scenario, time }: { scenario: Scenario; time: number }, context: Context): Disagreement | null {
  const limits = { ...context.limits, seconds: COMPARISON_SECONDS };
  return otherSemantics(scenario, time, createContext({ limits, watch: context.checkpoint })) ?? null;
}

/** A number is an infinity, or NaN for 0/0. */
function formula(
  { scenario, measure }: { scenario: Scenario; measure: Measure },
  context: Context,
): TypesetFormula | number {
  const found = cachedFormula(scenario, measure, context);
  return typeof found.formula === "number" ? found.formula : typeset(found.formula, found.names);
}

function sensitivities(
  {
    scenario,
    measure,
    times,
    hasFormula,
  }: { scenario: Scenario; measure: Measure; times: number[]; hasFormula: boolean },
  context: Context,
): { rows: Sensitivity[]; isExact: boolean } {
  const found = hasFormula ? cachedFormula(scenario, measure, context) : undefined;
  if (found && typeof found.formula !== "number") {
    return { rows: exactSensitivities(found.formula, found.names, scenario.constants), isExact: true };
  }
  return { rows: estimatedSensitivities(scenario, measure, times, context), isExact: false };
}

export const tasks = {
  aggregation,
  aggregate,
  element,
  chain,
  disagreement,
  formula,
  sensitivities,
  regions: regionMap,
};
