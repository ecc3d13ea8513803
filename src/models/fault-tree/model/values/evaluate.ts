import * as exact from "../../../../core/algebra/rational.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { chosenOperand, flawInCall, isChoice, OPERATORS, SHARE } from "../formula.ts";
import type { Call, Defaults, Expression, Value } from "../tree.ts";

/** The values of parameters. */
export interface Bindings extends Pick<ReadonlyMap<string, exact.Rational>, "get" | "has" | "size"> {
  /** Those that were given from outside, and so do not follow their definitions. */
  readonly pinned?: ReadonlySet<string>;
}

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
    case "call":
      return evaluateCall(expression, bindings);
    default: {
      const left = evaluateExactly(expression.left, bindings);
      const right = evaluateExactly(expression.right, bindings);
      if (expression.kind === "/") refuseZeroDivisor(right);
      return left && right && OPERATIONS[expression.kind](left, right);
    }
  }
}

/** The decimal that a finite double prints as. */
function asRational(number: number): exact.Rational {
  return exact.parseDecimal(String(number)) as exact.Rational;
}

function evaluateCall({ operator, operands }: Call<Expression>, bindings: Bindings): exact.Rational | undefined {
  const operandAt = (place: number): exact.Rational | undefined => evaluateExactly(operands[place], bindings);
  if (isChoice(operator)) {
    let isKnown = true;
    const chosen = chosenOperand(operands.length, (place) => {
      const condition = operandAt(place);
      isKnown &&= condition !== undefined;
      return condition?.numerator !== 0n;
    });
    return isKnown ? operandAt(chosen) : undefined;
  }
  const values = operands.map((_, place) => operandAt(place));
  const numbers = values.map((value) => value && exact.toNumber(value));
  const flaw = flawInCall(operator, numbers);
  if (flaw) throw new InputError(`${operator === SHARE ? "a common cause" : `<${operator}>`} with ${flaw}`);
  if (numbers.includes(undefined)) return undefined;
  if (operator === SHARE) return values[0];
  const result = OPERATORS.get(operator)?.apply(numbers as number[]) ?? Number.NaN;
  if (!Number.isFinite(result)) throw new InputError(`<${operator}> with the result ${result}`);
  return asRational(result);
}

/** Parameters that square each other would double their digits at each step. */
const MOST_EXACT = 1n << 8192n;

function bounded(value: exact.Rational): exact.Rational {
  const { numerator, denominator } = value;
  if (numerator < MOST_EXACT && -numerator < MOST_EXACT && denominator < MOST_EXACT) return value;
  const rounded = exact.toNumber(value);
  if (!Number.isFinite(rounded)) throw new InputError("a number too large to compute with");
  return asRational(rounded);
}

/**
 * The given values, and what follows from them by the file's definitions. An illegal definition is an InputError, or
 * goes to `onFlaw` and leaves its parameter without a value.
 */
export function defaultBindings(
  defaults: Defaults = {},
  given: ReadonlyMap<string, exact.Rational> = new Map(),
  onFlaw?: (name: string, message: string) => void,
): Map<string, exact.Rational> & Bindings {
  const values = Object.assign(new Map(given), { pinned: new Set(given.keys()) });
  const tried = new Set(given.keys());
  function settle(name: string): void {
    if (tried.has(name) || !Object.hasOwn(defaults, name)) return;
    tried.add(name);
    const { expression } = defaults[name];
    for (const other of parametersOf(expression)) settle(other);
    try {
      const value = evaluateExactly(expression, values);
      if (value) values.set(name, bounded(value));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const message = `the parameter "${name}" gives ${error.code === "division-by-zero" ? "a " : ""}${error.message}`;
      if (!onFlaw) throw new InputError(message);
      onFlaw(name, message);
    }
  }
  for (const name of Object.keys(defaults)) settle(name);
  return values;
}

/** The value that the file gives each parameter, if that is a legal one. */
export function pointValues(defaults: Defaults = {}): Map<string, number> {
  const bindings = defaultBindings(defaults, undefined, () => {});
  const numberOf = (name: string, value: exact.Rational): number =>
    defaults[name].expression.kind === "number" ? (evaluate(defaults[name]) as number) : exact.toNumber(value);
  return new Map([...bindings].map(([name, value]) => [name, numberOf(name, value)]));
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

export function partsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "number":
    case "parameter":
      return [];
    case "negate":
      return [expression.operand];
    case "power":
      return [expression.base];
    case "call":
      return expression.operands;
    default:
      return [expression.left, expression.right];
  }
}

/** With repeats, from left to right. */
export function parametersOf(expression: Expression): string[] {
  return expression.kind === "parameter" ? [expression.name] : partsOf(expression).flatMap(parametersOf);
}
