import type { Context } from "../runtime/context.ts";
import { type Box, exactCoefficients, Grid, narrow, roundingsOf } from "./bernstein.ts";
import { degreeIn, largerMagnitude } from "./polynomial.ts";
import { type Quotient, ratioOf } from "./quotient.ts";

/** Proved bounds on a rational function over a box, wherever it is defined. */
export interface Enclosure {
  readonly lower: number;
  readonly upper: number;
  /** The variable whose halving promises most, or -1 if the function has none that can be halved. */
  readonly axis: number;
  /** The corner of the box, or a point in it, near which the function looks greatest. */
  readonly peak: readonly number[];
}

/** Bounds on the ratio of each pair of coefficients. NaN marks a pair that is 0/0, and has no weight. */
interface Ratios {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

interface Rounded {
  readonly values: Float64Array;
  /** The absolute values, which scale the rounding error. Absent where all values have one sign. */
  readonly sizes?: Float64Array;
  /** What the exact coefficients were divided by. */
  readonly unit: bigint;
}

/** Under this size, underflow could outweigh the rounding error that is allowed for. */
const SAFE_SIZE = 2 ** -900;
/** Where cancellation leaves no coefficient this accurate, halving the box further would not help. */
const ACCURACY = 1e-8;
const NUDGE = 4 * Number.EPSILON;

function below(value: number): number {
  if (!Number.isFinite(value)) return Math.min(value, Number.MAX_VALUE);
  return value - Math.abs(value) * NUDGE - Number.MIN_VALUE;
}

function above(value: number): number {
  return -below(-value);
}

function rounded(exact: readonly bigint[]): Rounded {
  const unit = exact.reduce(largerMagnitude, 1n);
  const values = Float64Array.from(exact, (entry) => ratioOf(entry, unit));
  const mixed = exact.some((entry) => entry > 0n) && exact.some((entry) => entry < 0n);
  return { values, sizes: mixed ? values.map(Math.abs) : undefined, unit };
}

export function middleOf([low, high]: Box[number]): number {
  return Number((low / 2 + high / 2).toPrecision(15));
}

export function halves(box: Box, axis: number): [Box, Box] {
  const [[low, high], middle] = [box[axis], middleOf(box[axis])];
  return [box.with(axis, [low, middle]), box.with(axis, [middle, high])];
}

/**
 * Bounds a rational function on boxes within a domain. Where the Bernstein coefficients of the denominator have one
 * sign, the function lies between the least and the greatest ratio of coefficients. These are found in doubles with a
 * bound on the rounding error, and in integers where doubles cannot be trusted.
 */
export class Encloser {
  private readonly grid: Grid;
  private readonly top: Rounded;
  private readonly bottom: Rounded;
  private readonly quotient: Quotient;
  private readonly domain: Box;
  private readonly context: Context;

  constructor(quotient: Quotient, domain: Box, context: Context) {
    const { numerator, denominator } = quotient;
    this.grid = new Grid(domain.map((_, axis) => Math.max(degreeIn(numerator, axis), degreeIn(denominator, axis))));
    this.top = rounded(exactCoefficients(numerator, this.grid, domain, context));
    this.bottom = rounded(exactCoefficients(denominator, this.grid, domain, context));
    this.quotient = quotient;
    this.domain = domain;
    this.context = context;
  }

  enclose(box: Box): Enclosure {
    this.context.checkpoint();
    const { lower, upper } = this.roundedRatios(box) ?? this.exactRatios(box);
    let [least, greatest, peak] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0];
    for (let i = 0; i < lower.length; i++) {
      if (lower[i] < least) least = lower[i];
      if (upper[i] > greatest) [greatest, peak] = [upper[i], i];
    }
    return { lower: least, upper: greatest, axis: this.bestAxis(box, upper), peak: this.pointOf(peak, box) };
  }

