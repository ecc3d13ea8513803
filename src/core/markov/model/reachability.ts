import { type Graph, reverseGraph } from "../../graph/components.ts";

/** The states with a path to a goal, on which no state before the goal is `blocked`. It takes the reversed graph. */
export function reaching({ size, rowStart, targets }: Graph, goals: Uint8Array, blocked?: Uint8Array): Uint8Array {
  const reaches = goals.slice();
  const queue = new Int32Array(size);
  let count = 0;
  for (let state = 0; state < size; state++) if (goals[state]) queue[count++] = state;
  for (let head = 0; head < count; head++) {
    for (let edge = rowStart[queue[head]], end = rowStart[queue[head] + 1]; edge < end; edge++) {
      const source = targets[edge];
      if (reaches[source] || blocked?.[source]) continue;
      reaches[source] = 1;
      queue[count++] = source;
    }
  }
  return reaches;
}

export function complement(marks: Uint8Array): Uint8Array {
  const others = new Uint8Array(marks.length);
  for (let state = 0; state < marks.length; state++) others[state] = 1 - marks[state];
  return others;
}

export function union(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length);
  for (let state = 0; state < both.length; state++) both[state] = first[state] | second[state];
  return both;
}

/** Where the probability of reaching a goal before a blocked state is exactly 0, and where it is exactly 1. */
export function certainties(
  graph: Graph,
  goals: Uint8Array,
  blocked?: Uint8Array,
): { never: Uint8Array; surely: Uint8Array } {
  const reversed = reverseGraph(graph);
  const never = complement(reaching(reversed, goals, blocked));
  return { never, surely: complement(reaching(reversed, never, goals)) };
}

/** A probability that the graph shows to be neither 0 nor 1, kept off both whatever rounding did. */
export function strictlyBetween(chance: number): number {
  return Math.min(1 - Number.EPSILON / 2, Math.max(Number.MIN_VALUE, chance));
}
