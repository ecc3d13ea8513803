import { InputError } from "../../../core/runtime/errors.ts";
import { rangeOf } from "../../../core/source/range.ts";
import type { Token } from "../../../core/text/scanner.ts";
import type { Evaluate } from "../model.ts";

export const OVERFLOW = "overflow: this value is beyond ±(2^53 - 1)";

/** Rounding never brings a result that is too large back into range, so the test is exact. */
function exact(value: number, operator: Token): number {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  throw new InputError(OVERFLOW, rangeOf(operator));
}

function remainder(dividend: number, divisor: number, operator: Token): number {
  if (divisor === 0) throw new InputError("division by zero", rangeOf(operator));
  return dividend % divisor;
}

/** A quotient of large doubles can round up to the next integer. One without a remainder cannot. */
function quotient(dividend: number, divisor: number, operator: Token): number {
  return (dividend - remainder(dividend, divisor, operator)) / divisor;
}

type Combine = (left: Evaluate, right: Evaluate, operator: Token) => Evaluate;

/** A closure of its own for each operator, so that nothing is looked up while a program runs. */
export const BINARY_OPERATORS: Readonly<Record<string, Combine>> = {
  or: (left, right) => (state) => (left(state) !== 0 || right(state) !== 0 ? 1 : 0),
  and: (left, right) => (state) => (left(state) !== 0 && right(state) !== 0 ? 1 : 0),
  "==": (left, right) => (state) => (left(state) === right(state) ? 1 : 0),
  "!=": (left, right) => (state) => (left(state) !== right(state) ? 1 : 0),
  "<": (left, right) => (state) => (left(state) < right(state) ? 1 : 0),
  "<=": (left, right) => (state) => (left(state) <= right(state) ? 1 : 0),
  ">": (left, right) => (state) => (left(state) > right(state) ? 1 : 0),
  ">=": (left, right) => (state) => (left(state) >= right(state) ? 1 : 0),
  "+": (left, right, operator) => (state) => exact(left(state) + right(state), operator),
  "-": (left, right, operator) => (state) => exact(left(state) - right(state), operator),
  "*": (left, right, operator) => (state) => exact(left(state) * right(state), operator),
  "/": (left, right, operator) => (state) => quotient(left(state), right(state), operator),
  "%": (left, right, operator) => (state) => remainder(left(state), right(state), operator),
};

/** The largest absolute value of a result, given those of the operands. */
export function magnitudeOf(operator: string, left: number, right: number): number {
  if (operator === "+" || operator === "-") return Math.min(left + right, Number.MAX_SAFE_INTEGER);
  if (operator === "*") return Math.min(left * right, Number.MAX_SAFE_INTEGER);
  if (operator === "%") return Math.min(left, right);
  return operator === "/" ? left : 1;
}
