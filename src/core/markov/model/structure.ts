import { stronglyConnectedComponents } from "../../graph/components.ts";
import { LimitError } from "../../runtime/errors.ts";
import { type Automaton, TIMED } from "./automaton.ts";

/** What every solver wants to know of an automaton. */
export interface Structure {
  /** Every state comes after its successors, but for those on a cycle with it, which come together, lowest first. */
  readonly order: Int32Array;
  /** Absent if there is no cycle. */
  readonly componentOf?: Int32Array;
  /** The sum of each state's weights. */
  readonly totals: Float64Array;
  /** The largest rate at which a state is left. */
  readonly fastest: number;
  /** The least such rate above 0. Infinite if there is none. */
  readonly slowest: number;
}

const MOST_JUMPS = 1e300;

const structures = new WeakMap<Automaton, Structure>();

export function structureOf(automaton: Automaton): Structure {
  const structure = structures.get(automaton) ?? analyse(automaton);
  structures.set(automaton, structure);
  return structure;
}

function analyse(automaton: Automaton): Structure {
  const { size, kinds, rowStart, targets, weights } = automaton;
  const totals = new Float64Array(size);
  const order = new Int32Array(size);
  let fastest = 0;
  let slowest = Number.POSITIVE_INFINITY;
  let leadsOnward = true;
  for (let state = 0; state < size; state++) {
    let total = 0;
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      total += weights[edge];
      if (targets[edge] < state) leadsOnward = false;
    }
    totals[state] = total;
    order[size - 1 - state] = state;
    if (kinds[state] === TIMED && total > fastest) fastest = total;
    if (kinds[state] === TIMED && total > 0 && total < slowest) slowest = total;
  }
  if (leadsOnward) return { order, totals, fastest, slowest };
  const { count, componentOf } = stronglyConnectedComponents(automaton);
  const next = new Int32Array(count + 1);
  for (let state = 0; state < size; state++) next[componentOf[state] + 1]++;
  for (let component = 0; component < count; component++) next[component + 1] += next[component];
  for (let state = 0; state < size; state++) order[next[componentOf[state]]++] = state;
  return { order, totals, fastest, slowest, componentOf: count < size ? componentOf : undefined };
}

/**
 * For an automaton without cycles: this time, or an earlier one by which every run has ended, to all digits. A run is
 * no slower than one through all states at the slowest rate, and Chernoff's bound puts that tail below 1e-800.
 */
export function effectiveTime(automaton: Automaton, time: number): number {
  const { fastest, slowest } = structureOf(automaton);
  const effective = Math.min(time, (2 * (automaton.size + 2000)) / slowest);
  if (fastest * effective < MOST_JUMPS) return effective;
  throw new LimitError("size", "range limit: a rate times the time is above 1e300; try smaller rates or times");
}

/** The states that take no time, each before its successors. */
export function instantStates(automaton: Automaton): Int32Array {
  const { size, kinds, rowStart, targets } = automaton;
  const { order, componentOf } = structureOf(automaton);
  const instants = order.filter((state) => kinds[state] !== TIMED).reverse();
  if (!componentOf || instants.length === 0) return instants;
  // Within a cycle that order says nothing, so they are sorted by the edges among themselves (Kahn, 1962).
  const entries = new Int32Array(size);
  for (const state of instants) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) entries[targets[edge]]++;
  }
  const sorted = [...instants].filter((state) => entries[state] === 0);
  for (const state of sorted) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      if (--entries[targets[edge]] === 0 && kinds[targets[edge]] !== TIMED) sorted.push(targets[edge]);
    }
  }
  if (sorted.length < instants.length) throw new Error("the automaton has a cycle that takes no time");
  return Int32Array.from(sorted);
}

/** The states that a run can enter after some time has passed. */
export function laterStates({ size, kinds, rowStart, targets }: Automaton): Uint8Array {
  // A state is seen with the mark 1 before any time has passed, and with 2 afterwards.
  const seen = new Uint8Array(size).fill(1, 0, 1);
  const stack = [0];
  for (let state = stack.pop(); state !== undefined; state = stack.pop()) {
    const mark = kinds[state] === TIMED ? 2 : seen[state];
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      if (seen[targets[edge]] >= mark) continue;
      seen[targets[edge]] = mark;
      stack.push(targets[edge]);
    }
  }
  return seen.map((mark) => +(mark === 2));
}

/** Moves the mass of those states on, to where time passes. Choices are made uniformly. */
export function passOn(automaton: Automaton, instants: Int32Array, mass: Float64Array): void {
  const { rowStart, targets, weights } = automaton;
  const { totals } = structureOf(automaton);
  for (let i = 0; i < instants.length; i++) {
    const state = instants[i];
    const share = mass[state] / totals[state];
    if (share === 0) continue;
    mass[state] = 0;
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) mass[targets[edge]] += share * weights[edge];
  }
}

/** For an automaton without cycles: the probability of ever being in each state. Choices are made uniformly. */
export function visitProbabilities(automaton: Automaton): Float64Array {
  const { size, rowStart, targets, weights } = automaton;
  const { order, totals } = structureOf(automaton);
  const visits = new Float64Array(size);
  visits[0] = 1;
  for (let i = size - 1; i >= 0; i--) {
    const state = order[i];
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      visits[targets[edge]] += visits[state] * (weights[edge] / totals[state]);
    }
  }
  return visits;
}
