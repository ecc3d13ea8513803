import { formatCount } from "../format.ts";
import type { Context } from "../runtime/context.ts";
import { functionLimit } from "./function-limit.ts";
import { type Polynomial, termsOf } from "./polynomial.ts";
import { exactly } from "./quotient.ts";
import { divide, gcd, subtract, toNumber } from "./rational.ts";

/** The bounds of each variable. A bound stands for the decimal that it prints as. */
export type Box = readonly (readonly [low: number, high: number])[];

const MAX_COEFFICIENTS = 1_000_000;

/** The layout of a polynomial's coefficients as a dense tensor. */
export class Grid {
  readonly degrees: readonly number[];
  readonly strides: readonly number[];
  readonly size: number;

  constructor(degrees: readonly number[]) {
    this.degrees = degrees;
    this.strides = degrees.map((_, axis) => degrees.slice(axis + 1).reduce((size, degree) => size * (degree + 1), 1));
    this.size = degrees.reduce((size, degree) => size * (degree + 1), 1);
    if (this.size > MAX_COEFFICIENTS) {
      const needs = `bounding the function needs more than ${formatCount(MAX_COEFFICIENTS)} coefficients`;
      throw functionLimit(needs);
    }
  }

  /** Visits the first entry of each line of entries along an axis. */
  forEachLine(axis: number, visit: (start: number) => void): void {
    const stride = this.strides[axis];
    const span = stride * (this.degrees[axis] + 1);
    for (let block = 0; block < this.size; block += span) for (let i = 0; i < stride; i++) visit(block + i);
  }
}

/**
 * The coefficients of `p` in the Bernstein basis of the box, times a positive number that depends only on the grid and
 * the box. Every value of `p` in the box is a weighted mean of the coefficients, with weights that do not depend on `p`.
 */
export function exactCoefficients(p: Polynomial, grid: Grid, box: Box, context: Context): bigint[] {
  const tensor = new Array<bigint>(grid.size).fill(0n);
  for (const { coefficient, exponents } of termsOf(p, grid.degrees.length)) {
    tensor[exponents.reduce((offset, exponent, axis) => offset + exponent * grid.strides[axis], 0)] = coefficient;
  }
  grid.degrees.forEach((degree, axis) => {
    const convert = lineConverter(degree, box[axis]);
    const stride = grid.strides[axis];
    grid.forEachLine(axis, (start) => {
      context.checkpoint();
      const line = Array.from({ length: degree + 1 }, (_, i) => tensor[start + i * stride]);
      if (line.some((entry) => entry !== 0n)) convert(line);
      for (let i = 0; i <= degree; i++) tensor[start + i * stride] = line[i];
    });
  });
  return tensor;
}

/** Turns the power coefficients of one variable into its Bernstein coefficients, in place and without fractions. */
function lineConverter(degree: number, bounds: Box[number]): (line: bigint[]) => void {
  const [low, high] = bounds.map(exactly);
  const unit = (low.denominator / gcd(low.denominator, high.denominator)) * high.denominator;
  const start = low.numerator * (unit / low.denominator);
  const width = high.numerator * (unit / high.denominator) - start;
  const factorials = [1n];
  for (let i = 1; i <= degree; i++) factorials.push(factorials[i - 1] * BigInt(i));
  const before = factorials.map((_, i) => unit ** BigInt(degree - i));
  const after = factorials.map((factorial, i) => width ** BigInt(i) * factorial * factorials[degree - i]);
  return (line) => {
    for (let i = 0; i <= degree; i++) line[i] *= before[i];
    for (let i = 0; i < degree; i++) for (let j = degree - 1; j >= i; j--) line[j] += start * line[j + 1];
    for (let i = 0; i <= degree; i++) line[i] *= after[i];
    for (let i = 1; i <= degree; i++) for (let j = degree; j >= i; j--) line[j] += line[j - 1];
  };
}

/** The most roundings that `narrow` makes on the way from one coefficient to another. */
export function roundingsOf(grid: Grid): number {
  return grid.degrees.reduce((count, degree) => count + 6 * degree, 1);
}

/** From the Bernstein coefficients on `outer` to those on a box within it, by de Casteljau's algorithm. */
export function narrow(coefficients: Float64Array, grid: Grid, outer: Box, inner: Box): Float64Array {
  const tensor = coefficients.slice();
  grid.degrees.forEach((degree, axis) => {
    const [[first, last], [low, high]] = [outer[axis], inner[axis]];
    const stride = grid.strides[axis];
    if (high < last) {
      const [far, near] = weights(first, high, last);
      grid.forEachLine(axis, (start) => cut(tensor, start + degree * stride, -stride, degree, near, far));
    }
    if (low > first) {
      const [near, far] = weights(first, low, high);
      grid.forEachLine(axis, (start) => cut(tensor, start, stride, degree, near, far));
    }
  });
  return tensor;
}

/** The weights of `low` and of `high` in the mean that is `middle`, each rounded once. */
function weights(low: number, middle: number, high: number): [number, number] {
  const [a, m, b] = [low, middle, high].map(exactly);
  const width = subtract(b, a);
  return [toNumber(divide(subtract(b, m), width)), toNumber(divide(subtract(m, a), width))];
}

/** Cuts away the end of a line at which `start` lies. */
function cut(tensor: Float64Array, start: number, step: number, degree: number, near: number, far: number): void {
  for (let count = degree; count > 0; count--) {
    for (let i = 0, at = start; i < count; i++, at += step) tensor[at] = near * tensor[at] + far * tensor[at + step];
  }
}
