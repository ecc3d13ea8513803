import { formatCount } from "../format.ts";
import type { Context } from "../runtime/context.ts";
import type { LimitError } from "../runtime/errors.ts";
import { functionLimit } from "./function-limit.ts";
import * as polynomials from "./polynomial.ts";
import { commonDivisorsWith } from "./polynomial-gcd.ts";
import type { Quotient } from "./quotient.ts";
import { gcd, type Rational } from "./rational.ts";

type Polynomial = polynomials.Polynomial;
type Factors = ReadonlyMap<Polynomial, number>;

/**
 * A rational function in lowest terms: `numerator / (scale * product of factor^exponent)`. The denominator stays
 * factored, because in a Markov chain it is a product of exit rates, and sums then need no large GCD.
 */
export interface RationalFunction {
  readonly numerator: Polynomial;
  readonly scale: bigint;
  readonly factors: Factors;
}

export const MAX_TERMS = 50_000;
const MAX_DEGREE = 1000;
const NO_FACTORS: Factors = new Map();

export function constantFunction({ numerator, denominator }: Rational): RationalFunction {
  return { numerator, scale: denominator, factors: NO_FACTORS };
}

export function polynomialFunction(numerator: Polynomial): RationalFunction {
  return { numerator, scale: 1n, factors: NO_FACTORS };
}

export const ZERO_FUNCTION: RationalFunction = polynomialFunction(0n);
export const ONE_FUNCTION: RationalFunction = polynomialFunction(1n);

function keyOf(p: Polynomial): string {
  return typeof p === "bigint" ? p.toString(32) : `${p.variable}(${p.coefficients.map(keyOf).join()})`;
}

function raise(factors: Map<Polynomial, number>, factor: Polynomial, exponent: number): void {
  const total = (factors.get(factor) ?? 0) + exponent;
  if (total === 0) factors.delete(factor);
  else if (factor !== 1n) factors.set(factor, total);
}

function tooLarge(what: string): LimitError {
  return functionLimit(`a polynomial has ${what}`);
}

/** Arithmetic on rational functions. It owns the table in which equal factors are one object. */
export class FunctionField {
  private readonly known = new Map<string, Polynomial>();
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  sum(addends: readonly RationalFunction[]): RationalFunction {
    const terms = addends.filter((addend) => addend.numerator !== 0n);
    if (terms.length <= 1) return terms[0] ?? ZERO_FUNCTION;
    return this.lowestTerms(terms.reduce((a, b) => this.overCommonDenominator(a, b)));
  }

  subtract(a: RationalFunction, b: RationalFunction): RationalFunction {
    return this.sum([a, { ...b, numerator: polynomials.negate(b.numerator) }]);
  }

  equal(a: RationalFunction, b: RationalFunction): boolean {
    return a === b || this.subtract(a, b).numerator === 0n;
  }

  multiply(a: RationalFunction, b: RationalFunction): RationalFunction {
    if (a === ONE_FUNCTION || b === ONE_FUNCTION) return a === ONE_FUNCTION ? b : a;
    const left = this.lowestTerms({ ...b, numerator: a.numerator });
    const right = this.lowestTerms({ ...a, numerator: b.numerator });
    const numerator = this.times(left.numerator, right.numerator);
    if (numerator === 0n) return ZERO_FUNCTION;
    const factors = new Map(left.factors);
    for (const [factor, exponent] of right.factors) raise(factors, factor, exponent);
    return { numerator, scale: left.scale * right.scale, factors };
  }

  divide(a: RationalFunction, b: RationalFunction): RationalFunction {
    if (b.numerator === 0n) throw new RangeError("division by zero");
    const [kept, lifted] = [new Map(a.factors), new Map(b.factors)];
    for (const [factor, exponent] of b.factors) {
      const shared = Math.min(exponent, kept.get(factor) ?? 0);
      raise(kept, factor, -shared);
      raise(lifted, factor, -shared);
    }
    const { unit, primitive } = polynomials.splitContent(b.numerator);
    const numerator = this.expand(unit < 0n ? -b.scale : b.scale, lifted);
    const factors = primitive === 1n ? NO_FACTORS : new Map([[this.intern(primitive), 1]]);
    const inverse = { numerator, scale: unit < 0n ? -unit : unit, factors };
    return this.multiply({ ...a, factors: kept }, inverse);
  }

  power(base: RationalFunction, exponent: number): RationalFunction {
    if (exponent < 0) return this.power(this.divide(ONE_FUNCTION, base), -exponent);
    if (exponent === 0) return ONE_FUNCTION;
    const half = this.power(base, Math.floor(exponent / 2));
    const square = this.multiply(half, half);
    return exponent % 2 === 0 ? square : this.multiply(square, base);
  }

