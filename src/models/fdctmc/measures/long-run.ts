import { type Graph, stronglyConnectedComponents } from "../../../core/graph/components.ts";
import { precisionLimit } from "../../../core/markov/long-run/component-solver.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { Costs } from "../states/costs.ts";
import type { Clocks } from "./clocks.ts";
import { embed } from "./embedded-chain.ts";
import { periodsOf } from "./periods.ts";

/** The expected long-run cost per time unit. `clocks` must have no targets. */
export function longRunCost(clocks: Clocks, delays: Float64Array, costs: Costs, context: Context): number {
  const periods = periodsOf(clocks, clocks.regions.values(), delays, costs, context);
  const chain = embed(clocks, delays, periods, costs, context);
  const closed = chain.solver.closedRepresentatives().map((node) => chain.states[node]);
  if (!lieInDistinctBottoms(closed, clocks.moves)) throw precisionLimit();
  // The initial state is the first node.
  return chain.solver.longRunAverages(chain.costs, chain.durations)[0];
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
