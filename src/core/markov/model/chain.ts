import { withCapacity } from "../../collections/growable.ts";
import type { Graph } from "../../graph/components.ts";
import type { Context } from "../../runtime/context.ts";

export const INITIAL_STATE = 0;
/** Stands for no state or no event, where an index is expected. */
export const NONE = -1;

/**
 * A Markov chain in compressed rows. Parallel edges add up. Every solver takes this type, some with one more column:
 * `leaks` (`OpenChain`), `kinds` (`Automaton`) or `clocks` (`FixedDelayChain`).
 */
export interface Chain extends Graph {
  /** The positive rate or probability of each edge. */
  readonly weights: Float64Array;
}

/** A chain that can be left, from each state at the rate `leaks`. It has no self-loops. */
export interface OpenChain extends Chain {
  readonly leaks: Float64Array;
}

/** Takes the states in the order of their numbers, each followed by its edges. */
export class ChainBuilder {
  size = 0;
  private edges = 0;
  private rowStart = new Int32Array(16);
  private targets: Int32Array;
  private weights: Float64Array;
  private leaks = new Float64Array(0);
  protected readonly context: Context;

  /** Who knows how many `edges` may come saves the copying. */
  constructor(context: Context, edges = 16) {
    this.context = context;
    if (edges > 16) context.ensureMemory(12 * edges, "the chain");
    [this.targets, this.weights] = [new Int32Array(edges), new Float64Array(edges)];
  }

  addState(): void {
    this.rowStart = withCapacity(this.rowStart, this.size + 2, this.context);
    this.rowStart[++this.size] = this.edges;
  }

  /** An edge from the last state added. One to `NONE` leaks. Self-loops and weights of 0 change nothing, and are dropped. */
  addEdge(target: number, weight = 1): void {
    if (weight === 0 || target === this.size - 1) return;
    if (target === NONE) {
      this.leaks = withCapacity(this.leaks, this.size, this.context);
      this.leaks[this.size - 1] += weight;
      return;
    }
    if (this.edges === this.targets.length) {
      this.context.ensureMemory(24 * this.edges, "the chain");
      this.targets = withCapacity(this.targets, this.edges + 1);
      this.weights = withCapacity(this.weights, this.edges + 1);
    }
    this.targets[this.edges] = target;
    this.weights[this.edges++] = weight;
    this.rowStart[this.size] = this.edges;
  }

  build(): OpenChain {
    const { size, edges } = this;
    return {
      size,
      rowStart: this.rowStart.subarray(0, size + 1),
      targets: this.targets.subarray(0, edges),
      weights: this.weights.subarray(0, edges),
      leaks: withCapacity(this.leaks, size).subarray(0, size),
    };
  }
}

/** The chain on `states`, numbered in that order. `indexOf` gives that number, and `NONE` for other states. */
export function restrictChain(
  { rowStart, targets, weights, leaks }: Chain & Partial<OpenChain>,
  states: Int32Array,
  indexOf: (state: number) => number,
  context: Context,
): OpenChain {
  const size = states.length;
  let most = 0;
  for (let i = 0; i < size; i++) most += rowStart[states[i] + 1] - rowStart[states[i]];
  context.ensureMemory(12 * most, "the chain");
  const [starts, ownLeaks] = [new Int32Array(size + 1), new Float64Array(size)];
  const [ownTargets, ownWeights] = [new Int32Array(most), new Float64Array(most)];
  let count = 0;
  for (let i = 0; i < size; i++) {
    const state = states[i];
    let leak = leaks ? leaks[state] : 0;
    for (let edge = rowStart[state], end = rowStart[state + 1]; edge < end; edge++) {
      const target = indexOf(targets[edge]);
      if (target === NONE) leak += weights[edge];
      else if (target !== i && weights[edge] !== 0) {
        ownTargets[count] = target;
        ownWeights[count++] = weights[edge];
      }
    }
    ownLeaks[i] = leak;
    starts[i + 1] = count;
  }
  return {
    size,
    rowStart: starts,
    targets: ownTargets.subarray(0, count),
    weights: ownWeights.subarray(0, count),
    leaks: ownLeaks,
  };
}

/** Each state's total rate, its leak included. Being a sum, it is exact where `1 - P(s,s)` would cancel. */
export function outflows({ size, rowStart, weights, leaks }: OpenChain): Float64Array {
  const totals = leaks.slice();
  for (let state = 0; state < size; state++) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) totals[state] += weights[edge];
  }
  return totals;
}
