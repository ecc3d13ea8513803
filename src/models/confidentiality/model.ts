import type { Range } from "../../core/source/range.ts";
import type { Field, Layout, State } from "./fields.ts";

export type Evaluate = (state: State) => number;
export type Effect = (state: State) => void;

/** A variable, or one cell of an array. */
export interface Variable {
  /** A cell is named like `a[0]`. */
  readonly name: string;
  readonly level: "low" | "high" | "var";
  readonly field: Field;
  /** Absent if the variable starts with every value of its range. */
  readonly initial?: number;
}

/** The program counter of a thread that has ended or not started, and that of its first statement. */
export const IDLE = 0;
export const ENTRY = 1;

/** One place at which a thread can stand. All have all fields, so that the machine's loop sees one shape. */
export interface Instruction {
  /** The statement; of an `if` or a `while`, only its head. */
  readonly range: Range;
  readonly line: number;
  /** The thread is blocked while this is 0. */
  readonly guard: Evaluate | undefined;
  readonly effect: Effect | undefined;
  /** If this is 0, control goes to `otherwise` and not to `next`. */
  readonly test: Evaluate | undefined;
  /** Of a `sleep`. */
  readonly duration: Evaluate | undefined;
  /** The threads that start here. Their parent stays here, suspended, until the last has ended. */
  readonly children: readonly Thread[] | undefined;
  readonly next: number;
  readonly otherwise: number;
}

export interface Thread {
  readonly id: number;
  readonly parent?: number;
  readonly range: Range;
  /** By program counter. There is nothing at `IDLE`. */
  readonly code: readonly (Instruction | undefined)[];
  readonly counter: Field;
  /** The steps left of a `sleep` under way, or 0. */
  readonly sleep: Field;
}

/** What a scheduler's expressions can ask about the step at hand. */
export interface Turn {
  /** By thread: 1 if it is enabled. */
  isEnabled: Uint8Array;
  chosen: number;
}

export interface Rule {
  readonly condition?: Evaluate;
  readonly threads: readonly Evaluate[] | "any";
  readonly updates: readonly Effect[];
}

/** A scheduler that is written in the file. */
export interface RuleScheduler {
  readonly name: string;
  readonly layout: Layout;
  readonly memory: readonly Variable[];
  readonly rules: readonly Rule[];
  /** The rules read it. */
  readonly turn: Turn;
}

export interface ExplicitState {
  readonly name: string;
  readonly range: Range;
  readonly line: number;
  readonly isInitial: boolean;
  /** In the order of the model's variables. */
  readonly values: readonly number[];
  readonly successors: readonly number[];
}

/** A compiled file. A program has `threads`, by number, and an explicit Kripke structure has `states`. */
export interface Model {
  readonly variables: readonly Variable[];
  readonly layout: Layout;
  readonly threads: readonly Thread[];
  readonly schedulers: readonly RuleScheduler[];
  readonly states: readonly ExplicitState[];
}

export const BUILT_IN_SCHEDULERS = ["uniform", "leftmost", "round-robin"] as const;

export function isExplicit(model: Model): boolean {
  return model.threads.length === 0;
}

export function lowVariables(model: Model): Variable[] {
  return model.variables.filter(({ level }) => level === "low");
}

/** The high variables in which initial states may differ. */
export function secretVariables(model: Model): Variable[] {
  const starts = model.states.filter(({ isInitial }) => isInitial);
  const isOpen = ({ initial }: Variable, i: number): boolean =>
    isExplicit(model) ? starts.some(({ values }) => values[i] !== starts[0].values[i]) : initial === undefined;
  return model.variables.filter((variable, i) => variable.level === "high" && isOpen(variable, i));
}

/** The schedulers that apply to the model. */
export function schedulerNames(model: Model): string[] {
  if (isExplicit(model)) return ["uniform", "leftmost"];
  return [...BUILT_IN_SCHEDULERS, ...model.schedulers.map(({ name }) => name)];
}
