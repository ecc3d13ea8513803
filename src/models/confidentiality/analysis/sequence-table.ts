import { withCapacity } from "../../../core/collections/growable.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { LimitError } from "../../../core/runtime/errors.ts";

/** Numbers sequences of integers of any length. Sequence `i` is `items[start[i]..start[i + 1])`. */
export class SequenceTable {
  start = new Int32Array(64);
  items = new Int32Array(64);
  size = 0;
  /** Open addressing. A slot holds an index plus 1, and 0 when free. */
  private slots = new Int32Array(64);
  private filled = 0;
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  /** The index of `sequence[0..length)`, which is new if it equals the size before the call. */
  add(sequence: Int32Array, length: number): number {
    const { slots, start, items } = this;
    const mask = slots.length - 1;
    let slot = hash(sequence, 0, length) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const base = start[slots[slot] - 1];
      if (start[slots[slot]] - base !== length) continue;
      let i = 0;
      while (i < length && items[base + i] === sequence[i]) i++;
      if (i === length) return slots[slot] - 1;
    }
    slots[slot] = this.append(sequence, length) + 1;
    if (++this.filled * 2 > slots.length) this.grow();
    return this.size - 1;
  }

  /** Gives the sequence an index of its own, which `add` never finds. */
  append(sequence: Int32Array, length: number): number {
    const base = this.start[this.size];
    if (base + length >= 2 ** 31)
      throw new LimitError("size", "size limit: too many sets of states; try a smaller model");
    this.items = withCapacity(this.items, base + length, this.context);
    this.start = withCapacity(this.start, this.size + 2, this.context);
    for (let i = 0; i < length; i++) this.items[base + i] = sequence[i];
    this.start[++this.size] = base + length;
    return this.size - 1;
  }

  at(index: number): Int32Array {
    return this.items.subarray(this.start[index], this.start[index + 1]);
  }

  private grow(): void {
    const slots = new Int32Array(2 * this.slots.length);
    const mask = slots.length - 1;
    for (const entry of this.slots) {
      if (entry === 0) continue;
      let slot = hash(this.items, this.start[entry - 1], this.start[entry]) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = entry;
    }
    this.slots = slots;
  }
}

function hash(items: Int32Array, from: number, to: number): number {
  let value = to - from;
  for (let i = from; i < to; i++) {
    value = Math.imul(value ^ items[i], 0x9e3779b1);
    value ^= value >>> 15;
  }
  return value;
}
