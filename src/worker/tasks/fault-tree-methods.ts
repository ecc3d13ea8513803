import { BoundedCache } from "../../core/collections/bounded-cache.ts";
import { type Context, createContext } from "../../core/runtime/context.ts";
import type { Measure } from "../../models/fault-tree/query/index.ts";
import {
  aggregatePicture,
  aggregationSteps,
  chainAsPrism,
  chainPicture,
  type Disagreement,
  elementPicture,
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
import type { Scenario } from "../../models/fault-tree/transform/index.ts";

/** So that moving a slider repeats no work. */
const cache = new BoundedCache();
/** A guess that lets the cache keep a few dozen functions of the largest size. */
const BYTES_PER_FORMULA = 4_000_000;
const COMPARISON_SECONDS = 3;

function cachedFormula(scenario: Scenario, measure: Measure, context: Context): NamedFormula {
  const key = `formula ${JSON.stringify([measure, { ...scenario, constants: {} }])}`;
  const found = cache.get<NamedFormula>(key) ?? formulaOf(scenario, measure, context);
  cache.set(key, found, BYTES_PER_FORMULA);
  return found;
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
  aggregation: aggregationSteps,
  aggregate: aggregatePicture,
  element: elementPicture,
  chain: chainPicture,
  prism: chainAsPrism,
  disagreement,
  formula,
  sensitivities,
  regions: regionMap,
};
