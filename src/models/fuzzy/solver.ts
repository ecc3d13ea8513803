import { InputError } from "../../core/runtime/errors.ts";
import type { FuzzyModel, State } from "./model.ts";
import type { Term } from "./terms.ts";

export interface Span {
  readonly least: number;
  readonly most: number;
}

/**
 * What an engine can tell about a model; verdicts and traces are built from these alone. A solver knows the degrees on
 * a set of states that holds the reachable ones and is closed under steps. Degrees and levels are numerators.
 */
export interface Solver {
  /** The highest degree of the term in any of its states. */
  highest(term: Term): number;
  holds(term: Term, state: State, level: number): boolean;
  /** A state where the term is at least `level`. There must be one. */
  pick(term: Term, level: number): State;
  /** A path that shows `EX^n(f)` to be at least `level` in `start`. */
  countedPath(start: State, goal: Term, level: number): State[];
  /** A shortest path that shows `E(f U g)` to be at least `level`, from a state or from wherever a term is that high. */
  shortestPath(from: State | Term, goal: Term, level: number): State[];
  /** For each location, the degrees of the term in its states there, if it has any. */
  spans(term: Term): (Span | undefined)[];
  reachableDeadEnd(): State | undefined;
}

export function nothingInitial(model: FuzzyModel): InputError {
  return new InputError(`no state is initial: the degree of each "initial" is 0 everywhere`, model.initials[0].range);
}
