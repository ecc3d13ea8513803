import type { Range } from "../../../core/source/range.ts";
import type { State } from "../fields.ts";
import type { Model, Variable } from "../model.ts";

/** Values by name. Cells of arrays are named like `a[0]`. */
export type Store = Record<string, number>;

export interface Step {
  /** Null in an explicit structure. */
  readonly thread: number | null;
  /** Where the statement begins or, in an explicit structure, the state entered. */
  readonly line: number;
  /** The whole store after the step. */
  readonly store: Store;
  /** In an explicit structure, the name of the state entered. */
  readonly state?: string;
}

/** Names an initial state: by the values of its inputs or, in an explicit structure, by `state`. */
export interface Start {
  readonly initial: Store;
  readonly state?: string;
}

/** `state` is scratch space, which the next call overwrites. A `move` is a thread, or the explicit state entered. */
export type Visit = (state: State, move: number) => void;

/** A model under one scheduler: the semantics that the checker and the player share. */
export interface System {
  readonly model: Model;
  readonly width: number;
  /** The scheduler's. */
  readonly memory: readonly Variable[];
  readonly initialCount: number;
  /** What the start leaves open, or the model no longer has, is as in the first initial state. */
  initialState(start: Start): State;
  forEachInitial(visit: (state: State) => void): void;
  /** Visits each step that the scheduler offers, and none in a final state. Throws an InputError on a run-time error. */
  expand(state: State, visit: Visit): void;
  /** The statement that a move runs, or the state that it enters. */
  sourceOf(state: State, move: number): { readonly range: Range; readonly line: number };
  /** The name of an explicit state. */
  nameOf(state: State): string | undefined;
}

export function storeOf(variables: readonly Variable[], state: State): Store {
  return Object.fromEntries(variables.map(({ name, field }) => [name, field.get(state)]));
}

export function formatStore(store: Store, names: readonly string[] = Object.keys(store)): string {
  return names.map((name) => `${name} = ${store[name]}`).join(", ");
}

export function describeStep(system: System, before: State, move: number, after: State): Step {
  const { line } = system.sourceOf(before, move);
  const store = storeOf(system.model.variables, after);
  const state = system.nameOf(after);
  return state === undefined ? { thread: move, line, store } : { thread: null, line, store, state };
}
