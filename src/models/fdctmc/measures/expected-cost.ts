import { precisionLimit } from "../../../core/markov/long-run/component-solver.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { Costs } from "../states/costs.ts";
import { INITIAL_STATE } from "../states/state-space.ts";
import { type Clocks, strandedStates } from "./clocks.ts";
import { costsToTarget, embed } from "./embedded-chain.ts";
import { periodsOf } from "./periods.ts";

/** The cost until a target is first entered. Whether it is infinite is decided on the graph. */
export function expectedCost(clocks: Clocks, delays: Float64Array, costs: Costs, context: Context): number {
  if (strandedStates(clocks).length > 0) return Number.POSITIVE_INFINITY;
  const periods = periodsOf(clocks, clocks.regions.values(), delays, costs, context);
  const cost = costsToTarget(clocks, embed(clocks, delays, periods, costs, context))[INITIAL_STATE];
  if (!Number.isFinite(cost)) throw precisionLimit();
  return cost;
}
