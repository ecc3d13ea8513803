import type { Context } from "../runtime/context.ts";
import { firstTerm, lastTerm, PoissonSeries, poissonWindow } from "./poisson-series.ts";

/** A sum this much smaller than its terms is rounding. */
const CANCELLATION = 4 * Number.EPSILON;
/** Roots closer together than this, relatively, count as one. */
const RESOLUTION = 1e-10;
const SMALLEST_ROOT = 1e-100;
/** An interval of this many standard deviations is about as wide as the window of weights at its ends. */
const WINDOW_WIDTH = 20;

export interface Crossing {
  readonly at: number;
  /** From negative to positive. */
  readonly rises: boolean;
}

/** How the coefficients in a window change sign. */
interface Pattern {
  readonly changes: number;
  /** The first sign other than 0, and its index. */
  readonly sign: number;
  readonly first: number;
  /** The index of the first change. */
  readonly turn: number;
}

/**
 * Every point of `low..high` where the Poisson series with these coefficients changes sign, in order.
 *
 * By Descartes' rule the series has no more roots than its coefficients have sign changes, and on an interval only the
 * coefficients in the window of its weights count. An interval with more than one change is halved, or the series is
 * moved to its left end: the new coefficients `Σ_i ψ_i(a)·b_(i+k)` are the derivatives of Budan and Fourier's rule.
 */
export function poissonCrossings(coefficients: Float64Array, low: number, high: number, context: Context): Crossing[] {
  const isolation = new Isolation(context);
  isolation.isolate(new PoissonSeries(coefficients), 0, low, high);
  return isolation.crossings;
}

class Isolation {
  readonly crossings: Crossing[] = [];
  /** The last sign other than 0 on the left. */
  private sign = 0;
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  /** `series` is the function moved left by `origin`. */
  isolate(series: PoissonSeries, origin: number, low: number, high: number): void {
    this.context.checkpoint();
    const { coefficients } = series;
    const pattern = patternOf(coefficients, firstTerm(low), lastTerm(high));
    const width = high - low;
    const isResolved = width <= RESOLUTION * Math.max(origin + high, RESOLUTION);
    if (pattern.changes === 0 || (low === 0 && high <= 1 && dominates(coefficients, pattern.first, high))) {
      this.meet(pattern.sign, origin + low);
    } else if (pattern.changes === 1 || isResolved) {
      this.bisect(series, origin, low, high, pattern);
    } else if (low > 0 && width <= WINDOW_WIDTH * Math.max(1, Math.sqrt(low))) {
      this.isolate(moved(coefficients, low, lastTerm(width) + 1), origin + low, 0, width);
    } else {
      this.isolate(series, origin, low, low + width / 2);
      this.isolate(series, origin, low + width / 2, high);
    }
  }

  private meet(sign: number, at: number): void {
    if (sign === 0 || sign === this.sign) return;
    if (this.sign !== 0) this.crossings.push({ at, rises: sign > 0 });
    this.sign = sign;
  }

  private bisect(series: PoissonSeries, origin: number, low: number, high: number, pattern: Pattern): void {
    // Where the series underflows to 0, it still has the sign of the coefficients on that side of the change.
    const signAt = (point: number): number =>
      Math.sign(series.at(point)) || (point < pattern.turn ? pattern.sign : -pattern.sign);
    const [before, after] = [signAt(low), signAt(high)];
    this.meet(before, origin + low);
    if (before === after) return;
    let [left, right] = [low, high];
    while (right - left > Number.EPSILON * Math.max(origin + right, SMALLEST_ROOT)) {
      const middle = left + (right - left) / 2;
      if (signAt(middle) === before) left = middle;
      else right = middle;
    }
    this.meet(after, origin + right);
  }
}

function patternOf(coefficients: Float64Array, from: number, to: number): Pattern {
  const last = coefficients.length - 1;
  let [changes, sign, first, turn, previous] = [0, 0, 0, 0, 0];
  for (let i = Math.min(from, last); i <= Math.min(to, last); i++) {
    const present = Math.sign(coefficients[i]);
    if (present === 0 || present === previous) continue;
    if (previous === 0) [sign, first] = [present, i];
    else if (changes++ === 0) turn = i;
    previous = present;
  }
  return { changes, sign, first, turn };
}

/** Whether the first term outweighs all later ones on `(0, high]`, which then has no root. */
function dominates(coefficients: Float64Array, first: number, high: number): boolean {
  let [rest, factor] = [0, 1];
  for (let i = first + 1; i <= first + lastTerm(high); i++) {
    factor *= high / i;
    rest += factor * Math.abs(coefficients[Math.min(i, coefficients.length - 1)]);
  }
  return rest < Math.abs(coefficients[first]);
}

/** The first `count` coefficients of `h ↦ f(distance + h)`. */
function moved(coefficients: Float64Array, distance: number, count: number): PoissonSeries {
  const { first, weights } = poissonWindow(distance);
  const last = coefficients.length - 1;
  const result = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    let [sum, size] = [0, 0];
    for (let i = 0; i < weights.length; i++) {
      const term = weights[i] * coefficients[Math.min(first + i + k, last)];
      sum += term;
      size += Math.abs(term);
    }
    result[k] = Math.abs(sum) <= CANCELLATION * size ? 0 : sum;
  }
  return new PoissonSeries(result);
}
