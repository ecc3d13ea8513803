import { StateTable } from "../../../../core/collections/state-table.ts";
import { stronglyConnectedComponents } from "../../../../core/graph/components.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import type { State } from "../../semantics/state.ts";
import type { Move, Stepper } from "../../semantics/stepper.ts";
import { bytesOf, type Cut, CutList, minimalCuts } from "./cut.ts";

export interface Search {
  readonly stepper: Stepper;
  /** Whether the move belongs to the part that is searched. */
  readonly isInside: (move: Move) => boolean;
  /** The event that the move adds to a cut, or `SILENT`. */
  readonly labelOf: (move: Move) => number;
  readonly isGoal: (state: State) => boolean;
  readonly forget?: (state: State) => void;
  readonly isOrdered: boolean;
  readonly maxOrder: number;
}

export const SILENT = -1;

interface Runs {
  /** By state: pairs of a label and a target. Absent for a goal state. */
  readonly edges: (number[] | undefined)[];
  /** The fewest events on the way to each state. */
  readonly depths: number[];
  readonly bytes: number;
}

/** The minimal cuts of one part. Those of a state follow from those of its successors, and runs never loop. */
export function searchCuts(search: Search, context: Context): { cuts: Cut[]; states: number } {
  const { edges, depths, bytes } = explore(search, context);
  const cutsFrom = new Array<Cut[]>(depths.length);
  let kept = bytes;
  for (const state of successorsFirst(edges)) {
    const row = edges[state];
    const candidates = new CutList(context, kept);
    if (!row) candidates.add([]);
    for (let i = 0; row && i < row.length; i += 2) {
      const label = row[i];
      for (const cut of cutsFrom[row[i + 1]]) {
        const longer = label === SILENT ? cut : cut.toSpliced(search.isOrdered ? 0 : placeIn(cut, label), 0, label);
        if (depths[state] + longer.length <= search.maxOrder) candidates.add(longer);
      }
    }
    cutsFrom[state] = minimalCuts(candidates.cuts, context);
    for (const cut of cutsFrom[state]) kept += bytesOf(cut);
    context.checkpoint();
  }
  return { cuts: cutsFrom[0], states: depths.length };
}

/** Where an event goes in an ascending set. */
function placeIn(set: Cut, event: number): number {
  let place = 0;
  while (place < set.length && set[place] < event) place++;
  return place;
}

/** Breadth first by the count of events, and no further than the longest cut that is wanted. */
function explore({ stepper, isInside, labelOf, isGoal, forget, maxOrder }: Search, context: Context): Runs {
  const state = stepper.initialState();
  const next = state.slice();
  const table = new StateTable(state.length, context);
  const edges: Runs["edges"] = [];
  const depths = [0];
  const racing: Move[] = [];
  let bytes = 0;
  forget?.(state);
  table.add(state);
  for (let depth = 0, layer = [0]; layer.length > 0; depth++) {
    const nextLayer: number[] = [];
    for (const index of layer) {
      if (depths[index] < depth) continue;
      if (index % 256 === 0) context.progress({ phase: "Searching for cuts", done: table.size });
      table.read(index, state);
      const row: number[] = [];
      edges[index] = isGoal(state) ? undefined : row;
      if (!edges[index]) continue;
      const urgent = stepper.choices(state).flat().filter(isInside);
      for (const move of urgent.length > 0 ? urgent : racing.slice(0, stepper.race(state, racing)).filter(isInside)) {
        const label = labelOf(move);
        const reach = label === SILENT ? depth : depth + 1;
        if (reach > maxOrder) continue;
        next.set(state);
        stepper.apply(next, move);
        forget?.(next);
        const target = table.add(next);
        if (target !== index) row.push(label, target);
        if (depths[target] <= reach) continue;
        depths[target] = reach;
        (reach === depth ? layer : nextLayer).push(target);
      }
      bytes += 24 * row.length + 200;
      context.ensureMemory(bytes + table.size * (8 * table.width + 64), "the search for cuts");
    }
    layer = nextLayer;
  }
  return { edges, depths, bytes };
}

function successorsFirst(edges: Runs["edges"]): Int32Array {
  const rowStart = new Int32Array(edges.length + 1);
  for (let state = 0; state < edges.length; state++)
    rowStart[state + 1] = rowStart[state] + (edges[state]?.length ?? 0) / 2;
  const targets = Int32Array.from(edges.flatMap((row) => row?.filter((_, i) => i % 2 === 1) ?? []));
  const { componentOf } = stronglyConnectedComponents({ size: edges.length, rowStart, targets });
  const order = new Int32Array(edges.length);
  for (const [state, component] of componentOf.entries()) order[component] = state;
  return order;
}
