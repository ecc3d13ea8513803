import { reverseGraph } from "../../graph/components.ts";
import type { Context } from "../../runtime/context.ts";
import { type Chain, NONE, restrictChain } from "../model/chain.ts";
import { certainties, complement, reaching, strictlyBetween, union } from "../model/reachability.ts";
import { ChainSolver } from "./chain-solver.ts";
import { precisionLimit, type SolverOptions } from "./component-solver.ts";

/** Questions about the moment at which a chain first enters a set, answered for every state. */
export class Absorption {
  private readonly chain: Chain;
  private readonly context: Context;
  private readonly options?: SolverOptions;

  constructor(chain: Chain, context: Context, options?: SolverOptions) {
    [this.chain, this.context, this.options] = [chain, context, options];
  }

  /** Of reaching a goal before a blocked state, or else of not doing so. Only the graph makes one 0 or 1. */
  chances(goals: Uint8Array, blocked: Uint8Array, isNegated: boolean): Float64Array {
    const { size, rowStart, targets, weights } = this.chain;
    const { never, surely } = certainties(this.chain, goals, blocked);
    const [wins, isDecided] = [isNegated ? never : surely, union(never, surely)];
    const flows = new Float64Array(size);
    for (let state = 0; state < size; state++) {
      if (isDecided[state]) continue;
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        if (wins[targets[edge]]) flows[state] += weights[edge];
      }
    }
    const values = this.solve(isDecided, flows);
    for (let state = 0; state < size; state++) {
      values[state] = isDecided[state] ? wins[state] : strictlyBetween(values[state]);
    }
    return values;
  }

  /** Until a goal is entered. Infinite where one may be missed. */
  costsUntil(goals: Uint8Array, costs: Float64Array): Float64Array {
    const mayMiss = complement(certainties(this.chain, goals).surely);
    const values = this.solve(union(goals, mayMiss), costs);
    for (let state = 0; state < values.length; state++) if (mayMiss[state]) values[state] = Number.POSITIVE_INFINITY;
    return values;
  }

  /** A run that can always pay again does so for ever. */
  costsForEver(costs: Float64Array): Float64Array {
    const pays = Uint8Array.from(costs, (cost) => +(cost > 0));
    return this.costsUntil(complement(reaching(reverseGraph(this.chain), pays)), costs);
  }

  /** The cost until one of the `ends`, which every other state reaches surely. */
  private solve(ends: Uint8Array, costs: Float64Array): Float64Array {
    const { chain, context, options } = this;
    const [places, members] = [new Int32Array(chain.size), new Int32Array(chain.size)];
    let count = 0;
    for (let state = 0; state < chain.size; state++) {
      places[state] = ends[state] ? NONE : count;
      if (!ends[state]) members[count++] = state;
    }
    const own = new Float64Array(count);
    for (let place = 0; place < count; place++) own[place] = costs[members[place]];
    const open = restrictChain(chain, members.subarray(0, count), (state) => places[state], context);
    const solved = new ChainSolver(open, context, options).totalCosts(own);
    const values = new Float64Array(chain.size);
    for (let place = 0; place < count; place++) {
      if (!Number.isFinite(solved[place])) throw precisionLimit();
      values[members[place]] = solved[place];
    }
    return values;
  }
}
