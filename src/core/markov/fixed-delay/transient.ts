import type { Context } from "../../runtime/context.ts";
import { ChainBuilder, NONE, type OpenChain } from "../model/chain.ts";
import { structureOf } from "../model/structure.ts";
import { MAX_SQUARED_SIZE, MAX_WALK_WORK, stepLimit } from "../transient/evolution.ts";
import { classObserver } from "../transient/observer.ts";
import { Transient } from "../transient/transient.ts";
import { findAlarms } from "./alarms.ts";
import type { Clocks } from "./clocks.ts";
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
  const values = new DelayedProcess(chain, findAlarms(clocks, delays, context), holds, horizon, context).run(times);
  return times.map((time) => values.get(time) as number).map((value) => (value < RESIDUE ? 0 : clamp(value)));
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

function exponentialChain({ space }: Clocks, context: Context): OpenChain {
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
