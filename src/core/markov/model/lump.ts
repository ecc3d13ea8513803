import { withCapacity } from "../../collections/growable.ts";
import type { Context } from "../../runtime/context.ts";
import { type Automaton, CHOICE, TIMED } from "./automaton.ts";
import { structureOf } from "./structure.ts";

/** An automaton whose timed states each show a class. */
export interface Labelled {
  readonly automaton: Automaton;
  readonly classOf: Int32Array;
}

/** Sums of the same rates in another order differ by less. */
const ROUNDING = 1e-13;
/** A coin that leads to a coin with at most this many sides is merged with it. */
const MOST_SIDES = 64;
const CHECKPOINT_MASK = 0x3fff;

/**
 * Merges states that show the same classes over time (weak bisimulation), in one pass from the last states back.
 * A choice between equal futures goes away. An automaton with cycles stays as it is.
 */
export function lump({ automaton, classOf }: Labelled, context: Context): Labelled {
  const { size, kinds, rowStart, targets, weights } = automaton;
  const { order, componentOf } = structureOf(automaton);
  if (componentOf) return { automaton, classOf };
  const blocks = new Blocks(size, context);
  const blockOf = new Int32Array(size);
  for (let i = 0; i < size; i++) {
    if ((i & CHECKPOINT_MASK) === CHECKPOINT_MASK) context.checkpoint();
    const state = order[i];
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      blocks.addEdge(kinds[state], blockOf[targets[edge]], weights[edge]);
    }
    blockOf[state] = blocks.close(kinds[state], kinds[state] === TIMED ? classOf[state] : 0);
  }
  return blocks.startingAt(blockOf[0]);
}

const asFloat = new Float32Array(1);
const floatBits = new Int32Array(asFloat.buffer);

/** Distinct rows. Their edges are sorted, and lead to earlier rows. The row after the last is under construction. */
class Blocks {
  private count = 0;
  private end = 0;
  private readonly kinds: Uint8Array;
  private readonly classOf: Int32Array;
  private readonly rowStart: Int32Array;
  private targets = new Int32Array(64);
  private weights = new Float64Array(64);
  /** Open addressing. A slot holds a row plus 1. */
  private readonly slots: Int32Array;
  private readonly context: Context;

  constructor(capacity: number, context: Context) {
    this.kinds = new Uint8Array(capacity);
    this.classOf = new Int32Array(capacity);
    this.rowStart = new Int32Array(capacity + 1);
    this.slots = new Int32Array(2 ** (33 - Math.clz32(capacity)));
    this.context = context;
  }

  addEdge(kind: number, target: number, weight: number): void {
    const first = this.rowStart[target];
    const end = this.rowStart[target + 1];
    if (kind === TIMED || this.kinds[target] !== kind || end - first > MOST_SIDES) this.insert(kind, target, weight);
    else for (let edge = first; edge < end; edge++) this.insert(kind, this.targets[edge], weight * this.weights[edge]);
  }

  /** The block of the row under construction. */
  close(kind: number, shown: number): number {
    const first = this.rowStart[this.count];
    const { end } = this;
    this.end = first;
    if (end > first) {
      const last = this.targets[end - 1];
      // A step into a state that does just what this one does otherwise cannot be seen.
      if (kind === TIMED ? this.equals(last, TIMED, shown, first, end - 1) : end === first + 1) return last;
    }
    const mask = this.slots.length - 1;
    let slot = this.hash(shown, first, end) & mask;
    for (; this.slots[slot] !== 0; slot = (slot + 1) & mask) {
      if (this.equals(this.slots[slot] - 1, kind, shown, first, end)) return this.slots[slot] - 1;
    }
    this.kinds[this.count] = kind;
    this.classOf[this.count] = shown;
    this.slots[slot] = ++this.count;
    this.rowStart[this.count] = this.end = end;
    return this.count - 1;
  }

  /** The blocks up to `initial`, numbered backwards from it. */
  startingAt(initial: number): Labelled {
    const edges = this.rowStart[initial + 1];
    const automaton = {
      size: initial + 1,
      kinds: this.kinds.slice(0, initial + 1).reverse(),
      rowStart: this.rowStart.slice(0, initial + 2).reverse(),
      targets: this.targets.slice(0, edges).reverse(),
      weights: this.weights.slice(0, edges).reverse(),
    };
    for (let block = 0; block <= automaton.size; block++) automaton.rowStart[block] = edges - automaton.rowStart[block];
    for (let edge = 0; edge < edges; edge++) automaton.targets[edge] = initial - automaton.targets[edge];
    return { automaton, classOf: this.classOf.slice(0, initial + 1).reverse() };
  }

  private insert(kind: number, target: number, weight: number): void {
    const first = this.rowStart[this.count];
    let place = this.end;
    while (place > first && this.targets[place - 1] > target) place--;
    if (place > first && this.targets[place - 1] === target) {
      if (kind !== CHOICE) this.weights[place - 1] += weight;
      return;
    }
    if (this.end === this.targets.length) {
      this.targets = withCapacity(this.targets, this.end + 1, this.context);
      this.weights = withCapacity(this.weights, this.end + 1, this.context);
    }
    const { targets, weights } = this;
    for (let edge = this.end++; edge > place; edge--) {
      targets[edge] = targets[edge - 1];
      weights[edge] = weights[edge - 1];
    }
    targets[place] = target;
    weights[place] = weight;
  }

  private hash(shown: number, first: number, end: number): number {
    let hash = Math.imul(shown + 1, 0x9e3779b1);
    for (let edge = first; edge < end; edge++) {
      asFloat[0] = this.weights[edge];
      hash = Math.imul(hash ^ (hash >>> 15) ^ this.targets[edge], 0x85ebca6b) + floatBits[0];
    }
    hash = Math.imul(hash ^ (hash >>> 16), 0x9e3779b1);
    return hash ^ (hash >>> 15);
  }

  private equals(block: number, kind: number, shown: number, first: number, end: number): boolean {
    const { targets, weights } = this;
    const shift = this.rowStart[block] - first;
    if (this.kinds[block] !== kind || this.classOf[block] !== shown || this.rowStart[block + 1] !== end + shift)
      return false;
    for (let edge = first; edge < end; edge++) {
      if (targets[edge] !== targets[edge + shift]) return false;
      if (Math.abs(weights[edge] - weights[edge + shift]) > ROUNDING * weights[edge]) return false;
    }
    return true;
  }
}
