import type { Context } from "../../runtime/context.ts";
import { ChainSolver } from "../long-run/chain-solver.ts";
import { longRunWeights } from "../long-run/distribution.ts";
import { ChainBuilder, NONE, type OpenChain, restrictChain } from "../model/chain.ts";
import type { Clocks, Costs } from "./clocks.ts";
import type { Period } from "./periods.ts";

/** The chain on setting and off states. A period's row has probabilities, and an off state's has rates. */
export interface EmbeddedChain {
  readonly chain: OpenChain;
  readonly solver: ChainSolver;
  /** The state of each node. */
  readonly states: Int32Array;
  readonly costs: Float64Array;
  readonly durations: Float64Array;
  /** The part of each row that enters a target. */
  readonly leaks: Float64Array;
}

/** A region whose delay is infinite counts as off states. Moves to a target, or to `NONE`, leave the chain. */
export function embed(
  { space, states: all, clockOf, isSetting }: Clocks,
  delays: Float64Array,
  periods: ReadonlyMap<number, Period>,
  { rates }: Costs,
  context: Context,
): EmbeddedChain {
  const { rowStart, targets, weights, clocks } = space;
  const isOff = (state: number): boolean => clockOf[state] === NONE || !Number.isFinite(delays[clockOf[state]]);
  const states = all.filter((state) => isSetting[state] || isOff(state));
  const nodeOf = new Int32Array(space.size).fill(NONE);
  for (const [node, state] of states.entries()) nodeOf[state] = node;
  const builder = new ChainBuilder(context);
  const [costs, durations] = [new Float64Array(states.length), new Float64Array(states.length)];
  for (const [node, state] of states.entries()) {
    builder.addState();
    if (isOff(state)) {
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        if (clocks[edge] === NONE) builder.addEdge(nodeOf[targets[edge]], weights[edge]);
      }
      [costs[node], durations[node]] = [rates[state], 1];
    } else {
      const { next, chances, cost, duration } = periods.get(state) as Period;
      for (let i = 0; i < next.length; i++) builder.addEdge(next[i] === NONE ? NONE : nodeOf[next[i]], chances[i]);
      [costs[node], durations[node]] = [cost, duration];
    }
  }
  const chain = builder.build();
  return { chain, solver: new ChainSolver(chain, context), states, costs, durations, leaks: chain.leaks };
}

/** The expected cost until a target, by state. It is set for setting and off states, and is 0 elsewhere. */
export function costsToTarget({ space }: Clocks, { solver, states, costs }: EmbeddedChain): Float64Array {
  const values = new Float64Array(space.size);
  for (const [node, value] of solver.totalCosts(costs).entries()) values[states[node]] = value;
  return values;
}

/** Solves `h = e - g·t + T·h` on a chain with one bottom component and no target. The bias `h` is by state. */
export function gainAndBias(
  { space }: Clocks,
  { chain, states, costs, durations }: EmbeddedChain,
  context: Context,
): { gain: number; bias: Float64Array } {
  const weights = longRunWeights(chain, context, durations);
  const gain = weights.reduce((sum, weight, node) => sum + weight * costs[node], 0);
  // The bias is a difference of sums up to the next visit of one node. The more often that comes, the less cancels.
  const home = weights.reduce((best, weight, node) => (weight > weights[best] ? node : best), 0);
  const nodes = states.map((_, node) => node);
  const solver = new ChainSolver(
    restrictChain(chain, nodes, (node) => (node === home ? NONE : node), context),
    context,
  );
  const [paid, waited] = [solver.totalCosts(costs), solver.totalCosts(durations)];
  const bias = new Float64Array(space.size);
  for (const node of nodes) if (node !== home) bias[states[node]] = paid[node] - gain * waited[node];
  return { gain, bias };
}
