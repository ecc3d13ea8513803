import {
  add,
  divide,
  floor,
  formatRational,
  multiply,
  power,
  type Rational,
  rational,
  subtract,
  toNumber,
} from "../../../core/algebra/rational.ts";
import { formatCount, formatNumber } from "../../../core/format.ts";
import type { Range } from "../../../core/source/range.ts";
import type { Token } from "../../../core/text/scanner.ts";
import { errorAt } from "./scope.ts";

const MAX_EXPONENT = 64;
const MAX_CONSTANT_DIGITS = 10_000;

/** An exact value, and where it was written. */
export interface Constant {
  readonly exact: Rational;
  readonly range: Range;
}

/** A fraction, unless that is too long to read. */
export function formatConstant(value: Rational): string {
  const fraction = formatRational(value);
  return fraction.length <= 24 ? fraction : formatNumber(toNumber(value), 8);
}

export function wholeNumber({ exact }: Constant, least: number, most: number): number | undefined {
  const isInRange = exact.denominator === 1n && exact.numerator >= least && exact.numerator <= most;
  return isInRange ? Number(exact.numerator) : undefined;
}

export function checkDigits(digits: number, place: Range): void {
  if (digits <= MAX_CONSTANT_DIGITS) return;
  throw errorAt(place, `size limit: this constant has more than ${formatCount(MAX_CONSTANT_DIGITS)} digits`);
}

export function checkDivisor({ exact, range }: Constant): void {
  if (exact.numerator === 0n) throw errorAt(range, "division by zero");
}

/** `+ - * / ^` on constants. */
export function calculate(operator: Token, left: Constant, right: Constant): Rational {
  if (operator.text === "^") return raise(left, right);
  if (operator.text === "/") checkDivisor(right);
  const operation = { "+": add, "-": subtract, "*": multiply }[operator.text] ?? divide;
  const result = operation(left.exact, right.exact);
  checkDigits(digitsOf(result), operator);
  return result;
}

function raise(base: Constant, exponent: Constant): Rational {
  const times = wholeNumber(exponent, -MAX_EXPONENT, MAX_EXPONENT);
  if (times === undefined) {
    const rule = `an exponent is an integer from ${-MAX_EXPONENT} to ${MAX_EXPONENT}`;
    throw errorAt(exponent.range, `${rule}, not ${formatNumber(toNumber(exponent.exact), 8)}`);
  }
  if (times < 0) checkDivisor(base);
  checkDigits((digitsOf(base.exact) - 1) * Math.abs(times), exponent.range);
  return power(base.exact, times);
}

function digitsOf({ numerator, denominator }: Rational): number {
  return Math.max(String(numerator).length, String(denominator).length);
}

/**
 * A fraction of small whole numbers that scales each of 0..one to the same result as `factor` does, once rounded down
 * and capped at `one`. It is the largest fraction up to `factor` whose denominator is at most `one`.
 */
export function smallFactor(factor: Rational, one: number): [numerator: number, denominator: number] {
  if (floor(factor) >= one) return [one, 1];
  const { numerator, denominator } = factor.denominator > one ? fractionBelow(factor, BigInt(one)) : factor;
  return [Number(numerator), Number(denominator)];
}

/** Walks down the Stern-Brocot tree, many steps at a time. The denominator of `value` must be above `limit`. */
function fractionBelow(value: Rational, limit: bigint): Rational {
  const gap = ({ numerator, denominator }: Rational): bigint =>
    value.numerator * denominator - numerator * value.denominator;
  const approach = (from: Rational, other: Rational): Rational => {
    const [staysOnSide, fits] = [gap(from) / -gap(other), (limit - from.denominator) / other.denominator];
    const steps = fits - staysOnSide > 0n ? staysOnSide : fits;
    return {
      numerator: from.numerator + steps * other.numerator,
      denominator: from.denominator + steps * other.denominator,
    };
  };
  let [below, above] = [rational(floor(value)), rational(floor(value) + 1n)];
  while (below.denominator + above.denominator <= limit) {
    below = approach(below, above);
    above = approach(above, below);
  }
  return below;
}
