import type { Context } from "../../runtime/context.ts";
import { ChainBuilder, NONE, type OpenChain } from "../model/chain.ts";
import { structureOf } from "../model/structure.ts";
import { MAX_SQUARED_SIZE, MAX_WALK_WORK, stepLimit } from "../transient/evolution.ts";
import { classObserver } from "../transient/observer.ts";
import { Transient } from "../transient/transient.ts";
import { findAlarms } from "./alarms.ts";
import type { Clocks, Costs } from "./clocks.ts";
import { DelayedProcess } from "./delayed-process.ts";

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
  const values = new DelayedProcess(chain, findAlarms(clocks, delays, context), { holds }, horizon, context).run(times);
  return times.map((time) => values.get(time) as number).map((value) => (value < RESIDUE ? 0 : clamp(value)));
}

/** The probability of each state at this time. */
export function distributionAt(clocks: Clocks, delays: Float64Array, time: number, context: Context): Float64Array {
  const [chain, alarms] = [exponentialChain(clocks, context), findAlarms(clocks, delays, context)];
  const process = new DelayedProcess(chain, alarms, { holds: new Uint8Array(0) }, time, context);
  process.run([time]);
  return process.distribution.map((mass) => (mass < RESIDUE ? 0 : Math.min(1, mass)));
}

/** The expected cost until this time, with the impulse of an event that is due just then. */
export function costUntil(clocks: Clocks, delays: Float64Array, costs: Costs, time: number, context: Context): number {
  const chain = exponentialChain(clocks, context);
  const watch = { holds: new Uint8Array(chain.size + 1).fill(1, chain.size), rates: costs.rates };
  const process = new DelayedProcess(chain, findAlarms(clocks, delays, context, costs.firings), watch, time, context);
  return Math.max(0, process.run([time]).get(time) as number);
}

function clocklessCourse(
  chain: OpenChain,
  holds: Uint8Array,
  horizon: number,
  context: Context,
): (time: number) => number {
  const { size, targets } = chain;
  const automaton = { ...chain, kinds: new Uint8Array(size) };
  const { fastest, componentOf } = structureOf(automaton);
  const steps = fastest * horizon;
  if (componentOf && size > MAX_SQUARED_SIZE && steps * (size + targets.length) > MAX_WALK_WORK) throw stepLimit(steps);
  const transient = new Transient(automaton, classObserver(holds, 2));
  return (time) => transient.at(time, context)[1];
}

export function exponentialChain({ space }: Clocks, context: Context): OpenChain {
  const { size, rowStart, targets, weights, clocks } = space;
  const builder = new ChainBuilder(context);
  for (let state = 0; state < size; state++) {
    builder.addState();
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      if (clocks[edge] === NONE) builder.addEdge(targets[edge], weights[edge]);
    }
  }
  return builder.build();
}
