import { withCapacity } from "../../collections/growable.ts";
import type { Context } from "../../runtime/context.ts";
import { type Chain, ChainBuilder, type OpenChain } from "./chain.ts";

/** Its edges race, and their weights are rates. With no edges it is absorbing. */
export const TIMED = 0;
/** It takes no time, and the weights of its edges are probabilities. */
export const COIN = 1;
/** It takes no time, and one edge is chosen nondeterministically. Each weight is 1. */
export const CHOICE = 2;
export type StateKind = typeof TIMED | typeof COIN | typeof CHOICE;

/**
 * A closed Markov automaton, which is a CTMC if every state is timed. It starts in state 0. Weights are positive,
 * and no edge is a self-loop. A choice between distributions is a choice state that leads to coin states.
 * Every cycle has a timed state.
 */
export interface Automaton extends Chain {
  readonly kinds: Uint8Array;
}

/** The range of a measure over all ways to choose. */
export interface Extremes {
  readonly min: number;
  readonly max: number;
}

/** Whether there is anything to choose in the state. */
export function isChoice({ kinds, rowStart }: Automaton, state: number): boolean {
  return kinds[state] === CHOICE && rowStart[state + 1] - rowStart[state] > 1;
}

export function hasChoices(automaton: Automaton): boolean {
  for (let state = 0; state < automaton.size; state++) if (isChoice(automaton, state)) return true;
  return false;
}

export class AutomatonBuilder extends ChainBuilder {
  private kinds = new Uint8Array(16);

  override addState(kind: StateKind = TIMED): void {
    this.kinds = withCapacity(this.kinds, this.size + 1, this.context);
    this.kinds[this.size] = kind;
    super.addState();
  }

  override build(): Automaton & OpenChain {
    return { ...super.build(), kinds: this.kinds.subarray(0, this.size) };
  }
}

/** The same automaton, in which the marked states are absorbing. */
export function stoppedAt(automaton: Automaton, marked: Uint8Array, context: Context): Automaton {
  const { size, kinds, rowStart, targets, weights } = automaton;
  if (marked.every((mark, state) => !mark || rowStart[state] === rowStart[state + 1])) return automaton;
  const builder = new AutomatonBuilder(context);
  for (let state = 0; state < size; state++) {
    builder.addState(marked[state] ? TIMED : (kinds[state] as StateKind));
    if (marked[state]) continue;
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) builder.addEdge(targets[edge], weights[edge]);
  }
  return builder.build();
}
