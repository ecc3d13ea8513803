// What the pictures of chains and of I/O-IMCs share: how much of a model is drawn, and which states are failsafe.
import type { StateGraph, StateNode } from "../../../core/drawing/state-graph.ts";
import { formatCount, plural } from "../../../core/format.ts";
import type { Graph } from "../../../core/graph/components.ts";

/** A model to look at: all of it, or its first levels. */
export interface ModelPicture {
  /** Absent if there are too many to count. */
  readonly states?: number;
  readonly graph: StateGraph;
  readonly isWhole: boolean;
}

/** The states that a picture may have at first, and when the user asks for more. A larger one is a tangle. */
export const DRAWN_STATES = { first: 40, most: 120 };
const EDGES_PER_STATE = 3;
// The first levels fan out, so fewer states fill the picture.
const SHARE_IF_CUT = 0.4;
const FEWEST_STATES = 8;

export interface Excerpt {
  /** The initial state first. */
  readonly states: readonly number[];
  readonly edges: readonly (readonly [source: number, edge: number])[];
  readonly isWhole: boolean;
  /** The tag of a state whose edges are not all drawn. */
  readonly restOf: (state: number) => Pick<StateNode, "badge" | "hint"> | undefined;
}

/** The whole graph if it is small, else the states nearest to state 0. Those from `explored` on have unknown edges. */
export function excerptOf({ size, rowStart, targets }: Graph, most: number, explored = size): Excerpt {
  const isWhole = explored === size && size <= most && rowStart[size] <= EDGES_PER_STATE * most;
  const room = isWhole ? most : Math.max(FEWEST_STATES, SHARE_IF_CUT * most);
  const states = new Set(isWhole ? Array.from({ length: size }, (_, state) => state) : [0]);
  const edges: [number, number][] = [];
  const drawn = new Map<number, number>();
  for (const state of states) {
    const row = Array.from({ length: rowStart[state + 1] - rowStart[state] }, (_, i) => rowStart[state] + i);
    const fresh = new Set(row.map((edge) => targets[edge]).filter((target) => !states.has(target)));
    const fits = states.size + fresh.size <= room && edges.length + row.length <= EDGES_PER_STATE * room;
    if (!fits && state !== 0) break;
    const taken = fits ? row : row.slice(0, room - 1);
    for (const edge of taken) {
      states.add(targets[edge]);
      edges.push([state, edge]);
    }
    drawn.set(state, taken.length);
  }
  const restOf: Excerpt["restOf"] = (state) => {
    const rest = rowStart[state + 1] - rowStart[state] - (drawn.get(state) ?? 0);
    if (state >= explored) return { badge: { text: "…", paint: "muted" }, hint: "What follows is not drawn." };
    if (rest === 0) return undefined;
    return { badge: { text: `+${formatCount(rest)}`, paint: "muted" }, hint: `${plural(rest, "arrow")} not drawn.` };
  };
  return { states: [...states], edges, isWhole, restOf };
}

/** The seeds, and the states that edges lead to from them. */
export function reachedFrom(
  { size, rowStart, targets }: Graph,
  isSeed: (state: number) => boolean,
  follows: (edge: number) => boolean = () => true,
): Uint8Array {
  const reached = Uint8Array.from({ length: size }, (_, state) => Number(isSeed(state)));
  const queue = [...reached.keys()].filter((state) => reached[state]);
  for (const state of queue) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      if (reached[targets[edge]] || !follows(edge)) continue;
      reached[targets[edge]] = 1;
      queue.push(targets[edge]);
    }
  }
  return reached;
}

export const FAILSAFE = {
  paint: "good",
  badge: { text: "failsafe", paint: "good" },
  hint: "From here it can no longer fail.",
} as const;
