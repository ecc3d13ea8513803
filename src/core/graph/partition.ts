import { withCapacity } from "../collections/growable.ts";
import type { Context } from "../runtime/context.ts";

export interface Partition {
  readonly count: number;
  readonly blockOf: Int32Array;
}

/** Numbers lists of doubles in the order of their discovery. A list is written with `push`, then looked up. */
export class SignatureTable {
  size = 0;
  /** List `i` lies from `starts[i]` to `starts[i + 1]`, and the one being written follows. Both may be replaced. */
  values = new Float64Array(256);
  starts = new Int32Array(16);
  private end = 0;
  private words = new Int32Array(this.values.buffer);
  /** Open addressing. A slot holds an index plus 1, and 0 when free. */
  private slots = new Int32Array(64);
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  push(value: number): void {
    if (this.end === this.values.length) {
      this.values = withCapacity(this.values, this.end + 1, this.context);
      this.words = new Int32Array(this.values.buffer);
    }
    this.values[this.end++] = value;
  }

  /** Makes the list being written a set: sorted, and without repeats. */
  makeSet(): void {
    const { values, end } = this;
    const start = this.starts[this.size];
    values.subarray(start, end).sort();
    this.end = start;
    for (let i = start; i < end; i++) if (i === start || values[i] !== values[i - 1]) values[this.end++] = values[i];
  }

  /** Ends the list being written, and gives its number, or -1 if it is unknown. */
  find(): number {
    const found = this.slots[this.slotOf(this.starts[this.size], this.end)] - 1;
    this.end = this.starts[this.size];
    return found;
  }

  /** Ends the list being written, and gives its number, which is new if it equals the size before the call. */
  add(): number {
    const slot = this.slotOf(this.starts[this.size], this.end);
    if (this.slots[slot] !== 0) {
      this.end = this.starts[this.size];
      return this.slots[slot] - 1;
    }
    this.slots[slot] = ++this.size;
    this.starts = withCapacity(this.starts, this.size + 1, this.context);
    this.starts[this.size] = this.end;
    if (2 * this.size === this.slots.length) this.grow();
    return this.size - 1;
  }

  private slotOf(start: number, end: number): number {
    const { words, values, starts, slots } = this;
    let hash = 0;
    for (let i = 2 * start; i < 2 * end; i++) {
      hash = Math.imul(hash ^ words[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const other = starts[slots[slot] - 1];
      if (starts[slots[slot]] - other !== end - start) continue;
      let i = 0;
      while (start + i < end && values[start + i] === values[other + i]) i++;
      if (start + i === end) return slot;
    }
  }

  private grow(): void {
    this.slots = new Int32Array(2 * this.slots.length);
    for (let i = 0; i < this.size; i++) this.slots[this.slotOf(this.starts[i], this.starts[i + 1])] = i + 1;
  }
}

/**
 * The coarsest partition in which the members of a block have one signature. `signaturesUnder` numbers each member's
 * signature, given the blocks so far.
 */
export function refinePartition(
  size: number,
  signaturesUnder: (blockOf: Int32Array) => Int32Array,
  context: Context,
): Partition {
  let partition: Partition = { count: 1, blockOf: new Int32Array(size) };
  for (;;) {
    context.checkpoint();
    const signatures = signaturesUnder(partition.blockOf);
    const blocks = new SignatureTable(context);
    const blockOf = partition.blockOf.map((block, member) => {
      blocks.push(block);
      blocks.push(signatures[member]);
      return blocks.add();
    });
    if (blocks.size <= partition.count) return partition;
    partition = { count: blocks.size, blockOf };
  }
}
