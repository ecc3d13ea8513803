import * as exact from "../../../../core/algebra/rational.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Defaults, Expression, Value } from "../tree.ts";

/** The values of parameters. */
export type Bindings = ReadonlyMap<string, exact.Rational>;

const NO_BINDINGS: Bindings = new Map();
const OPERATIONS = { "+": exact.add, "-": exact.subtract, "*": exact.multiply, "/": exact.divide };

/** Undefined if a parameter has no value. A division by zero is an InputError. */
export function evaluateExactly(expression: Expression, bindings = NO_BINDINGS): exact.Rational | undefined {
  switch (expression.kind) {
    case "number":
      return exact.parseDecimal(expression.decimal);
    case "parameter":
      return bindings.get(expression.name);
    case "negate": {
      const operand = evaluateExactly(expression.operand, bindings);
      return operand && exact.negate(operand);
    }
    case "power": {
      const base = evaluateExactly(expression.base, bindings);
      if (expression.exponent < 0) refuseZeroDivisor(base);
      return base && exact.power(base, expression.exponent);
    }
    default: {
      const left = evaluateExactly(expression.left, bindings);
      const right = evaluateExactly(expression.right, bindings);
      if (expression.kind === "/") refuseZeroDivisor(right);
      return left && right && OPERATIONS[expression.kind](left, right);
    }
  }
}

export function defaultBindings(defaults: Defaults = {}): Map<string, exact.Rational> {
  return new Map(
    Object.entries(defaults).map(([name, { expression }]) => [name, evaluateExactly(expression) as exact.Rational]),
  );
}

function refuseZeroDivisor(divisor: exact.Rational | undefined): void {
  if (divisor?.numerator === 0n) throw new InputError({ code: "division-by-zero", message: "division by zero" });
}

/** The nearest double to the exact value, so that `1-0.999999999` loses no digits. */
export function evaluate({ expression }: Value, bindings = NO_BINDINGS): number | undefined {
  if (expression.kind === "number") return Number(expression.decimal);
  const value = evaluateExactly(expression, bindings);
  if (!value) return undefined;
  const rounded = exact.toNumber(value);
  if (Number.isFinite(rounded) && (rounded !== 0 || value.numerator === 0n)) return rounded;
  throw new InputError(`a number too ${rounded === 0 ? "small" : "large"} to compute with`);
}

/** Whether the value is this very number, whatever the parameters are. */
export function isConstant(value: Value, wanted: number): boolean {
  try {
    return evaluate(value) === wanted;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** With repeats, from left to right. */
export function parametersOf(expression: Expression): string[] {
  switch (expression.kind) {
    case "number":
      return [];
    case "parameter":
      return [expression.name];
    case "negate":
      return parametersOf(expression.operand);
    case "power":
      return parametersOf(expression.base);
    default:
      return [...parametersOf(expression.left), ...parametersOf(expression.right)];
  }
}
