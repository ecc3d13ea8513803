import type { Context } from "../../runtime/context.ts";
import { specialised } from "../../runtime/specialise.ts";
import { type Chain, type OpenChain, outflows } from "../model/chain.ts";
import { combine, extrapolationFactors } from "./extrapolation.ts";

type Bounds = readonly [low: number, high: number];

/** Where extrapolation does not help, the last sweep moves only this far, so that no ordering of the states makes the sweeps periodic. */
const RELAXATION = 0.8;
/** The iterates that one extrapolation combines, memory allowing. */
const MOST_ITERATES = 8;
const HISTORY_BYTES = 200e6;
const SAMPLED_STATES = 2000;
/** An edge is heavy if it has this share of the weight of its state's heaviest. */
const HEAVY = 0.6;

/** The states, each after those that its heavy edges lead to, but for cycles. One sweep then carries a value far. */
export function sweepOrder({ size, rowStart, targets, weights }: Chain): Int32Array {
  const [order, path, nextEdge] = [new Int32Array(size), new Int32Array(size), rowStart.slice()];
  /** The least weight of a heavy edge, or -1 for a state that is not yet seen. */
  const bars = new Float64Array(size).fill(-1);
  for (let root = 0, count = 0; root < size; root++) {
    path[0] = root;
    for (let depth = bars[root] < 0 ? 0 : -1; depth >= 0; ) {
      const state = path[depth];
      const end = rowStart[state + 1];
      let edge = nextEdge[state];
      if (bars[state] < 0) {
        let most = 0;
        for (let i = edge; i < end; i++) if (weights[i] > most && targets[i] !== state) most = weights[i];
        bars[state] = HEAVY * most;
      }
      while (edge < end && (weights[edge] < bars[state] || bars[targets[edge]] >= 0)) edge++;
      nextEdge[state] = edge;
      if (edge < end) path[++depth] = targets[edge];
      else order[count++] = path[depth--];
    }
  }
  return order;
}

/**
 * Gauss–Seidel sweeps with sound bounds, for chains too entangled to eliminate. A sweep is a non-negative matrix M, and
 * two vectors `a` and `b` are swept together. If `low·b ≤ a ≤ high·b` holds, it holds after any further sweeps too, and
 * the two factors meet as fast as the chain mixes, however rarely it is left.
 */
export class RatioIteration {
  private readonly chain: OpenChain;
  private readonly scales: Float64Array;
  /**
   * Side by side for each state, as the wait for memory is most of the work: `a` and `b`; and in a chain that leaks,
   * the sums of all `b` from the present one on, and of all `a` before it.
   */
  private readonly sweep: () => void;
  private readonly cells: Float64Array;
  private readonly history: Float64Array[];
  private readonly stride: 2 | 4;
  private readonly context: Context;
  private readonly tolerance: number;
  private sweeps = 0;
  private low = 0;
  private high = Number.POSITIVE_INFINITY;

