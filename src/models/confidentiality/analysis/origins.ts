import { SequenceTable } from "../../../core/collections/sequence-table.ts";
import type { Graph } from "../../../core/graph/components.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { divergentStates, END, type Kripke } from "./kripke.ts";
import { StutterClosures } from "./stutter-closure.ts";

/** Tells which of some states can show the labels `common`, and then a given one. That is what an attacker learns. */
export class Origins {
  private readonly kripke: Kripke;
  private readonly reverse: Graph;
  private readonly starts: Int32Array;
  /** By position in `common`: the states in which a run can be. */
  private readonly layers: SequenceTable<Int32Array>;
  private readonly context: Context;

  constructor(kripke: Kripke, reverse: Graph, starts: Int32Array, common: readonly number[], context: Context) {
    this.kripke = kripke;
    this.reverse = reverse;
    this.starts = starts;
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

  /** For each of the starts, whether it can go on with `next`. */
  of(next: number): boolean[] {
    const { graph, labels } = this.kripke;
    const { layers, reverse } = this;
    const divergent = next === END ? divergentStates(this.kripke, reverse) : undefined;
    const inLayer = new Int32Array(graph.size).fill(-1);
    // The earliest position from which a state is known to get there.
    const succeedsAt = new Int32Array(graph.size).fill(-1);
    const canStep = (state: number, isGoal: (target: number) => boolean): boolean =>
      graph.targets.subarray(graph.rowStart[state], graph.rowStart[state + 1]).some(isGoal);
    for (let position = layers.size - 1; position >= 0; position--) {
      this.context.checkpoint();
      const isLast = position === layers.size - 1;
      const isGoal = (target: number): boolean =>
        isLast ? labels[target] === next : succeedsAt[target] === position + 1;
      const stack: number[] = [];
      for (const state of layers.at(position)) {
        inLayer[state] = position;
        if (isLast && divergent ? divergent[state] === 1 : canStep(state, isGoal)) stack.push(state);
      }
      while (stack.length > 0) {
        const state = stack.pop() as number;
        if (succeedsAt[state] === position) continue;
        succeedsAt[state] = position;
        for (let edge = reverse.rowStart[state]; edge < reverse.rowStart[state + 1]; edge++) {
          if (inLayer[reverse.targets[edge]] === position) stack.push(reverse.targets[edge]);
        }
      }
    }
    return Array.from(this.starts, (state) => succeedsAt[state] === 0);
  }
}
