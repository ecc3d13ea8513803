import { degreeIn, multiply, type Polynomial, substitute } from "./polynomial.ts";
import { parseDecimal, type Rational, toNumber, ZERO } from "./rational.ts";

/** A rational function, multiplied out. Plain data. */
export interface Quotient {
  readonly numerator: Polynomial;
  readonly denominator: Polynomial;
}

/** A finite double, read as the decimal that it prints as: 0.1 is one tenth. */
export function exactly(value: number): Rational {
  return parseDecimal(String(value)) ?? ZERO;
}

/** Puts in the values that are given. The result need not be in lowest terms, and its denominator may be 0. */
export function restrict(quotient: Quotient, values: readonly (Rational | undefined)[]): Quotient {
  return values.reduce<Quotient>((rest, value, index) => {
    if (!value) return rest;
    const degree = Math.max(degreeIn(rest.numerator, index), degreeIn(rest.denominator, index));
    const putIn = (p: Polynomial): Polynomial => substitute(p, index, value.numerator, value.denominator, degree);
    return { numerator: putIn(rest.numerator), denominator: putIn(rest.denominator) };
  }, quotient);
}

/** The double nearest to a quotient of integers: infinite for x/0, and NaN for 0/0. */
export function ratioOf(top: bigint, bottom: bigint): number {
  if (bottom === 0n) return Number(top) / 0;
  return toNumber(bottom < 0n ? { numerator: -top, denominator: -bottom } : { numerator: top, denominator: bottom });
}

/** The value at a point that names every variable, computed exactly and rounded once. */
export function valueAt(quotient: Quotient, point: readonly (Rational | undefined)[]): number {
  const { numerator, denominator } = restrict(quotient, point);
  if (typeof numerator === "bigint" && typeof denominator === "bigint") return ratioOf(numerator, denominator);
  throw new RangeError("a variable has no value");
}

export function negated({ numerator, denominator }: Quotient): Quotient {
  return { numerator: multiply(numerator, -1n), denominator };
}