  private roundedRatios(box: Box): Ratios | undefined {
    const { grid, domain } = this;
    const [[top, topSizes], [bottom, bottomSizes]] = [this.top, this.bottom].map(({ values, sizes }) => {
      const narrowed = narrow(values, grid, domain, box);
      return [narrowed, sizes ? narrow(sizes, grid, domain, box) : narrowed];
    });
    // Twice the first-order bound, which leaves room for the few operations below.
    const error = (roundingsOf(grid) + 8) * Number.EPSILON;
    const scale = ratioOf(this.top.unit, this.bottom.unit);
    if (!(scale > 2 ** -400 && scale < 2 ** 400)) return undefined;
    if (top.every((entry, i) => Math.abs(entry) * ACCURACY < error * Math.abs(topSizes[i]))) return undefined;
    const sign = Math.sign(bottom[0]);
    const [lower, upper] = [new Float64Array(grid.size), new Float64Array(grid.size)];
    for (let i = 0; i < grid.size; i++) {
      const [topSize, bottomSize] = [Math.abs(topSizes[i]), Math.abs(bottomSizes[i])];
      const [least, most] = [sign * bottom[i] - error * bottomSize, sign * bottom[i] + error * bottomSize];
      if (topSize < SAFE_SIZE || least < SAFE_SIZE) return undefined;
      const [low, high] = [sign * top[i] - error * topSize, sign * top[i] + error * topSize];
      lower[i] = below((low / (low < 0 ? least : most)) * scale);
      upper[i] = above((high / (high < 0 ? most : least)) * scale);
    }
    return { lower, upper };
  }

  private exactRatios(box: Box): Ratios {
    const { numerator, denominator } = this.quotient;
    const [top, bottom] = [numerator, denominator].map((p) => exactCoefficients(p, this.grid, box, this.context));
    const [positive, negative] = [bottom.some((entry) => entry > 0n), bottom.some((entry) => entry < 0n)];
    const ratios = Float64Array.from(top, (entry, i) =>
      negative ? ratioOf(-entry, -bottom[i]) : ratioOf(entry, bottom[i]),
    );
    if (positive === negative) {
      return { lower: ratios.map(() => Number.NEGATIVE_INFINITY), upper: ratios.map(() => Number.POSITIVE_INFINITY) };
    }
    const widened = (nudge: (ratio: number) => number): Float64Array =>
      ratios.map((ratio, i) => (top[i] === 0n ? ratio : nudge(ratio)));
    return { lower: widened(below), upper: widened(above) };
  }

  /** The axis along which the ratios vary most. Where they are unbounded, the one that was halved least. */
  private bestAxis(box: Box, ratios: Float64Array): number {
    const bounded = ratios.every((ratio) => !(Math.abs(ratio) >= Number.MAX_VALUE));
    const promises = box.map(([low, high], axis) => {
      const middle = middleOf(box[axis]);
      if (this.grid.degrees[axis] === 0 || middle <= low || middle >= high) return -1;
      return bounded ? this.variation(ratios, axis) : (high - low) / (this.domain[axis][1] - this.domain[axis][0]);
    });
    const best = Math.max(...promises);
    return best < 0 ? -1 : promises.indexOf(best);
  }

  private variation(ratios: Float64Array, axis: number): number {
    const [degree, stride] = [this.grid.degrees[axis], this.grid.strides[axis]];
    let most = 0;
    this.grid.forEachLine(axis, (start) => {
      let total = 0;
      for (let i = 0, at = start; i < degree; i++, at += stride)
        total += Math.abs(ratios[at + stride] - ratios[at]) || 0;
      most = Math.max(most, total);
    });
    return most;
  }

  private pointOf(index: number, box: Box): number[] {
    return box.map(([low, high], axis) => {
      const degree = this.grid.degrees[axis];
      const step = Math.floor(index / this.grid.strides[axis]) % (degree + 1);
      if (step === 0 || step === degree) return step === 0 ? low : high;
      return Math.min(high, Math.max(low, Number((low + ((high - low) * step) / degree).toPrecision(15))));
    });
  }
}