  /** By the quotient rule, one factor at a time, so that every product has a small side. */
  derivative(f: RationalFunction, index: number): RationalFunction {
    const factors = new Map(f.factors);
    let [numerator, carried] = [polynomials.derivative(f.numerator, index), f.numerator];
    for (const [factor, exponent] of f.factors) {
      const slope = polynomials.multiply(polynomials.derivative(factor, index), BigInt(-exponent));
      if (slope === 0n) continue;
      numerator = polynomials.add(this.times(numerator, factor), this.times(carried, slope));
      carried = this.times(carried, factor);
      raise(factors, factor, 1);
    }
    return this.lowestTerms({ numerator, scale: f.scale, factors });
  }

  /** The denominator must not be 0. */
  fromQuotient({ numerator, denominator }: Quotient): RationalFunction {
    return this.divide(polynomialFunction(numerator), polynomialFunction(denominator));
  }

  toQuotient({ numerator, scale, factors }: RationalFunction): Quotient {
    return { numerator, denominator: this.expand(scale, factors) };
  }

  /** Equal keys mean equal functions. */
  keyOf({ numerator, scale, factors }: RationalFunction): string {
    const powers = [...factors].map(([factor, exponent]) => `${keyOf(factor)}^${exponent}`);
    return [keyOf(numerator), scale, ...powers.sort()].join("/");
  }

  private overCommonDenominator(a: RationalFunction, b: RationalFunction): RationalFunction {
    const scale = (a.scale / gcd(a.scale, b.scale)) * b.scale;
    const factors = new Map(a.factors);
    for (const [factor, exponent] of b.factors) factors.set(factor, Math.max(exponent, factors.get(factor) ?? 0));
    const [left, right] = [a, b].map((part) => {
      const missing = [...factors].map(([factor, power]) => [factor, power - (part.factors.get(factor) ?? 0)] as const);
      return this.expand(polynomials.multiply(part.numerator, scale / part.scale), new Map(missing));
    });
    return { numerator: polynomials.add(left, right), scale, factors };
  }

  private lowestTerms(f: RationalFunction): RationalFunction {
    if (f.numerator === 0n) return ZERO_FUNCTION;
    const common = polynomials.content(f.numerator, f.scale);
    let numerator = this.exactQuotient(f.numerator, common);
    let divisorWith = commonDivisorsWith(numerator, this.context);
    const factors = new Map(f.factors);
    const unchecked = typeof numerator === "bigint" ? [] : [...factors.keys()];
    for (let factor = unchecked.pop(); factor !== undefined; factor = unchecked.pop()) {
      const exponent = factors.get(factor);
      const found = exponent === undefined ? 1n : divisorWith(factor);
      if (exponent === undefined || found === 1n) continue;
      const [divisor, cofactor] = [this.intern(found), this.intern(this.exactQuotient(factor, found))];
      numerator = this.exactQuotient(numerator, divisor);
      divisorWith = commonDivisorsWith(numerator, this.context);
      factors.delete(factor);
      raise(factors, divisor, exponent - 1);
      raise(factors, cofactor, exponent);
      unchecked.push(divisor, cofactor);
    }
    return { numerator, scale: f.scale / common, factors };
  }

  private expand(start: Polynomial, factors: Factors): Polynomial {
    let product = start;
    for (const [factor, exponent] of factors) for (let i = 0; i < exponent; i++) product = this.times(product, factor);
    return product;
  }

  private times(a: Polynomial, b: Polynomial): Polynomial {
    this.context.checkpoint();
    const product = polynomials.multiply(a, b, this.context);
    if (polynomials.termCount(product) > MAX_TERMS) throw tooLarge(`more than ${formatCount(MAX_TERMS)} terms`);
    if (polynomials.totalDegree(product) > MAX_DEGREE) throw tooLarge(`a degree above ${formatCount(MAX_DEGREE)}`);
    return product;
  }

  private exactQuotient(dividend: Polynomial, divisor: Polynomial): Polynomial {
    const quotient = polynomials.divideExactly(dividend, divisor, this.context);
    if (quotient === undefined) throw new Error("a common divisor left a remainder");
    return quotient;
  }

  private intern(factor: Polynomial): Polynomial {
    const key = keyOf(factor);
    if (!this.known.has(key)) this.known.set(key, factor);
    return this.known.get(key) ?? factor;
  }
}
