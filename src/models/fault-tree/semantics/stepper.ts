import type { Observation } from "./observation.ts";
import type { State } from "./state.ts";

/**
 * `age` is a step between phases, and `fail` the one that ends a lifetime. The sides of a coin are `force` and `spend`.
 * Only under coral are a `signal` and a `claim` moves of their own.
 */
export type MoveKind = "age" | "fail" | "repair" | "force" | "spend" | "signal" | "claim";

/** Moves are made once, with the stepper. Where a rate depends on the state, each rate has a move of its own. */
export interface Move {
  /** Its place in `Stepper.moves`. */
  readonly index: number;
  readonly kind: MoveKind;
  /** A rate, or the probability of this outcome of a choice. */
  readonly weight: number;
}

/** What tells a move from the others of its kind in a state. */
export interface MoveLabel {
  /** What it happens to: the spare of a `claim`, and the link itself where one coin serves several dependents. */
  readonly element: number;
  /** What brings it about: the dependency or `prob` event of a coin, or the gate that claims. */
  readonly link?: number;
  /** The phase that `age` leads to, from 0. */
  readonly phase?: number;
}

export interface Condition {
  /** Neither a failsafe gate nor an inhibited element will ever fail. */
  readonly status: "up" | "failed" | "failsafe" | "inhibited";
  readonly active: boolean;
  /** The phase of an event, from 0, and how many it has as it is now, active or dormant. */
  readonly phase: number;
  readonly phases: number;
  /** The input that a spare gate uses. */
  readonly uses?: number;
}

/** Why a move is forbidden: it would fail `blocked` before `blocker`, or together with it. */
export interface Obstacle {
  readonly rule: "seq" | "mutex";
  readonly blocked: number;
  readonly blocker: number;
}

/**
 * The successor function of either semantics, in the terms of the tree's elements. The plain explorer, the search for
 * cuts, the simulation and the player see a tree only through it, so they cannot disagree.
 *
 * A state is all that the future depends on but for time, which belongs to the caller. Nothing here assumes that a
 * failure lasts, or that a run ends. Moves change a state in place.
 */
export interface Stepper<M extends Move = Move> {
  readonly moves: readonly M[];
  /** The events and gates, in the order in which a step reaches them. */
  readonly elements: readonly number[];

  initialState(): State;
  /** What may happen next in no time, each with its outcomes. Time passes only when there is nothing. */
  choices(state: State): readonly (readonly M[])[];
  /** Writes the moves that race into `into`, but for those that are forbidden, and gives their count. */
  race(state: State, into: M[]): number;
  /** The move must not be forbidden. */
  apply(state: State, move: M): void;

  hasFailed(state: State, element: number): boolean;
  conditionOf(state: State, element: number): Condition;

  /** The element that the move belongs to. */
  elementOf(move: M): number;
  labelOf(move: M): MoveLabel;
  /** Whether the move is the failure of its element, forced or not. */
  isFailure(move: M): boolean;
  /** Whether the element fails by itself in it: at the end of its lifetime, or by its own probability. */
  isOwnFailure(move: M): boolean;

  /** One event's part in the race, with the moves that are forbidden. */
  timedMovesOf(state: State, event: number): readonly M[];
  /** The moves that would take no time, and that wait because they are forbidden. */
  waitingMoves(state: State): readonly M[];
  /** Undefined if the move is allowed. */
  obstacleTo(state: State, move: M): Obstacle | undefined;
  /** A `fail` of weight 0 that is not among `moves`. It ends the lifetime of an event that is up, in any phase. */
  suddenFailure(event: number): M;

  /** Don't-care propagation: a function that forgets, in a state, what can no longer bear on these elements. */
  focusOn(elements: readonly number[]): (state: State) => void;
  /** Partial-order reduction: by the index of its outcomes, whether a choice may go first, without trying the others. */
  commutingMoves?(observation: Observation): readonly boolean[];
}