  /** `divisors` are the chain's leaks for `totalCosts`, and the durations for `ratio`. */
  constructor(chain: OpenChain, costs: Float64Array, divisors: Float64Array, tolerance: number, context: Context) {
    const { size, rowStart, targets, weights } = chain;
    const stride = divisors === chain.leaks ? 4 : 2;
    const [cells, scales] = [new Float64Array(stride * size), outflows(chain)];
    for (let state = 0; state < size; state++) {
      let a = costs[state];
      let b = divisors[state];
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        a += weights[edge] * cells[stride * targets[edge]];
        b += weights[edge] * cells[stride * targets[edge] + 1];
      }
      scales[state] = 1 / scales[state];
      cells[stride * state] = a * scales[state];
      cells[stride * state + 1] = b * scales[state];
      if (stride === 4) cells[stride * state + 2] = 1;
    }
    [this.chain, this.cells, this.scales, this.stride] = [chain, cells, scales, stride];
    this.sweep = specialised(stride === 2 ? sweepPairs : sweepWithSums, { ...chain, scales, cells }, rowStart[size]);
    const room = Math.min(HISTORY_BYTES, context.limits.memoryBytes / 4) / cells.byteLength;
    const length = Math.max(2, Math.min(MOST_ITERATES, Math.floor(room)));
    this.history = Array.from({ length }, () => new Float64Array(cells.length));
    [this.tolerance, this.context] = [tolerance, context];
  }

  /** The expected cost until the chain is left, if about `work` more steps are enough. */
  totalCosts(work: number): Float64Array | undefined {
    const isSettled = (): boolean => {
      const { cells, low, high, tolerance } = this;
      for (let at = 0; at < cells.length; at += 4) {
        if (!((high - low) * cells[at + 2] <= tolerance * (cells[at + 3] + low * cells[at + 2]))) return false;
      }
      return true;
    };
    if (!this.advance(work, isSettled)) return undefined;
    const [{ cells }, middle] = [this, (this.low + this.high) / 2];
    return this.scales.map((_, state) => cells[4 * state + 3] + middle * cells[4 * state + 2]);
  }

  /** For a chain without leaks: the long-run cost over the long-run divisor, if about `work` more steps are enough. */
  ratio(work: number): number | undefined {
    const isSettled = (): boolean => this.high - this.low <= this.tolerance * this.low;
    return this.advance(work, isSettled) ? (this.low + this.high) / 2 : undefined;
  }

  private advance(work: number, isSettled: () => boolean): boolean {
    const { chain, history } = this;
    for (let done = 0; done < work; done += history.length * (chain.size + chain.rowStart[chain.size])) {
      for (const earlier of history) {
        earlier.set(this.cells);
        this.sweep();
        this.context.progress({ phase: "Iterating", done: ++this.sweeps });
      }
      this.leap();
      if (isSettled()) return true;
    }
    return false;
  }

  /** Any combination of iterates with factors of sum 1 is as sound as they are, if it has no negative entry. */
  private leap(): void {
    const { cells, history } = this;
    const plain = this.boundsOf(cells);
    const [scratch, ...later] = [...history, cells];
    const factors = plain && Number.isFinite(plain[1]) && extrapolationFactors(this.sampledSteps(plain));
    if (factors) combine(later, factors, scratch);
    const bounds = factors ? this.boundsOf(scratch) : undefined;
    const isBetter = plain && bounds && bounds[1] - bounds[0] < plain[1] - plain[0];
    if (isBetter) cells.set(scratch);
    else combine(later.slice(-2), [1 - RELAXATION, RELAXATION], cells);
    [this.low, this.high] = (isBetter ? bounds : this.boundsOf(cells)) ?? [this.low, this.high];
  }

  /** What each of the last sweeps did to `a - ratio·b`, in some of the states. */
  private sampledSteps([low, high]: Bounds): Float64Array[] {
    const { cells, stride } = this;
    const [iterates, ratio] = [[...this.history, cells], (low + high) / 2];
    const gap = stride * (Math.ceil(this.chain.size / SAMPLED_STATES) | 1);
    return this.history.map((from, k) => {
      const [to, step] = [iterates[k + 1], new Float64Array(Math.ceil(cells.length / gap))];
      for (let i = 0, at = 0; i < step.length; i++, at += gap) {
        if (cells[at + 1] > 0) step[i] = (to[at] - from[at] - ratio * (to[at + 1] - from[at + 1])) / cells[at + 1];
      }
      return step;
    });
  }

  private boundsOf(cells: Float64Array): Bounds | undefined {
    const { stride } = this;
    let low = Number.POSITIVE_INFINITY;
    let high = 0;
    for (let at = 0; at < cells.length; at += stride) {
      if (cells[at] < 0 || cells[at + 1] < 0 || (stride === 4 && cells[at + 2] < 0)) return undefined;
      const ratio = cells[at] / cells[at + 1];
      if (ratio < low) low = ratio;
      if (ratio > high) high = ratio;
    }
    return low <= high ? [low, high] : undefined;
  }
}

type SweepArrays = Chain & { readonly scales: Float64Array; readonly cells: Float64Array };

// Two kernels, as a long-run ratio needs half the memory of the other. `| 0` spares the checks for overflow.

function sweepPairs(arrays: SweepArrays): () => void {
  const { size, rowStart, targets, weights, scales, cells } = arrays;
  return () => {
    for (let state = 0, edge = 0; state < size; state++) {
      let a = 0;
      let b = 0;
      for (const end = rowStart[state + 1]; edge < end; edge = (edge + 1) | 0) {
        const at = targets[edge] << 1;
        const weight = weights[edge];
        a += weight * cells[at];
        b += weight * cells[at | 1];
      }
      const scale = scales[state];
      cells[state << 1] = scale * a;
      cells[(state << 1) | 1] = scale * b;
    }
  };
}

function sweepWithSums(arrays: SweepArrays): () => void {
  const { size, rowStart, targets, weights, scales, cells } = arrays;
  return () => {
    for (let state = 0, edge = 0; state < size; state++) {
      let a = 0;
      let b = 0;
      let rest = 0;
      for (const end = rowStart[state + 1]; edge < end; edge = (edge + 1) | 0) {
        const at = targets[edge] << 2;
        const weight = weights[edge];
        a += weight * cells[at];
        b += weight * cells[at | 1];
        rest += weight * cells[at | 2];
      }
      const own = state << 2;
      const scale = scales[state];
      cells[own | 3] += cells[own];
      cells[own] = scale * a;
      cells[own | 1] = scale * b;
      cells[own | 2] = scale * rest;
    }
  };
}
