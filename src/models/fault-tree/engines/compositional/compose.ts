import { StateTable } from "../../../../core/collections/state-table.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { type Imc, ImcBuilder, INTERNAL, isCoin, isStable, RATE, TOSS } from "./imc.ts";

/** How the actions of two chains meet. A wire joins the actions that are one signal. */
export interface Wiring {
  /** The wire of each action of the left chain, and of the right. */
  readonly left: readonly number[];
  readonly right: readonly number[];
  /** For each wire, its action in the result, or INTERNAL for an output that is hidden. */
  readonly result: readonly number[];
}

/** Parallel composition, hiding and maximal progress in one pass over the reachable pairs of states. */
export function compose(left: Imc, right: Imc, wiring: Wiring, context: Context, maxStates?: number): Imc {
  return new Product([left, right], wiring, new StateTable(2, context, maxStates), context).build();
}

class Product {
  private readonly sides: readonly Imc[];
  private readonly wires: readonly (readonly number[])[];
  private readonly result: readonly number[];
  /** For each wire, whether one of the two sides sends on it. */
  private readonly isSent: boolean[];
  private readonly hasInputs: boolean;
  private readonly pairs: StateTable;
  private readonly builder: ImcBuilder;
  private readonly here = new Int32Array(2);
  private readonly next = new Int32Array(2);

  constructor(sides: readonly Imc[], wiring: Wiring, pairs: StateTable, context: Context) {
    this.sides = sides;
    this.wires = [wiring.left, wiring.right];
    this.result = wiring.result;
    this.isSent = wiring.result.map((_, wire) =>
      sides.some((imc, side) => imc.isOutput[this.wires[side].indexOf(wire)]),
    );
    this.hasInputs = this.isSent.includes(false);
    this.pairs = pairs;
    this.builder = new ImcBuilder(
      this.isSent.filter((_, wire) => this.result[wire] !== INTERNAL),
      context,
    );
  }

  build(): Imc {
    const { pairs, here, builder } = this;
    const [left, right] = this.sides;
    pairs.add(here);
    for (let state = 0; state < pairs.size; state++) {
      pairs.read(state, here);
      builder.addState(left.marks[here[0]] | right.marks[here[1]]);
      if (isCoin(left, here[0])) this.addEdges(0, false);
      else if (isCoin(right, here[1])) this.addEdges(1, false);
      else {
        const timePasses = isStable(left, here[0]) && isStable(right, here[1]);
        this.addEdges(0, timePasses);
        this.addEdges(1, timePasses);
      }
    }
    return builder.build();
  }

  private addEdges(side: number, timePasses: boolean): void {
    const { here, next } = this;
    const { rowStart, labels, weights, isOutput } = this.sides[side];
    for (let edge = rowStart[here[side]]; edge < rowStart[here[side] + 1]; edge++) {
      const label = labels[edge];
      if (label === RATE && !timePasses) continue;
      if (label >= 0 && !isOutput[label] && this.isSent[this.wires[side][label]]) continue;
      next[0] = here[0];
      next[1] = here[1];
      this.follow(side, edge);
      while (!this.hasInputs && (this.skipInertStep(0) || this.skipInertStep(1)));
      this.builder.addEdge(this.labelOf(side, edge), this.pairs.add(next), weights[edge]);
    }
  }

  private labelOf(side: number, edge: number): number {
    const label = this.sides[side].labels[edge];
    return label < 0 ? label : this.result[this.wires[side][label]];
  }

  /** Moves `next` along an edge of one side. The other side hears its action. */
  private follow(side: number, edge: number): void {
    const { next } = this;
    const label = this.sides[side].labels[edge];
    next[side] = this.sides[side].targets[edge];
    if (label < 0) return;
    const [wire, state, wires] = [this.wires[side][label], next[1 - side], this.wires[1 - side]];
    const { rowStart, labels, targets } = this.sides[1 - side];
    for (let other = rowStart[state]; other < rowStart[state + 1]; other++) {
      if (labels[other] >= 0 && wires[labels[other]] === wire) next[1 - side] = targets[other];
    }
  }

  /** Where nothing comes from outside, a pair whose one move is internal is bisimilar to its successor. */
  private skipInertStep(side: number): boolean {
    const { next } = this;
    const { rowStart, labels, isOutput } = this.sides[side];
    let only = -1;
    for (let edge = rowStart[next[side]]; edge < rowStart[next[side] + 1]; edge++) {
      const label = labels[edge];
      if (label === RATE || label === TOSS) return false;
      if (label >= 0 && !isOutput[label]) continue;
      if (only >= 0) return false;
      only = edge;
    }
    if (only < 0 || this.labelOf(side, only) !== INTERNAL || !isStable(this.sides[1 - side], next[1 - side]))
      return false;
    this.follow(side, only);
    return true;
  }
}
