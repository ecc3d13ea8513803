import { type OpenChain, OpenChainBuilder } from "../../../core/markov/model/rate-graph.ts";
import { Evolution, MAX_WALK_WORK } from "../../../core/markov/transient/evolution.ts";
import { Walk } from "../../../core/markov/transient/walk.ts";
import { lastTerm, PoissonSeries, SMALLEST_WEIGHT } from "../../../core/numeric/poisson-series.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { NONE } from "../model.ts";
import { INITIAL_STATE } from "../states/state-space.ts";
import { findAlarms } from "./alarms.ts";
import type { Clocks } from "./clocks.ts";
import { DelayedProcess, MAX_TERMS, massIn } from "./delayed-process.ts";

/** A firing subtracts mass from the states that it leaves, and where none remains, rounding leaves about this much. */
const RESIDUE = 1e-13;

/** The probability of being in `holds` at each time. An event due exactly then has fired. */
export function transientProbabilities(
  clocks: Clocks,
  delays: Float64Array,
  holds: Uint8Array,
  times: readonly number[],
  context: Context,
): number[] {
  const chain = exponentialChain(clocks, context);
  const clamp = (value: number): number => Math.min(1, Math.max(0, value));
  const horizon = times.reduce((a, b) => Math.max(a, b));
  if (clocks.regions.size === 0) return times.map(clocklessCourse(chain, holds, horizon, context)).map(clamp);
  const values = new DelayedProcess(chain, findAlarms(clocks, delays, context), holds, horizon, context).run(times);
  return times.map((time) => values.get(time) as number).map((value) => (value < RESIDUE ? 0 : clamp(value)));
}

/** One walk serves all times, unless the chain is so stiff and small that squaring is faster. */
function clocklessCourse(
  chain: OpenChain,
  holds: Uint8Array,
  horizon: number,
  context: Context,
): (time: number) => number {
  const walk = new Walk(chain, 1 / (1 + horizon));
  const steps = walk.rate * horizon;
  if (steps > MAX_TERMS || steps * walk.stepWork > Math.min(MAX_WALK_WORK, 100 * chain.size ** 3)) {
    const evolution = new Evolution(chain, context);
    return (time) => massIn(holds, evolution.over(time)(INITIAL_STATE).distribution);
  }
  const curve = new Float64Array(lastTerm(steps, SMALLEST_WEIGHT) + 1);
  walk.startAt(INITIAL_STATE);
  for (let term = 0; term < curve.length; term++, walk.step()) {
    if (term % 16 === 0) context.progress({ phase: "Solving over time", done: term, total: curve.length });
    curve[term] = massIn(holds, walk.mass);
  }
  const series = new PoissonSeries(curve);
  return (time) => series.at(walk.rate * time);
}

function exponentialChain({ space }: Clocks, context: Context): OpenChain {
  const { size, rowStart, targets, weights, clocks } = space;
  const builder = new OpenChainBuilder(size, context);
  for (let state = 0; state < size; state++) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      if (clocks[edge] === NONE) builder.add(targets[edge], weights[edge]);
    }
    builder.endState();
  }
  return builder.build();
}
