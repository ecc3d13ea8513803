import type { Context } from "../../runtime/context.ts";
import { specialised } from "../../runtime/specialise.ts";
import { type Chain, INITIAL_STATE, type OpenChain, outflows, restrictChain } from "../model/chain.ts";

/** Rows with this many edges or more are sorted as one group. */
const LONG_ROW = 32;

/** The steps of a uniformised chain from its initial state. It drops the mass of states that have next to none. */
export class ThinWalk {
  lost = 0;
  private readonly chain: Chain;
  private readonly stays: Float64Array;
  private readonly values: Float64Array;
  private readonly scatter: Scatter;
  private readonly mass: Float64Array;
  private readonly next: Float64Array;
  private readonly marked: Float64Array;
  private readonly allowance: number;
  private threshold: number;
  /** No state from this one on has mass. */
  private end = INITIAL_STATE + 1;
  private reach: Int32Array;

  /** It aims to drop no more than `allowance` in a step. */
  constructor(chain: OpenChain, values: Float64Array, rate: number, allowance: number) {
    const { size, rowStart, targets, weights } = chain;
    this.chain = {
      size,
      rowStart: rowStart.slice(),
      targets: targets.slice(),
      weights: weights.slice(),
    };
    this.stays = outflows(chain);
    for (let edge = 0; edge < weights.length; edge++) this.chain.weights[edge] /= rate;
    for (let state = 0; state < size; state++) this.stays[state] = 1 - this.stays[state] / rate;
    [this.mass, this.next, this.marked] = [0, 0, 0].map(() => new Float64Array(chain.size));
    [this.values, this.reach, this.allowance, this.threshold] = [values.slice(), reachOf(chain), allowance, allowance];
    this.mass[INITIAL_STATE] = 1;
    const arrays = { ...this.chain, mass: this.mass, next: this.next, stays: this.stays, values: this.values };
    this.scatter = specialised(scatterOf, arrays, rowStart[size]);
  }

  /** Returns the mean of the values before the step. */
  step(): number {
    const { mass, next, end } = this;
    const [mean, dropped, last] = this.scatter(end, this.threshold);
    this.end = this.reach[last];
    mass.set(next.subarray(0, Math.max(end, this.end)));
    next.fill(0, 0, this.end);
    this.lost += dropped;
    if (dropped > this.allowance) this.threshold /= 2;
    return mean;
  }

  mark(): void {
    this.marked.set(this.mass);
  }

  /** The mass by which the distribution lies outside `1 ± drift` times the one at the last `mark`. */
  changeBeyond(drift: number): number {
    const { mass, marked } = this;
    let sum = 0;
    for (let state = 0; state < mass.length; state++) {
      sum += Math.max(0, Math.abs(mass[state] - marked[state]) - drift * marked[state]);
    }
    return sum;
  }

  /**
   * Renumbers the states, which voids the mark: first those with mass, by the length of their rows, then their fringe.
   * The processor then foresees the branches of a step, and finds its data in the cache.
   */
  regroup(context: Context): void {
    const { chain, mass, threshold } = this;
    const { size, rowStart } = chain;
    const groupOf = (state: number): number =>
      mass[state] > threshold
        ? Math.min(LONG_ROW, rowStart[state + 1] - rowStart[state])
        : LONG_ROW + (mass[state] > 0 ? 1 : 2);
    const starts = new Int32Array(LONG_ROW + 4);
    for (let state = 0; state < size; state++) starts[groupOf(state) + 1]++;
    for (let group = 1; group < starts.length; group++) starts[group] += starts[group - 1];
    this.end = starts[LONG_ROW + 2];
    const [order, places] = [new Int32Array(size), new Int32Array(size)];
    for (let state = 0; state < size; state++) {
      places[state] = starts[groupOf(state)]++;
      order[places[state]] = state;
    }
    for (const column of [mass, this.stays, this.values]) {
      this.marked.set(column);
      for (let place = 0; place < size; place++) column[place] = this.marked[order[place]];
    }
    const sorted = restrictChain(chain, order, (state) => places[state], context);
    for (const column of ["rowStart", "targets", "weights"] as const) chain[column].set(sorted[column]);
    this.reach = reachOf(this.chain);
  }
}

/** One more than the greatest state that each state, or an earlier one, reaches in a step. */
function reachOf({ size, rowStart, targets }: Chain): Int32Array {
  const reach = new Int32Array(size);
  for (let state = 0, most = 0; state < size; state++) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) most = Math.max(most, targets[edge]);
    reach[state] = Math.max(most, state) + 1;
  }
  return reach;
}

type Scatter = (end: number, threshold: number) => [mean: number, dropped: number, lastMoved: number];

function scatterOf(arrays: Chain & Record<"mass" | "next" | "stays" | "values", Float64Array>): Scatter {
  const { rowStart, targets, weights, mass, next, stays, values } = arrays;
  return (end, threshold) => {
    let mean = 0;
    let dropped = 0;
    let last = 0;
    for (let state = 0; state < end; state++) {
      const share = mass[state];
      if (share <= threshold) {
        dropped += share;
        continue;
      }
      last = state;
      mean += share * values[state];
      next[state] += share * stays[state];
      for (let edge = rowStart[state], stop = rowStart[state + 1]; edge < stop; edge = (edge + 1) | 0) {
        next[targets[edge]] += share * weights[edge];
      }
    }
    return [mean, dropped, last];
  };
}
