import type { StateEdge, StateGraph, StateNode } from "../../../../core/drawing/state-graph.ts";
import { formatNumber } from "../../../../core/format.ts";
import { GOAL_HOLDS } from "../../semantics/observation.ts";
import { type Imc, INTERNAL, RATE, TOSS } from "./imc.ts";
import type { Signal } from "./network.ts";

/** A larger model is a tangle, and slow to lay out. */
export const MAX_DRAWN_STATES = 120;
const MAX_DRAWN_EDGES = 400;

export function isDrawable(states: number, edges: number): boolean {
  return states <= MAX_DRAWN_STATES && edges <= MAX_DRAWN_EDGES;
}

/** As in the paper: rates are dashed, and an input that changes nothing is left out. Ids start with `prefix`. */
export function imcGraph(imc: Imc, signals: readonly Signal[], prefix = ""): StateGraph {
  const nodes = Array.from(imc.marks, (mark, state): StateNode => {
    const failed = mark & GOAL_HOLDS ? ({ accepting: true, paint: "danger", lines: ["failed"] } as const) : {};
    return { id: `${prefix}${state}`, name: String(state), initial: state === 0, ...failed };
  });
  const edges = new Map<string, StateEdge>();
  for (let state = 0; state < imc.size; state++) {
    for (let edge = imc.rowStart[state]; edge < imc.rowStart[state + 1]; edge++) {
      const [source, target, label] = [nodes[state].id, nodes[imc.targets[edge]].id, imc.labels[edge]];
      const id = `${source}${label === RATE ? "~" : ">"}${target}`;
      const lines = [...(edges.get(id)?.lines ?? []), edgeText(imc, edge, signals)];
      edges.set(id, { id, source, target, lines, dashed: label === RATE });
    }
  }
  return { nodes, edges: [...edges.values()] };
}

function edgeText({ labels, weights, isOutput }: Imc, edge: number, signals: readonly Signal[]): string {
  const label = labels[edge];
  if (label === RATE) return formatNumber(weights[edge]);
  if (label === TOSS) return `p ${formatNumber(weights[edge])}`;
  return label === INTERNAL ? "τ" : `${signals[label].name}${isOutput[label] ? "!" : "?"}`;
}
