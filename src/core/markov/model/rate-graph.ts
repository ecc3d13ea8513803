import { withCapacity } from "../../collections/growable.ts";
import type { Graph } from "../../graph/components.ts";
import type { Context } from "../../runtime/context.ts";

/** A Markov chain by its positive rates or probabilities. Parallel edges add up, and self-loops change nothing. */
export interface RateGraph extends Graph {
  readonly rates: Float64Array;
}

/** A chain that can be left, from each state at the rate `leaks`. It has no self-loops. */
export interface OpenChain extends RateGraph {
  readonly leaks: Float64Array;
}

/** Builds an open chain, one state after the other. */
export class OpenChainBuilder {
  private readonly rowStart: Int32Array;
  private readonly leaks: Float64Array;
  private targets = new Int32Array(0);
  private rates = new Float64Array(0);
  private state = 0;
  private edges = 0;
  private readonly context: Context;

  constructor(size: number, context: Context) {
    this.rowStart = new Int32Array(size + 1);
    this.leaks = new Float64Array(size);
    this.context = context;
  }

  /** A negative target lies outside the chain. */
  add(target: number, rate: number): void {
    if (target < 0) this.leaks[this.state] += rate;
    if (target < 0 || target === this.state || rate === 0) return;
    if (this.edges === this.targets.length) {
      this.context.ensureMemory(24 * this.edges, "the chain");
      this.targets = withCapacity(this.targets, this.edges + 1);
      this.rates = withCapacity(this.rates, this.edges + 1);
    }
    this.targets[this.edges] = target;
    this.rates[this.edges++] = rate;
  }

  endState(): void {
    this.rowStart[++this.state] = this.edges;
  }

  build(): OpenChain {
    const { rowStart, targets, rates, leaks } = this;
    return { size: leaks.length, rowStart, targets, rates, leaks };
  }
}

/** The chain on `states`, numbered in that order. `indexOf` gives that number, and a negative one for other states. */
export function restrictChain(
  { rowStart, targets, rates, leaks }: RateGraph & Partial<OpenChain>,
  states: Int32Array,
  indexOf: (state: number) => number,
  context: Context,
): OpenChain {
  const builder = new OpenChainBuilder(states.length, context);
  for (const state of states) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++)
      builder.add(indexOf(targets[edge]), rates[edge]);
    if (leaks) builder.add(-1, leaks[state]);
    builder.endState();
  }
  return builder.build();
}

/** Each state's total rate, its leak included. Being a sum, it is exact where `1 - P(s,s)` would cancel. */
export function outflows({ size, rowStart, rates, leaks }: OpenChain): Float64Array {
  const totals = leaks.slice();
  for (let state = 0; state < size; state++) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) totals[state] += rates[edge];
  }
  return totals;
}
