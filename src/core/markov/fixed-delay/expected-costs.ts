import { type Graph, stronglyConnectedComponents } from "../../graph/components.ts";
import type { Context } from "../../runtime/context.ts";
import { precisionLimit } from "../long-run/component-solver.ts";
import { longRunWeights } from "../long-run/distribution.ts";
import { INITIAL_STATE } from "../model/chain.ts";
import { type Clocks, type Costs, strandedStates } from "./clocks.ts";
import { costsToTarget, embed } from "./embedded-chain.ts";
import { periodsOf, regionOutcomes } from "./periods.ts";

/** The cost until a target is first entered. Whether it is infinite is decided on the graph. */
export function expectedCost(clocks: Clocks, delays: Float64Array, costs: Costs, context: Context): number {
  if (strandedStates(clocks).length > 0) return Number.POSITIVE_INFINITY;
  const periods = periodsOf(clocks, clocks.regions.values(), delays, costs, context);
  const cost = costsToTarget(clocks, embed(clocks, delays, periods, costs, context))[INITIAL_STATE];
  if (!Number.isFinite(cost)) throw precisionLimit();
  return cost;
}

/** The expected long-run cost per time unit. `clocks` must have no targets. */
export function longRunCost(clocks: Clocks, delays: Float64Array, costs: Costs, context: Context): number {
  const periods = periodsOf(clocks, clocks.regions.values(), delays, costs, context);
  const chain = embed(clocks, delays, periods, costs, context);
  const closed = chain.solver.closedRepresentatives().map((node) => chain.states[node]);
  if (!lieInDistinctBottoms(closed, clocks.moves)) throw precisionLimit();
  // The initial state is the first node.
  return chain.solver.longRunAverages(chain.costs, chain.durations)[0];
}

/** The long-run share of time in each state. `clocks` must have no targets. */
export function longRunShares(clocks: Clocks, delays: Float64Array, context: Context): Float64Array {
  const none = new Float64Array(clocks.space.size);
  const costs = { rates: none, firings: none };
  const periods = periodsOf(clocks, clocks.regions.values(), delays, costs, context);
  const { chain, states, durations } = embed(clocks, delays, periods, costs, context);
  const visits = none.slice();
  for (const [node, weight] of longRunWeights(chain, context, durations).entries()) visits[states[node]] = weight;
  const shares = visits.map((weight, state) => (periods.has(state) ? 0 : weight));
  for (const region of clocks.regions.values()) {
    const outcomeOf = regionOutcomes(clocks, region, delays[region.event], context);
    for (const start of region.settingStates.filter((state) => visits[state] > 0)) {
      const { low, high, occupancy } = outcomeOf(start);
      for (let place = low; place < high; place++) shares[region.states[place]] += visits[start] * occupancy[place];
    }
  }
  return shares;
}

/** A probability that underflows can close a set of states which in truth is left. The graph knows better. */
function lieInDistinctBottoms(states: readonly number[], graph: Graph): boolean {
  const { size, rowStart, targets } = graph;
  const { count, componentOf } = stronglyConnectedComponents(graph);
  const isFreeBottom = new Uint8Array(count).fill(1);
  for (let state = 0; state < size; state++) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      if (componentOf[targets[edge]] !== componentOf[state]) isFreeBottom[componentOf[state]] = 0;
    }
  }
  return states.every((state) => isFreeBottom[componentOf[state]]-- === 1);
}
