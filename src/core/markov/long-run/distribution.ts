import { formatCount } from "../../format.ts";
import { stronglyConnectedComponents } from "../../graph/components.ts";
import type { Context } from "../../runtime/context.ts";
import { LimitError } from "../../runtime/errors.ts";
import { type Chain, ChainBuilder, INITIAL_STATE, type OpenChain, restrictChain } from "../model/chain.ts";
import { precisionLimit } from "./component-solver.ts";
import { StateElimination } from "./state-elimination.ts";

/**
 * From the initial state: the long-run share of time in each state. For a chain of probabilities whose visits take
 * `durations`, it is the visits per time unit.
 */
export function longRunWeights(chain: Chain, context: Context, durations?: Float64Array): Float64Array {
  const { size, rowStart, targets } = chain;
  const { count, componentOf } = stronglyConnectedComponents(chain);
  const members = Array.from({ length: count }, (): number[] => []);
  const [isClosed, places] = [new Uint8Array(count).fill(1), new Int32Array(size)];
  for (let state = 0; state < size; state++) {
    places[state] = members[componentOf[state]].push(state) - 1;
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      if (componentOf[targets[edge]] !== componentOf[state]) isClosed[componentOf[state]] = 0;
    }
  }
  const closed = members.filter((_, component) => isClosed[component]);
  const chances = closed.length > 1 ? endings(chain, closed, context) : [1];
  const result = new Float64Array(size);
  for (const [i, states] of closed.entries()) {
    if (chances[i] === 0) continue;
    const own = restrictChain(chain, Int32Array.from(states), (state) => places[state], context);
    const weights = stationary(own, context);
    const time = states.reduce((sum, state, place) => sum + weights[place] * (durations?.[state] ?? 1), 0);
    for (const [place, state] of states.entries()) result[state] = (chances[i] * weights[place]) / time;
  }
  return result;
}

/** The chance of ending in each closed set. If each sent the run back to its start, they would share the time so. */
function endings({ rowStart, targets, weights }: Chain, closed: readonly number[][], context: Context): number[] {
  const heads = new Map(closed.flatMap((states) => states.map((state) => [state, states[0]])));
  const nodes = new Map([[heads.get(INITIAL_STATE) ?? INITIAL_STATE, 0]]);
  const builder = new ChainBuilder(context);
  for (const state of nodes.keys()) {
    builder.addState();
    if (heads.has(state)) builder.addEdge(0);
    for (let edge = rowStart[state]; !heads.has(state) && edge < rowStart[state + 1]; edge++) {
      const target = heads.get(targets[edge]) ?? targets[edge];
      if (!nodes.has(target)) nodes.set(target, nodes.size);
      builder.addEdge(nodes.get(target) as number, weights[edge]);
    }
  }
  const shares = stationary(builder.build(), context);
  const own = closed.map(([head]) => (nodes.has(head) ? shares[nodes.get(head) as number] : 0));
  const total = own.reduce((sum, share) => sum + share);
  if (total === 0) throw precisionLimit();
  return own.map((share) => share / total);
}

function stationary(chain: OpenChain, context: Context): Float64Array {
  if (chain.size === 1) return Float64Array.of(1);
  const fits = StateElimination.fits(chain.rowStart[chain.size], context);
  const elimination = fits ? new StateElimination(chain, context) : undefined;
  if (!elimination?.advance(Number.POSITIVE_INFINITY)) {
    const cause = `${formatCount(chain.size)} states are too entangled to give each its long-run share`;
    throw new LimitError("size", `size limit: ${cause}; ask for the share of a set of states`);
  }
  const weights = elimination.stationaryWeights();
  if (!weights) throw precisionLimit();
  return weights;
}
