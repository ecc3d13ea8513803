import { withCapacity } from "../../../core/collections/growable.ts";
import { StateTable } from "../../../core/collections/state-table.ts";
import { type Graph, stronglyConnectedComponents } from "../../../core/graph/components.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { isFinal } from "../machine/state-space.ts";
import { END, type Kripke, stutteringEdges } from "./kripke.ts";

/** Both list states. A loop starts and ends in the last state of the path; that of a final state is just that state. */
export interface Lasso {
  readonly path: number[];
  readonly loop?: number[];
}

/**
 * The run from `start` that shows the labels of `word` in the fewest steps. If the word closes with END, the run stops
 * in a final state or on a stuttering loop, and of those that are equally near it takes the one with the shortest loop.
 */
export function shortestRun(kripke: Kripke, start: number, word: readonly number[], context: Context): Lasso {
  const { graph, labels } = kripke;
  const loops = word.at(-1) === END ? new LoopFinder(kripke, context) : undefined;
  const lastPosition = word.length - (loops ? 2 : 1);
  // A node of the search is a state and a position in the word.
  const nodes = new StateTable(2, context, Number.POSITIVE_INFINITY);
  const node = Int32Array.of(start, 0);
  let parents = Int32Array.of(-1);
  nodes.add(node);
  const pathTo = (last: number): number[] => {
    const path: number[] = [];
    for (let at = last; at >= 0; at = parents[at]) path.push(nodes.words[2 * at]);
    return path.reverse();
  };
  for (let from = 0, to = 1; from < to; from = to, to = nodes.size) {
    let best: { at: number; loop: number[] } | undefined;
    for (let at = from; at < to; at++) {
      if (at % 8192 === 0) context.progress({ phase: "Finding the shortest attack", done: at });
      const state = nodes.words[2 * at];
      const position = nodes.words[2 * at + 1];
      if (position === lastPosition) {
        if (!loops) return { path: pathTo(at) };
        const loop = loops.through(state, best?.loop.length ?? Number.POSITIVE_INFINITY);
        if (loop) best = { at, loop };
      }
      for (let edge = graph.rowStart[state]; edge < graph.rowStart[state + 1]; edge++) {
        node[0] = graph.targets[edge];
        node[1] = labels[node[0]] === labels[state] ? position : position + 1;
        const known = nodes.size;
        if (labels[node[0]] !== word[node[1]] || nodes.add(node) < known) continue;
        parents = withCapacity(parents, known + 1, context);
        parents[known] = at;
      }
    }
    if (best) return { path: pathTo(best.at), loop: best.loop };
  }
  throw new Error("no run shows the observation of the attack");
}

class LoopFinder {
  private readonly graph: Graph;
  private readonly stuttering: Graph;
  /** -1 once a state has been tried: no loop through it can beat the best so far. */
  private readonly componentOf: Int32Array;
  private readonly metFrom: Int32Array;
  private readonly parents: Int32Array;
  private readonly context: Context;

  constructor(kripke: Kripke, context: Context) {
    this.graph = kripke.graph;
    this.stuttering = stutteringEdges(kripke);
    this.componentOf = stronglyConnectedComponents(this.stuttering).componentOf;
    this.metFrom = new Int32Array(kripke.graph.size).fill(-1);
    this.parents = new Int32Array(kripke.graph.size);
    this.context = context;
  }

  /** A shortest stuttering loop through the state, if one lists fewer than `bound` states. */
  through(start: number, bound: number): number[] | undefined {
    if (isFinal(this.graph, start)) return bound > 1 ? [start] : undefined;
    const { componentOf, metFrom, parents } = this;
    const { rowStart, targets } = this.stuttering;
    const component = componentOf[start];
    componentOf[start] = -1;
    let level = [start];
    for (let length = 2; length < bound && level.length > 0; length++) {
      if (length % 1024 === 3) this.context.checkpoint();
      const next: number[] = [];
      for (const state of level) {
        for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
          const target = targets[edge];
          if (target === start) return this.closeLoop(start, state);
          if (componentOf[target] !== component || metFrom[target] === start) continue;
          metFrom[target] = start;
          parents[target] = state;
          next.push(target);
        }
      }
      level = next;
    }
    return undefined;
  }

  private closeLoop(start: number, last: number): number[] {
    const loop = [start];
    for (let state = last; state !== start; state = this.parents[state]) loop.push(state);
    loop.push(start);
    return loop.reverse();
  }
}
