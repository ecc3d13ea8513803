import type { Context } from "../runtime/context.ts";
import { gcd } from "./rational.ts";

/**
 * A polynomial with whole coefficients in the variables 0, 1, ...: an integer, or a polynomial of positive degree in
 * one variable whose coefficients hold only later variables. The form is unique, and plain data.
 */
export type Polynomial = bigint | { readonly variable: number; readonly coefficients: readonly Polynomial[] };

export interface Term {
  readonly coefficient: bigint;
  readonly exponents: readonly number[];
}

export function variable(index: number): Polynomial {
  return { variable: index, coefficients: [0n, 1n] };
}

/** The sum of `coefficients[i] * x^i`, where x is the variable `index`. It takes over the array. */
export function fromCoefficients(index: number, coefficients: Polynomial[]): Polynomial {
  while (coefficients.at(-1) === 0n) coefficients.pop();
  return coefficients.length > 1 ? { variable: index, coefficients } : (coefficients[0] ?? 0n);
}

export function mainVariable(p: Polynomial): number {
  return typeof p === "bigint" ? Number.POSITIVE_INFINITY : p.variable;
}

function coefficientsIn(p: Polynomial, index: number): readonly Polynomial[] {
  return typeof p !== "bigint" && p.variable === index ? p.coefficients : [p];
}

export function mapIntegers(p: Polynomial, change: (coefficient: bigint) => bigint): Polynomial {
  if (typeof p === "bigint") return change(p);
  return fromCoefficients(
    p.variable,
    p.coefficients.map((coefficient) => mapIntegers(coefficient, change)),
  );
}

export function foldIntegers<T>(p: Polynomial, start: T, step: (sofar: T, coefficient: bigint) => T): T {
  if (typeof p === "bigint") return p === 0n ? start : step(start, p);
  return p.coefficients.reduce<T>((sofar, coefficient) => foldIntegers(coefficient, sofar, step), start);
}

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function largerMagnitude(a: bigint, b: bigint): bigint {
  return magnitude(magnitude(a) > magnitude(b) ? a : b);
}

export function add(a: Polynomial, b: Polynomial): Polynomial {
  if (typeof a === "bigint" && typeof b === "bigint") return a + b;
  if (a === 0n || b === 0n) return a === 0n ? b : a;
  const index = Math.min(mainVariable(a), mainVariable(b));
  const sum = [...coefficientsIn(a, index)];
  const addends = coefficientsIn(b, index);
  for (let i = 0; i < addends.length; i++) sum[i] = i < sum.length ? add(sum[i], addends[i]) : addends[i];
  return fromCoefficients(index, sum);
}

export function negate(p: Polynomial): Polynomial {
  return mapIntegers(p, (coefficient) => -coefficient);
}

export function subtract(a: Polynomial, b: Polynomial): Polynomial {
  return add(a, negate(b));
}

export function multiply(a: Polynomial, b: Polynomial, context?: Context): Polynomial {
  if (typeof a === "bigint" && typeof b === "bigint") return a * b;
  if (a === 0n || b === 0n) return 0n;
  if (a === 1n || b === 1n) return a === 1n ? b : a;
  const index = Math.min(mainVariable(a), mainVariable(b));
  const [left, right] = [coefficientsIn(a, index), coefficientsIn(b, index)];
  if (left.length * right.length > 64) context?.checkpoint();
  const product = new Array<Polynomial>(left.length + right.length - 1).fill(0n);
  for (let i = 0; i < left.length; i++) {
    for (let j = 0; j < right.length; j++) product[i + j] = add(product[i + j], multiply(left[i], right[j], context));
  }
  return { variable: index, coefficients: product };
}

