import { InputError } from "../../../core/runtime/errors.ts";
import type { Range } from "../../../core/source/range.ts";
import type { ValueType } from "../syntax/tree.ts";

/** The values of the variables in one state. */
export class Valuation {
  readonly values: Int32Array;
  /** Formulas remember their value for one version, so whoever writes to `values` must raise it. */
  version = 0;
  /** Where the states are built: this one's number, and how many moves it has. */
  index = -1;
  moves = -1;

  constructor(values: ArrayLike<number>) {
    this.values = Int32Array.from(values);
  }
}

/** Booleans are 0 and 1. */
export type Evaluate = (state: Valuation) => number;

/** A compiled expression. */
export interface Term {
  readonly type: ValueType;
  readonly evaluate: Evaluate;
  /** The one variable that it depends on, or `NO_VARIABLE`, or `SEVERAL_VARIABLES`. */
  readonly reads: number;
  /** Set where it has been computed already. */
  readonly value?: number;
  /** Set where the term is just this variable. */
  readonly variable?: number;
  /** Set where the term can hold only if this variable has this value. */
  readonly needs?: { readonly variable: number; readonly value: number };
  /** How deep `evaluate` calls. */
  readonly depth: number;
  /** The same as JavaScript, over the variables `v[i]`. Absent where it is long, or may throw. */
  readonly code?: string;
  /** Set where it holds an operator of a property. */
  readonly hasOperator?: boolean;
}

export const NO_VARIABLE = -1;
const SEVERAL_VARIABLES = -2;
const MAX_TERM_DEPTH = 2000;
const MAX_CODE_LENGTH = 4000;

/** What a constant term is evaluated in. */
export const NO_STATE = new Valuation([]);

export function numberCode(value: number): string {
  return `(${Object.is(value, -0) ? "-0" : value})`;
}

export function constantTerm(type: ValueType, value: number): Term {
  return { type, evaluate: () => value, reads: NO_VARIABLE, value, depth: 0, code: numberCode(value) };
}

export function variableTerm(type: ValueType, variable: number): Term {
  return {
    type,
    evaluate: (state) => state.values[variable],
    reads: variable,
    variable,
    depth: 0,
    code: `v[${variable}]`,
  };
}

/** A term that is no function of a few variables, such as an operator of a property. */
export function opaqueTerm(type: ValueType, evaluate: Evaluate): Term {
  return { type, evaluate, reads: SEVERAL_VARIABLES, depth: 0 };
}

/** An operation in JavaScript, given the code of its operands. */
export type Spell = (...operands: string[]) => string;

/** The term that `evaluate` computes from `operands`. It is folded to a number if they all are numbers. */
export function derivedTerm(
  type: ValueType,
  operands: readonly Term[],
  evaluate: Evaluate,
  range: Range,
  spell?: Spell,
): Term {
  if (operands.every((operand) => operand.value !== undefined)) {
    try {
      return constantTerm(type, evaluate(NO_STATE));
    } catch {
      // A fault such as mod(1, 0) counts only if its branch is ever taken.
    }
  }
  const depth = 1 + operands.reduce((deepest, operand) => Math.max(deepest, operand.depth), 0);
  if (depth > MAX_TERM_DEPTH) {
    throw new InputError(`nesting limit: this expression is more than ${MAX_TERM_DEPTH} operations deep`, range);
  }
  const read = new Set(operands.map((operand) => operand.reads).filter((reads) => reads !== NO_VARIABLE));
  const reads = read.size > 1 ? SEVERAL_VARIABLES : ([...read][0] ?? NO_VARIABLE);
  const length = operands.reduce((sum, { code }) => sum + (code?.length ?? Number.POSITIVE_INFINITY), 0);
  const code =
    spell && length < MAX_CODE_LENGTH ? `(${spell(...operands.map((operand) => operand.code as string))})` : undefined;
  return { type, evaluate, reads, depth, code, hasOperator: operands.some((operand) => operand.hasOperator) };
}

/** The same term, computed once for each state. Formulas that build on formulas would else take exponential time. */
export function remembered(term: Term): Term {
  if (term.depth === 0) return term;
  const compute = term.evaluate;
  let [owner, version, value] = [NO_STATE, -1, 0];
  const evaluate = (state: Valuation): number => {
    if (state.version !== version || state !== owner) {
      value = compute(state);
      owner = state;
      version = state.version;
    }
    return value;
  };
  return { ...term, evaluate, depth: term.depth + 1 };
}

const TYPE_NAMES: Readonly<Record<ValueType, string>> = { int: "an int", double: "a double", bool: "a Boolean" };

/** An int may stand for a double. `role` says what the term is: "a guard". */
export function checkType(term: Term, type: ValueType, role: string, range: Range): Term {
  if (term.type === type || (term.type === "int" && type === "double")) return term;
  const wanted = type === "double" ? "a number" : TYPE_NAMES[type];
  const hint = type === "int" && term.type === "double" ? "; floor, ceil or round makes an int of it" : "";
  throw new InputError(`type error: ${role} must be ${wanted}, but this is ${TYPE_NAMES[term.type]}${hint}`, range);
}
