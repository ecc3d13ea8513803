import { withCapacity } from "../../../../core/collections/growable.ts";
import { type Automaton, type StateKind, TIMED } from "../../../../core/markov/model/automaton.ts";
import type { Context } from "../../../../core/runtime/context.ts";

/** The edges of states that come in any order. A state with no row yet is absorbing. */
export class Rows {
  /** The states that have a row. */
  count = 0;
  edgeCount = 0;
  targets = new Int32Array(64);
  weights = new Float64Array(64);
  /** The index of each edge's move, if asked for. */
  private moves?: Int32Array;
  private kinds = new Uint8Array(16);
  /** For each state, 1 more than the number of its row. */
  private rowOf = new Int32Array(16);
  private rowStart = new Int32Array(16);
  private inOrder = true;
  private readonly context: Context;

  constructor(keepMoves: boolean, context: Context) {
    this.moves = keepMoves ? new Int32Array(64) : undefined;
    this.context = context;
  }

  get bytes(): number {
    return 12 * this.edgeCount + 9 * this.count;
  }

  has(state: number): boolean {
    return state < this.rowOf.length && this.rowOf[state] !== 0;
  }

  addEdge(target: number, weight: number, move: number): void {
    if (this.edgeCount === this.targets.length) this.grow();
    if (this.moves) this.moves[this.edgeCount] = move;
    this.targets[this.edgeCount] = target;
    this.weights[this.edgeCount++] = weight;
  }

  /** The edges since the last row are this state's. */
  closeRow(state: number, kind: StateKind): void {
    this.inOrder &&= state === this.count;
    this.kinds = withCapacity(this.kinds, state + 1, this.context);
    this.rowOf = withCapacity(this.rowOf, state + 1, this.context);
    this.rowStart = withCapacity(this.rowStart, this.count + 2, this.context);
    this.kinds[state] = kind;
    this.rowOf[state] = ++this.count;
    this.rowStart[this.count] = this.edgeCount;
  }

  automaton(size: number): Automaton {
    const kinds = new Uint8Array(size).fill(TIMED);
    kinds.set(this.kinds.subarray(0, size));
    const rowStart = new Int32Array(size + 1);
    for (let state = 0; state < size; state++) {
      const row = this.has(state) ? this.rowOf[state] : 0;
      rowStart[state + 1] = rowStart[state] + (row === 0 ? 0 : this.rowStart[row] - this.rowStart[row - 1]);
    }
    return { size, kinds, rowStart, targets: this.byState(this.targets), weights: this.byState(this.weights) };
  }

  /** In the order of the automaton's edges. */
  moveOfEdge(): Int32Array {
    return this.moves ? this.byState(this.moves) : new Int32Array();
  }

  private byState<T extends Int32Array | Float64Array>(values: T): T {
    if (this.inOrder) return values.subarray(0, this.edgeCount) as T;
    const sorted = values.slice(0, this.edgeCount) as T;
    let next = 0;
    for (let state = 0; state < this.rowOf.length; state++) {
      const row = this.rowOf[state];
      if (row === 0) continue;
      for (let edge = this.rowStart[row - 1]; edge < this.rowStart[row]; edge++) sorted[next++] = values[edge];
    }
    return sorted;
  }

  /** Pages that are never written take no memory, so a few large steps waste less than many copies. */
  private grow(): void {
    const { edgeCount, context } = this;
    const room = Math.floor(context.limits.memoryBytes / 24);
    context.ensureMemory(24 * (edgeCount + 1), "the table of transitions");
    const capacity = Math.min(4 * edgeCount, room);
    this.targets = withCapacity(this.targets, capacity, context);
    this.weights = withCapacity(this.weights, capacity, context);
    this.moves &&= withCapacity(this.moves, capacity, context);
  }
}
