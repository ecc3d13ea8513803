import { SequenceTable } from "../../../core/collections/sequence-table.ts";
import type { Graph } from "../../../core/graph/components.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { divergentStates, END, type Kripke } from "./kripke.ts";
import { StutterClosures } from "./stutter-closure.ts";

/** Tells how far each of some states can show the labels `common`, and then a given one. That is what an attacker learns. */
export class Origins {
  private readonly kripke: Kripke;
  private readonly reverse: Graph;
  private readonly starts: Int32Array;
  private readonly common: readonly number[];
  /** By position in `common`: the states in which a run can be. */
  private readonly layers: SequenceTable<Int32Array>;
  private readonly context: Context;

  constructor(kripke: Kripke, reverse: Graph, starts: Int32Array, common: readonly number[], context: Context) {
    this.kripke = kripke;
    this.reverse = reverse;
    this.starts = starts;
    this.common = common;
    this.layers = new SequenceTable(Int32Array, context);
    this.context = context;
    const closures = new StutterClosures(kripke, context);
    let entered = Array.from(starts);
    for (const label of common) {
      const { inside, exits } = closures.of(entered.filter((state) => kripke.labels[state] === label));
      this.layers.write(inside).append();
      entered = exits;
    }
  }

  /** For each of the starts, how many labels of `common` and then `next` it can show. */
  lengths(next?: number): Int32Array {
    const { graph, labels } = this.kripke;
    const { layers, reverse, common } = this;
    const divergent = next === END ? divergentStates(this.kripke, reverse) : undefined;
    // Neighbouring layers have different labels, so they share no state and one array serves both.
    const lengths = new Int32Array(graph.size);
    const inLayer = new Int32Array(graph.size).fill(-1);
    for (let position = layers.size - 1; position >= 0; position--) {
      this.context.checkpoint();
      const isLast = position === layers.size - 1;
      const wanted = isLast ? next : common[position + 1];
      const leavers: number[] = [];
      for (const state of layers.at(position)) {
        let length = isLast && divergent?.[state] === 1 ? position + 2 : position + 1;
        for (let edge = graph.rowStart[state]; edge < graph.rowStart[state + 1]; edge++) {
          const target = graph.targets[edge];
          if (labels[target] === wanted) length = Math.max(length, isLast ? position + 2 : lengths[target]);
        }
        inLayer[state] = position;
        lengths[state] = length;
        if (length > position + 1) leavers.push(state);
      }
      // The best are passed back first along the stuttering steps, so that each state is raised at most once.
      const stack = leavers.sort((a, b) => lengths[a] - lengths[b]);
      while (stack.length > 0) {
        const state = stack.pop() as number;
        for (let edge = reverse.rowStart[state]; edge < reverse.rowStart[state + 1]; edge++) {
          const source = reverse.targets[edge];
          if (inLayer[source] !== position || lengths[source] >= lengths[state]) continue;
          lengths[source] = lengths[state];
          stack.push(source);
        }
      }
    }
    return this.starts.map((state) => lengths[state]);
  }
}
