import type { Context } from "../../runtime/context.ts";
import { type OpenChain, outflows } from "../model/chain.ts";

/** Under 1, so that no ordering of the states makes the sweeps periodic. */
const RELAXATION = 0.95;
const SWEEPS_PER_CHECK = 4;

/**
 * Gauss–Seidel sweeps with sound bounds, for chains too entangled to eliminate. A sweep is a non-negative matrix M, and
 * two vectors `a` and `b` are swept together. If `low·b ≤ a ≤ high·b` holds, it holds after any further sweeps too, and
 * the two factors meet as fast as the chain mixes, however rarely it is left.
 */
export class RatioIteration {
  private readonly chain: OpenChain;
  private readonly scales: Float64Array;
  private readonly a: Float64Array;
  private readonly b: Float64Array;
  /** M^k·1: the probability of being still inside. */
  private readonly inside: Float64Array;
  /** The sum of all `a` before the present one. */
  private readonly earlier: Float64Array;
  private readonly context: Context;
  private readonly tolerance: number;
  private sweeps = 0;
  private low = 0;
  private high = Number.POSITIVE_INFINITY;

  /** `divisors` are the chain's leaks for `totalCosts`, and the durations for `ratio`. */
  constructor(chain: OpenChain, costs: Float64Array, divisors: Float64Array, tolerance: number, context: Context) {
    this.tolerance = tolerance;
    this.chain = chain;
    this.context = context;
    this.scales = outflows(chain).map((total) => RELAXATION / total);
    [this.a, this.b, this.earlier] = [0, 0, 0].map(() => new Float64Array(chain.size));
    this.inside = new Float64Array(chain.size).fill(1);
    this.sweep(costs, divisors);
  }

  /** The expected cost until the chain is left, if about `work` more steps are enough. */
  totalCosts(work: number): Float64Array | undefined {
    const { earlier, inside, b } = this;
    const isSettled = (): boolean =>
      earlier.every((sum, state) => {
        const rest = inside[state] + b[state];
        return (this.high - this.low) * rest <= this.tolerance * (sum + this.low * rest);
      });
    if (!this.advance(work, isSettled)) return undefined;
    return earlier.map((sum, state) => sum + ((this.low + this.high) / 2) * (inside[state] + b[state]));
  }

  /** For a chain without leaks: the long-run cost over the long-run divisor, if about `work` more steps are enough. */
  ratio(work: number): number | undefined {
    const isSettled = (): boolean => this.high - this.low <= this.tolerance * this.low;
    return this.advance(work, isSettled) ? (this.low + this.high) / 2 : undefined;
  }

  private advance(work: number, isSettled: () => boolean): boolean {
    const { size, rowStart } = this.chain;
    for (let done = 0; done < work; done += SWEEPS_PER_CHECK * (size + rowStart[size])) {
      for (let i = 0; i < SWEEPS_PER_CHECK; i++) this.sweep();
      this.context.progress({ phase: "Iterating", done: this.sweeps });
      this.measureRatios();
      if (isSettled()) return true;
    }
    return false;
  }

  private sweep(costs?: Float64Array, divisors?: Float64Array): void {
    const { a, b, inside, earlier, scales } = this;
    const { size, rowStart, targets, weights } = this.chain;
    for (let state = size - 1; state >= 0; state--) {
      let sumA = costs ? costs[state] : 0;
      let sumB = divisors ? divisors[state] : 0;
      let sumInside = 0;
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        const target = targets[edge];
        sumA += weights[edge] * a[target];
        sumB += weights[edge] * b[target];
        sumInside += weights[edge] * inside[target];
      }
      earlier[state] += a[state];
      a[state] = (1 - RELAXATION) * a[state] + scales[state] * sumA;
      b[state] = (1 - RELAXATION) * b[state] + scales[state] * sumB;
      inside[state] = (1 - RELAXATION) * inside[state] + scales[state] * sumInside;
    }
    this.sweeps++;
  }

  private measureRatios(): void {
    const { a, b } = this;
    let [low, high] = [Number.POSITIVE_INFINITY, 0];
    for (let state = 0; state < a.length; state++) {
      const ratio = a[state] / b[state];
      if (ratio < low) low = ratio;
      if (ratio > high) high = ratio;
    }
    if (low <= high) [this.low, this.high] = [low, high];
  }
}
