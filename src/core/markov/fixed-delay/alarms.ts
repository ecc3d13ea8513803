import type { Context } from "../../runtime/context.ts";
import { NONE } from "../model/chain.ts";
import type { Outcome } from "../transient/evolution.ts";
import type { Clocks, Region } from "./clocks.ts";
import { regionOutcomes } from "./periods.ts";

/** Below this, a probability cannot add up to anything that shows in a transient result. */
export const NEGLIGIBLE_MASS = 1e-16;

export interface SparseVector {
  readonly places: Int32Array;
  readonly values: Float64Array;
}

/** What a unit of mass that starts a clock in one setting state does when the clock rings. */
export interface Ringing {
  /** On the distribution: it leaves the states where it is then, and enters those that the event leads to. */
  readonly change: SparseVector;
  /** On the slots: it starts new clocks. */
  readonly restarts: SparseVector;
}

/** A fixed-delay event. The setting states of all events are numbered as slots, and each event has a run of them. */
export interface Alarm {
  readonly delay: number;
  readonly firstSlot: number;
  readonly ringings: readonly Ringing[];
}

export interface Alarms {
  readonly alarms: readonly Alarm[];
  readonly slots: number;
  /** `NONE` for a state that sets no clock. */
  readonly slotOf: Int32Array;
  /** The exponential moves that set a clock: their source states, their slots and their rates. */
  readonly entries: SparseVector & { readonly sources: Int32Array };
}

/** The `impulses` of firings, by state, are paid into one more place of the distribution, after the states. */
export function findAlarms(clocks: Clocks, delays: Float64Array, context: Context, impulses?: Float64Array): Alarms {
  const regions = [...clocks.regions.values()];
  const slotOf = new Int32Array(clocks.space.size).fill(NONE);
  const settingStates = regions.flatMap((region) => region.settingStates);
  for (const [slot, state] of settingStates.entries()) slotOf[state] = slot;
  let size = 0;
  const alarms = regions.map((region) => {
    const delay = delays[region.event];
    const outcomeOf = regionOutcomes(clocks, region, delay, context);
    const ringings = region.settingStates.map((state) => {
      const ringing = ringingOf(clocks, region, outcomeOf(state), slotOf, impulses);
      size += ringing.change.places.length + ringing.restarts.places.length;
      context.ensureMemory(12 * size, "the effects of the clocks");
      return ringing;
    });
    return { delay, firstSlot: slotOf[region.settingStates[0]], ringings };
  });
  return { alarms, slots: settingStates.length, slotOf, entries: entriesOf(clocks, slotOf) };
}

export function addScaled(into: Float64Array, { places, values }: SparseVector, factor: number): void {
  for (let i = 0; i < places.length; i++) into[places[i]] += factor * values[i];
}

function ringingOf(
  { space }: Clocks,
  region: Region,
  outcome: Outcome,
  slotOf: Int32Array,
  impulses?: Float64Array,
): Ringing {
  const { rowStart, targets, weights, clocks } = space;
  const [change, restarts] = [new Map<number, number>(), new Map<number, number>()];
  const add = (sums: Map<number, number>, place: number, value: number): unknown =>
    sums.set(place, (sums.get(place) ?? 0) + value);
  for (let place = outcome.low; place < outcome.high; place++) {
    const [state, mass] = [region.states[place], outcome.distribution[place]];
    if (mass < NEGLIGIBLE_MASS) continue;
    add(change, state, -mass);
    if (impulses) add(change, space.size, mass * impulses[state]);
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      if (clocks[edge] === NONE) continue;
      add(change, targets[edge], mass * weights[edge]);
      if (slotOf[targets[edge]] !== NONE) add(restarts, slotOf[targets[edge]], mass * weights[edge]);
    }
  }
  const sparse = (sums: Map<number, number>): SparseVector => ({
    places: Int32Array.from(sums.keys()),
    values: Float64Array.from(sums.values()),
  });
  return { change: sparse(change), restarts: sparse(restarts) };
}

function entriesOf({ space, states, clockOf }: Clocks, slotOf: Int32Array): Alarms["entries"] {
  const { rowStart, targets, weights, clocks } = space;
  const [sources, places, values]: number[][] = [[], [], []];
  for (const state of states) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      const target = targets[edge];
      if (clocks[edge] !== NONE || clockOf[target] === NONE || clockOf[target] === clockOf[state]) continue;
      sources.push(state);
      places.push(slotOf[target]);
      values.push(weights[edge]);
    }
  }
  return { sources: Int32Array.from(sources), places: Int32Array.from(places), values: Float64Array.from(values) };
}
