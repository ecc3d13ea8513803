import { type Graph, reverseGraph } from "../../graph/components.ts";
import type { Context } from "../../runtime/context.ts";
import { type Chain, ChainBuilder, INITIAL_STATE, NONE, type OpenChain } from "../model/chain.ts";
import { reaching } from "../model/reachability.ts";
import type { DelayLaw } from "./delay-law.ts";

/**
 * A CTMC with alarm clocks, one for each fixed-delay event. A clock is set on entering a state that enables its event,
 * unless it is running already, and anew after it has rung. It is discarded in a state that does not enable it.
 */
export interface FixedDelayChain extends Chain {
  /** For each edge: the event that takes it, and then its weight is a probability; or `NONE`, and then that is a rate. */
  readonly clocks: Int32Array | Int8Array;
  /** By event: the law of a random delay, which is drawn anew at each setting. Where delays are listed, it has its mean. */
  readonly laws?: readonly (DelayLaw | undefined)[];
  /** What to throw for a state that enables two events, which no solver here can handle. */
  readonly overlapError: (state: number, first: number, second: number) => Error;
}

/** What each state costs. Nothing may be negative. */
export interface Costs {
  /** Per time unit, with the impulse of each exponential move spread over time at that move's rate. */
  readonly rates: Float64Array;
  /** The expected impulse when the state's clock rings. */
  readonly firings: Float64Array;
}

/** The states in which one clock runs. */
export interface Region {
  readonly event: number;
  readonly states: readonly number[];
  /** Where the clock can be set. */
  readonly settingStates: readonly number[];
}

/** Which clock runs where, among the states that matter: those reached without passing a target. */
export interface Clocks<Space extends FixedDelayChain = FixedDelayChain> {
  readonly space: Space;
  readonly isTarget: Uint8Array;
  /** The states that matter, targets left out, in breadth-first order. */
  readonly states: Int32Array;
  /** The moves that can happen from those states. */
  readonly moves: Graph;
  /** `NONE` in a target, and where no event with a finite delay is enabled. */
  readonly clockOf: Int32Array;
  readonly isSetting: Uint8Array;
  /** By event. */
  readonly regions: ReadonlyMap<number, Region>;
  readonly placeInRegion: Int32Array;
}

/** Of the delays, only which are infinite matters. */
export function findClocks<Space extends FixedDelayChain>(
  space: Space,
  delays: Float64Array,
  isTarget: Uint8Array = new Uint8Array(space.size),
): Clocks<Space> {
  const { size, rowStart, targets, clocks } = space;
  const canHappen = (edge: number): boolean => clocks[edge] === NONE || Number.isFinite(delays[clocks[edge]]);
  const states = reachableStates(space, canHappen, isTarget);
  const clockOf = new Int32Array(size).fill(NONE);
  const moves = { size, rowStart: new Int32Array(size + 1), targets: new Int32Array(rowStart[size]) };
  const matters = new Uint8Array(size);
  for (const state of states) {
    const event = enabledEvent(space, state);
    if (event !== NONE && Number.isFinite(delays[event])) clockOf[state] = event;
    matters[state] = 1;
  }
  const isSetting = new Uint8Array(size);
  isSetting[INITIAL_STATE] = Number(clockOf[INITIAL_STATE] !== NONE);
  for (let state = 0, count = 0; state < size; state++) {
    for (let edge = rowStart[state]; matters[state] && edge < rowStart[state + 1]; edge++) {
      if (!canHappen(edge)) continue;
      const target = targets[edge];
      moves.targets[count++] = target;
      if (clockOf[target] !== NONE && (clocks[edge] !== NONE || clockOf[state] !== clockOf[target]))
        isSetting[target] = 1;
    }
    moves.rowStart[state + 1] = count;
  }
  const regions = new Map<number, { event: number; states: number[]; settingStates: number[] }>();
  const placeInRegion = new Int32Array(size);
  for (const state of states) {
    const event = clockOf[state];
    if (event === NONE) continue;
    const region = regions.get(event) ?? { event, states: [], settingStates: [] };
    regions.set(event, region);
    placeInRegion[state] = region.states.push(state) - 1;
    if (isSetting[state]) region.settingStates.push(state);
  }
  return { space, isTarget, states, moves, clockOf, isSetting, regions, placeInRegion };
}

function reachableStates(
  space: FixedDelayChain,
  canHappen: (edge: number) => boolean,
  isTarget: Uint8Array,
): Int32Array {
  const { size, rowStart, targets } = space;
  const queue = new Int32Array(size);
  const isSeen = isTarget.slice();
  let count = isTarget[INITIAL_STATE] ? 0 : 1;
  isSeen[INITIAL_STATE] = 1;
  for (let head = 0; head < count; head++) {
    for (let edge = rowStart[queue[head]]; edge < rowStart[queue[head] + 1]; edge++) {
      if (isSeen[targets[edge]] || !canHappen(edge)) continue;
      isSeen[targets[edge]] = 1;
      queue[count++] = targets[edge];
    }
  }
  return queue.subarray(0, count);
}

function enabledEvent(space: FixedDelayChain, state: number): number {
  const { rowStart, clocks } = space;
  let found = NONE;
  for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
    if (clocks[edge] === NONE || clocks[edge] === found) continue;
    if (found !== NONE) throw space.overlapError(state, found, clocks[edge]);
    found = clocks[edge];
  }
  return found;
}

/** The states that matter from which no path leads to a target. One is enough to make the expected cost infinite. */
export function strandedStates({ states, moves, isTarget }: Clocks): Int32Array {
  const reaches = reaching(reverseGraph(moves), isTarget);
  return states.filter((state) => !reaches[state]);
}

/** The exponential moves within a region. Those that leave it are the leaks. */
export function regionChain({ space, clockOf, placeInRegion }: Clocks, region: Region, context: Context): OpenChain {
  const { rowStart, targets, weights, clocks } = space;
  const builder = new ChainBuilder(context);
  for (const state of region.states) {
    builder.addState();
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      const target = targets[edge];
      if (clocks[edge] === NONE)
        builder.addEdge(clockOf[target] === region.event ? placeInRegion[target] : NONE, weights[edge]);
    }
  }
  return builder.build();
}
