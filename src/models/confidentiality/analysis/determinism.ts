import { UnionFind } from "../../../core/collections/union-find.ts";
import type { Graph } from "../../../core/graph/components.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { divergentStates, END, type Groups, type Kripke, membersOf, restlessStates } from "./kripke.ts";

/** Two runs from one class both show the labels `common`, and then one shows `next[0]` and the other `next[1]`. */
export interface Difference {
  readonly classIndex: number;
  readonly common: readonly number[];
  readonly next: readonly [number, number];
  /** For SSOD-2: the two runs start at these positions in the class, and no run from the second shows `next[0]`. */
  readonly members?: readonly [number, number];
}

export interface DeterminismQuery {
  readonly kripke: Kripke;
  readonly reverse: Graph;
  /** The states in which runs start. */
  readonly classes: Groups;
  /** Whether one observation may be a prefix of another. */
  readonly upToPrefix: boolean;
  /** Only a difference after fewer common labels than this is of interest. */
  readonly bound: number;
}

/**
 * The earliest difference between any two runs from one class, if there is one.
 *
 * The search follows all runs at once, one observed change at a time, and marks each state with the position at which
 * it is met. The paper fails on a state that is met at a second position, which needs a minimal witness and does not
 * give the earliest difference. Here the two positions are instead required to have the same future, and merged as in
 * Hopcroft and Karp's test of automata. So each state is expanded once, and the time is all but linear.
 *
 * Up to prefixes, only a state with an endless observation forces two positions to agree. Any other is expanded again.
 */
export function findDifference(query: DeterminismQuery, context: Context): Difference | undefined {
  const search = new Search(query, context);
  let earliest: Difference | undefined;
  for (let classIndex = 0; classIndex < query.classes.count; classIndex++) {
    const found = search.follow(membersOf(query.classes, classIndex), earliest?.common.length ?? query.bound);
    if (found) earliest = { classIndex, ...found };
  }
  return earliest;
}

/** The runs, just after an observed change. */
interface Front {
  /** The states entered. */
  readonly entered: number[];
  /** Earlier positions that must have the same future as this one. */
  readonly links: number[];
}

class Search {
  private readonly kripke: Kripke;
  private readonly context: Context;
  private readonly divergent?: Uint8Array;
  private readonly restless?: Uint8Array;
  private readonly positionOf: Int32Array;
  /** By position: what is observed next, and the position that this leads to. */
  private readonly shown: number[] = [];
  private readonly following: number[] = [];
  private readonly merged = new UnionFind();
  /** Positions from here on were followed to their end and found sound, so a later class may link to them. */
  private firstSound = 0;
  private work = 0;

  constructor({ kripke, reverse, upToPrefix }: DeterminismQuery, context: Context) {
    this.kripke = kripke;
    this.context = context;
    if (upToPrefix) this.restless = restlessStates(kripke);
    else this.divergent = divergentStates(kripke, reverse);
    this.positionOf = new Int32Array(kripke.graph.size).fill(-1);
  }

  follow(starts: Int32Array, bound: number): Omit<Difference, "classIndex"> | undefined {
    const { shown, following, merged } = this;
    const common = [this.kripke.labels[starts[0]]];
    let front: Front = { entered: Array.from(starts), links: [] };
    let difference: Omit<Difference, "classIndex"> | undefined;
    while (common.length < bound && !difference) {
      const position = shown.length;
      const next: Front = { entered: [], links: [] };
      const seen: number[] = [];
      const isNew = this.expand(front, position, next.entered, seen);
      if (!isNew && front.links.every((link) => merged.find(link) === merged.find(front.links[0]))) {
        if (common.length > 1) following[position - 1] = front.links[0];
        return undefined;
      }
      for (const link of front.links) {
        if (!merged.join(link, position)) continue;
        note(seen, shown[link]);
        next.links.push(following[link]);
      }
      shown.push(seen[0] ?? END);
      following.push(position + 1);
      if (seen.length > 1) difference = { common, next: [seen[0], seen[1]] };
      else if (shown[position] === END) return undefined;
      else common.push(seen[0]);
      front = next;
    }
    this.firstSound = shown.length;
    return difference;
  }

  /** Follows the stuttering steps from the front. False if it holds nothing but states that have been met before. */
  private expand({ entered: stack, links }: Front, position: number, exits: number[], seen: number[]): boolean {
    const { positionOf, divergent, restless, firstSound } = this;
    const { graph, labels } = this.kripke;
    let isNew = false;
    while (stack.length > 0) {
      if (++this.work % 16384 === 0) this.context.checkpoint();
      const state = stack.pop() as number;
      if (positionOf[state] === position) continue;
      if (positionOf[state] >= firstSound && restless?.[state] !== 0) {
        if (links.at(-1) !== positionOf[state]) links.push(positionOf[state]);
        continue;
      }
      positionOf[state] = position;
      isNew = true;
      if (divergent?.[state] === 1) note(seen, END);
      for (let edge = graph.rowStart[state]; edge < graph.rowStart[state + 1]; edge++) {
        const target = graph.targets[edge];
        if (labels[target] !== labels[state]) {
          note(seen, labels[target]);
          exits.push(target);
        } else if (positionOf[target] !== position) {
          stack.push(target);
        }
      }
    }
    return isNew;
  }
}

/** Keeps the first two distinct labels. */
function note(seen: number[], label: number): void {
  if (seen.length === 0 || (seen.length === 1 && seen[0] !== label)) seen.push(label);
}
