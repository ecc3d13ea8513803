import { withCapacity } from "../../../../../core/collections/growable.ts";
import type { Context } from "../../../../../core/runtime/context.ts";

const BUCKETS = 1100;

/** The states that wait to be expanded, the likeliest first, to within a factor of 2. */
export class Frontier {
  private likelihoods = new Float64Array(16);
  /** Bucket `k` has the states with a likelihood near 2^-k. A state that has moved up is also left behind. */
  private readonly buckets: (number[] | undefined)[] = [];
  private best = 0;
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  likelihoodOf(state: number): number {
    return this.likelihoods[state];
  }

  /** Tells of one more way to reach a state. */
  raise(state: number, likelihood: number): void {
    this.likelihoods = withCapacity(this.likelihoods, state + 1, this.context);
    const before = this.likelihoods[state];
    const after = before + Math.max(likelihood, Number.MIN_VALUE);
    this.likelihoods[state] = after;
    const bucket = bucketOf(after);
    if (before > 0 && bucket === bucketOf(before)) return;
    this.buckets[bucket] ??= [];
    this.buckets[bucket].push(state);
    this.best = Math.min(this.best, bucket);
  }

  /** Undefined when none is left. It may give a state more than once. */
  pop(): number | undefined {
    for (; this.best < this.buckets.length; this.best++) {
      const state = this.buckets[this.best]?.pop();
      if (state !== undefined) return state;
    }
    return undefined;
  }
}

function bucketOf(likelihood: number): number {
  return Math.min(BUCKETS, Math.max(0, Math.floor(-Math.log2(likelihood))));
}