/** The quotient, or undefined if the divisor, which is not 0, leaves a remainder. */
export function divideExactly(dividend: Polynomial, divisor: Polynomial, context?: Context): Polynomial | undefined {
  if (dividend === 0n || divisor === 1n) return dividend;
  if (typeof dividend === "bigint") {
    return typeof divisor === "bigint" && dividend % divisor === 0n ? dividend / divisor : undefined;
  }
  if (mainVariable(divisor) < dividend.variable) return undefined;
  const rest = [...dividend.coefficients];
  const by = coefficientsIn(divisor, dividend.variable);
  const degree = by.length - 1;
  const quotient: Polynomial[] = [];
  while (rest.length > degree) {
    const digit = divideExactly(rest.pop() ?? 0n, by[degree], context);
    if (digit === undefined) return undefined;
    quotient.push(digit);
    const [opposite, shift] = [negate(digit), rest.length - degree];
    for (let i = 0; i < degree; i++) rest[shift + i] = add(rest[shift + i], multiply(opposite, by[i], context));
  }
  return rest.every((left) => left === 0n) ? fromCoefficients(dividend.variable, quotient.reverse()) : undefined;
}

export function derivative(p: Polynomial, index: number): Polynomial {
  if (typeof p === "bigint" || p.variable > index) return 0n;
  const coefficients =
    p.variable === index
      ? p.coefficients.slice(1).map((coefficient, i) => multiply(coefficient, BigInt(i + 1)))
      : p.coefficients.map((coefficient) => derivative(coefficient, index));
  return fromCoefficients(p.variable, coefficients);
}

export function degreeIn(p: Polynomial, index: number): number {
  if (typeof p === "bigint" || p.variable > index) return 0;
  if (p.variable === index) return p.coefficients.length - 1;
  return p.coefficients.reduce<number>((most, coefficient) => Math.max(most, degreeIn(coefficient, index)), 0);
}

export function totalDegree(p: Polynomial): number {
  if (typeof p === "bigint") return 0;
  return p.coefficients.reduce<number>(
    (most, part, i) => (part === 0n ? most : Math.max(most, i + totalDegree(part))),
    0,
  );
}

/** `p` with `top / bottom` for one variable, times `bottom ^ degree`. `degree` is at least that of the variable. */
export function substitute(p: Polynomial, index: number, top: bigint, bottom = 1n, degree = 0): Polynomial {
  if (typeof p === "bigint" || p.variable > index) return multiply(p, bottom ** BigInt(degree));
  if (p.variable < index) {
    const coefficients = p.coefficients.map((coefficient) => substitute(coefficient, index, top, bottom, degree));
    return fromCoefficients(p.variable, coefficients);
  }
  let sum: Polynomial = 0n;
  let scale = bottom ** BigInt(Math.max(0, degree - p.coefficients.length + 1));
  for (let i = p.coefficients.length - 1; i >= 0; i--, scale *= bottom) {
    sum = add(multiply(sum, top), multiply(p.coefficients[i], scale));
  }
  return sum;
}

export function variablesOf(p: Polynomial, found = new Set<number>()): Set<number> {
  if (typeof p === "bigint") return found;
  found.add(p.variable);
  for (const coefficient of p.coefficients) variablesOf(coefficient, found);
  return found;
}

/** The greatest integer that divides both `p` and `start`. */
export function content(p: Polynomial, start = 0n): bigint {
  return foldIntegers(p, start, (common, coefficient) => (common === 1n ? common : gcd(coefficient, common)));
}

/** `p`, which is not 0, as an integer times a polynomial of content 1 with a positive leading coefficient. */
export function splitContent(p: Polynomial): { unit: bigint; primitive: Polynomial } {
  const leading = foldIntegers(p, 0n, (_, coefficient) => coefficient);
  const unit = leading < 0n ? -content(p) : content(p);
  return { unit, primitive: unit === 1n ? p : mapIntegers(p, (coefficient) => coefficient / unit) };
}

export function termCount(p: Polynomial): number {
  return foldIntegers(p, 0, (count) => count + 1);
}

/** By falling total degree, then by falling powers of the variables in their order. */
export function termsOf(p: Polynomial, variableCount: number): Term[] {
  const terms: (Term & { degree: number })[] = [];
  const exponents = new Array<number>(variableCount).fill(0);
  const visit = (part: Polynomial, degree: number): void => {
    if (typeof part === "bigint") {
      if (part !== 0n) terms.push({ coefficient: part, exponents: [...exponents], degree });
      return;
    }
    for (let power = part.coefficients.length - 1; power >= 0; power--) {
      exponents[part.variable] = power;
      visit(part.coefficients[power], degree + power);
    }
  };
  visit(p, 0);
  return terms.sort((a, b) => b.degree - a.degree);
}
