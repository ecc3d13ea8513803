import { type Graph, reverseGraph, stronglyConnectedComponents } from "../../../core/graph/components.ts";

/** In the place of a label: nothing observed ever changes again. */
export const END = -1;

/** A graph with a label on each state, which stands for what is observed there. An edge that keeps it stutters. */
export interface Kripke {
  readonly graph: Graph;
  readonly labels: Int32Array;
}

/** The members of group `g` are `members[start[g]..start[g + 1])`, in rising order. */
export interface Groups {
  readonly count: number;
  readonly start: Int32Array;
  readonly members: Int32Array;
}

export function groupBy(groupOf: Int32Array, count: number): Groups {
  const start = new Int32Array(count + 1);
  for (let i = 0; i < groupOf.length; i++) start[groupOf[i]]++;
  for (let group = 0; group < count; group++) start[group + 1] += start[group];
  const members = new Int32Array(groupOf.length);
  for (let i = groupOf.length - 1; i >= 0; i--) members[--start[groupOf[i]]] = i;
  return { count, start, members };
}

export function membersOf({ start, members }: Groups, group: number): Int32Array {
  return members.subarray(start[group], start[group + 1]);
}

export function stutteringEdges({ graph: { size, rowStart, targets }, labels }: Kripke): Graph {
  const starts = new Int32Array(size + 1);
  const kept = new Int32Array(rowStart[size]);
  let count = 0;
  for (let state = 0; state < size; state++) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      if (labels[targets[edge]] === labels[state]) kept[count++] = targets[edge];
    }
    starts[state + 1] = count;
  }
  return { size, rowStart: starts, targets: kept };
}

/**
 * 1 for each state from which some run never changes the label (Ngo, Stoelinga and Huisman, Algorithm 2).
 * A state is ruled out once all of its stuttering successors are. Each is queued once, and final states never.
 */
export function divergentStates({ graph, labels }: Kripke, reverse = reverseGraph(graph)): Uint8Array {
  const { size, rowStart, targets } = graph;
  const divergent = new Uint8Array(size).fill(1);
  const open = new Int32Array(size);
  const ruledOut = new Int32Array(size);
  let count = 0;
  for (let state = 0; state < size; state++) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      if (labels[targets[edge]] === labels[state]) open[state]++;
    }
    if (open[state] === 0 && rowStart[state] < rowStart[state + 1]) ruledOut[count++] = state;
  }
  while (count > 0) {
    const state = ruledOut[--count];
    divergent[state] = 0;
    for (let edge = reverse.rowStart[state]; edge < reverse.rowStart[state + 1]; edge++) {
      const source = reverse.targets[edge];
      if (labels[source] === labels[state] && --open[source] === 0) ruledOut[count++] = source;
    }
  }
  return divergent;
}

/** 1 for each state from which some run changes the label infinitely often. */
export function restlessStates({ graph, labels }: Kripke): Uint8Array {
  const { rowStart, targets } = graph;
  const { count, componentOf } = stronglyConnectedComponents(graph);
  const restless = new Uint8Array(count);
  for (const state of groupBy(componentOf, count).members) {
    const component = componentOf[state];
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      const target = targets[edge];
      if (componentOf[target] !== component) restless[component] |= restless[componentOf[target]];
      else if (labels[target] !== labels[state]) restless[component] = 1;
    }
  }
  return new Uint8Array(graph.size).map((_, state) => restless[componentOf[state]]);
}
