import type { Context } from "../../runtime/context.ts";
import { NONE } from "../model/chain.ts";
import { Evolution, type Outcome } from "../transient/evolution.ts";
import { type Clocks, type Costs, type Region, regionChain } from "./clocks.ts";
import { overRandomDelay } from "./random-period.ts";

/** What happens from the setting of a clock until it rings or is discarded. */
export interface Period {
  /** The setting states, off states and targets that can come next, and the probability of each. */
  readonly next: ArrayLike<number>;
  readonly chances: ArrayLike<number>;
  readonly cost: number;
  readonly duration: number;
}

/** The function from a setting state to where the process is, and has been, when its clock runs out. */
export function regionOutcomes(
  clocks: Clocks,
  region: Region,
  delay: number,
  context: Context,
): (state: number) => Outcome {
  const chain = regionChain(clocks, region, context);
  const [law, starts] = [clocks.space.laws?.[region.event], region.settingStates.length];
  const evolve = law ? overRandomDelay(chain, law, starts, context) : new Evolution(chain, context).over(delay, starts);
  return (state) => evolve(clocks.placeInRegion[state]);
}

/** The periods of all setting states of these regions, by state. */
export function periodsOf(
  clocks: Clocks,
  regions: Iterable<Region>,
  delays: Float64Array,
  costs: Costs,
  context: Context,
): Map<number, Period> {
  const periods = new Map<number, Period>();
  const sums = new Float64Array(clocks.space.size);
  let entries = 0;
  for (const region of regions) {
    const outcomeOf = regionOutcomes(clocks, region, delays[region.event], context);
    for (const [done, state] of region.settingStates.entries()) {
      context.progress({ phase: "Running the clocks", done, total: region.settingStates.length });
      const period = periodOf(clocks, region, outcomeOf(state), costs, sums);
      entries += period.next.length;
      context.ensureMemory(36 * entries, "the embedded chain");
      periods.set(state, period);
    }
  }
  return periods;
}

/** `sums` is scratch space, all 0 before and after. */
function periodOf(
  { space, clockOf }: Clocks,
  region: Region,
  outcome: Outcome,
  costs: Costs,
  sums: Float64Array,
): Period {
  const { rowStart, targets, weights, clocks } = space;
  const next: number[] = [];
  let [cost, duration] = [0, 0];
  for (let place = outcome.low; place < outcome.high; place++) {
    const state = region.states[place];
    const [atEnd, time] = [outcome.distribution[place], outcome.occupancy[place]];
    cost += time * costs.rates[state] + atEnd * costs.firings[state];
    duration += time;
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      const target = targets[edge];
      const chance = weights[edge] * (clocks[edge] !== NONE ? atEnd : clockOf[target] === region.event ? 0 : time);
      if (chance > 0 && sums[target] === 0) next.push(target);
      sums[target] += chance;
    }
  }
  const chances = Float64Array.from(next, (target) => sums[target]);
  for (const target of next) sums[target] = 0;
  return { next: Int32Array.from(next), chances, cost, duration };
}
