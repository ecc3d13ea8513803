import { stronglyConnectedComponents } from "../../../core/graph/components.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { State } from "../model.ts";

export const MAX_TRACE_STATES = 250_000;

/** How many states one look around may expand. */
const HORIZON = 2000;

export interface Run {
  readonly states: State[];
  /** The index that the last state steps back to, or null for a path. */
  readonly loop: number | null;
}

/** A breadth-first tree with all edges among its states. */
interface Neighbourhood {
  readonly states: State[];
  readonly parents: number[];
  readonly successors: number[][];
}

/**
 * A lasso from `start` that closes at its first repeated state, or nothing if it would be too long. Every state must
 * have a successor. It takes the nearest cycle within a horizon, and otherwise walks to the horizon and looks again.
 */
export function findLasso(start: State, next: (state: State) => State[], context: Context): Run | undefined {
  const states: State[] = [];
  const indexOf = new Map<string, number>();
  for (let from = start; states.length <= MAX_TRACE_STATES; ) {
    context.checkpoint();
    const walk = walkOn(lookAround(from, next));
    for (const state of walk.slice(states.length === 0 ? 0 : 1)) {
      const loop = indexOf.get(state.join());
      if (loop !== undefined) return { states, loop };
      indexOf.set(state.join(), states.push(state) - 1);
    }
    from = walk[walk.length - 1];
  }
  return undefined;
}

function lookAround(start: State, next: (state: State) => State[]): Neighbourhood {
  const [states, parents, successors]: [State[], number[], number[][]] = [[start], [-1], []];
  const indexOf = new Map([[start.join(), 0]]);
  for (let index = 0; index < states.length; index++) {
    successors[index] = (index < HORIZON ? next(states[index]) : []).map((state) => {
      if (!indexOf.has(state.join())) {
        indexOf.set(state.join(), states.push(state) - 1);
        parents.push(index);
      }
      return indexOf.get(state.join()) as number;
    });
  }
  return { states, parents, successors };
}

/** The path to the nearest cycle and once around it, or else the path to the farthest state. */
function walkOn({ states, parents, successors }: Neighbourhood): State[] {
  const rowStart = new Int32Array(states.length + 1);
  for (const [index, row] of successors.entries()) rowStart[index + 1] = rowStart[index] + row.length;
  const graph = { size: states.length, rowStart, targets: Int32Array.from(successors.flat()) };
  const { componentOf } = stronglyConnectedComponents(graph);
  const entry = successors.findIndex((row, index) => row.some((target) => componentOf[target] === componentOf[index]));
  const walk =
    entry < 0 ? pathTo(states.length - 1, parents) : [...pathTo(entry, parents), ...cycleAfter(entry, successors)];
  return walk.map((index) => states[index]);
}

function pathTo(end: number, parents: readonly number[]): number[] {
  const path: number[] = [];
  for (let index = end; index >= 0; index = parents[index]) path.push(index);
  return path.reverse();
}

/** A shortest cycle, from the state after `entry` up to `entry` again. */
function cycleAfter(entry: number, successors: readonly number[][]): number[] {
  const parents: number[] = [];
  const queue = [entry];
  for (let head = 0; parents[entry] === undefined; head++) {
    for (const target of successors[queue[head]]) {
      if (parents[target] !== undefined) continue;
      parents[target] = head === 0 ? -1 : queue[head];
      queue.push(target);
    }
  }
  return pathTo(entry, parents);
}
