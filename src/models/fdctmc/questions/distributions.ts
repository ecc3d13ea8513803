import { findClocks } from "../../../core/markov/fixed-delay/clocks.ts";
import { longRunShares } from "../../../core/markov/fixed-delay/expected-costs.ts";
import { distributionAt, exponentialChain } from "../../../core/markov/fixed-delay/transient.ts";
import { INITIAL_STATE } from "../../../core/markov/model/chain.ts";
import { Evolution, MAX_WALK_WORK, stepLimit } from "../../../core/markov/transient/evolution.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { StateSpace } from "../states/state-space.ts";
import type { Inquiry } from "./inquiry.ts";

/** The probability of each state at each time, from the first initial state. At `Infinity`, its long-run share. */
export function distributionsOf({ space, delays, context }: Inquiry, times: readonly number[]): Float64Array[] {
  const clocks = findClocks(space, delays);
  const evolution = new Evolution(exponentialChain(clocks, context), context);
  return times.map((time) => {
    if (!Number.isFinite(time)) return longRunShares(clocks, delays, context);
    if (time === 0) return new Float64Array(space.size).fill(1, INITIAL_STATE, INITIAL_STATE + 1);
    if (space.model.isDiscrete) return afterSteps(space, time, context);
    if (clocks.regions.size > 0) return distributionAt(clocks, delays, time, context);
    return evolution.over(time)(INITIAL_STATE).distribution.slice();
  });
}

function afterSteps({ size, rowStart, targets, weights }: StateSpace, steps: number, context: Context): Float64Array {
  if (steps * (size + rowStart[size]) > MAX_WALK_WORK) throw stepLimit(steps);
  let [mass, next] = [new Float64Array(size).fill(1, INITIAL_STATE, INITIAL_STATE + 1), new Float64Array(size)];
  for (let step = 0; step < steps; step++) {
    context.checkpoint();
    next.fill(0);
    for (let state = 0; state < size; state++) {
      if (rowStart[state] === rowStart[state + 1]) next[state] += mass[state];
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++)
        next[targets[edge]] += mass[state] * weights[edge];
    }
    [mass, next] = [next, mass];
  }
  return mass;
}
