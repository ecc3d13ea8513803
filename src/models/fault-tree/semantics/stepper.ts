import type { State } from "./state.ts";

export interface Move {
  /** A rate, or the probability of this outcome of a choice. */
  readonly weight: number;
}

/** The successor function of either semantics, in the terms of the tree's elements. Moves change a state in place. */
export interface Stepper<M extends Move = Move> {
  initialState(): State;
  /** What may happen next in no time, each with its outcomes. Time passes only when there is nothing. */
  choices(state: State): readonly (readonly M[])[];
  /** Writes the moves that race into `into`, but for those that are forbidden, and gives their count. */
  race(state: State, into: M[]): number;
  apply(state: State, move: M): void;
  hasFailed(state: State, element: number): boolean;
  isActive(state: State, element: number): boolean;
  /** The element that the move belongs to. */
  elementOf(move: M): number;
  /** Whether the move is the failure of that element, forced or not. */
  isFailure(move: M): boolean;
  /** Whether the element fails by itself in it: at the end of its lifetime, or by its own probability. */
  isOwnFailure(move: M): boolean;
  /** A function that forgets, in a state, what can no longer bear on these elements. */
  focusOn?(elements: readonly number[]): (state: State) => void;
}
