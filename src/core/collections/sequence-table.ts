import type { Context } from "../runtime/context.ts";
import { LimitError } from "../runtime/errors.ts";
import { withCapacity } from "./growable.ts";
import { hashWords } from "./state-table.ts";

/** Offsets into the words are 32-bit integers, however much memory is allowed. */
const MAX_WORDS = 2 ** 31 - 1;

/**
 * Numbers lists of any length in the order of their discovery; `StateTable` is faster for those of one length.
 * A list is written at the end of `items`, with `push` or `write`, and ended by `find`, `add` or `append`.
 */
export class SequenceTable<Items extends Int32Array | Float64Array> {
  size = 0;
  /** List `i` lies from `starts[i]` to `starts[i + 1]`, and the one being written follows. Both may be replaced. */
  items: Items;
  starts = new Int32Array(16);
  private end = 0;
  /** The same memory as `items`. Lists are equal if their bits are. */
  private words: Int32Array;
  private readonly wordsPerItem: number;
  /** Open addressing. A slot holds an index plus 1, and 0 when free. */
  private slots = new Int32Array(64);
  private filled = 0;
  private readonly context: Context;

  constructor(ItemArray: new (length: number) => Items, context: Context) {
    this.items = new ItemArray(64);
    this.words = new Int32Array(this.items.buffer);
    this.wordsPerItem = this.items.BYTES_PER_ELEMENT / 4;
    this.context = context;
  }

  push(item: number): void {
    if (this.end === this.items.length) this.reserve(1);
    this.items[this.end++] = item;
  }

  /** Pushes the first `length` items of a list. */
  write(list: ArrayLike<number>, length = list.length): this {
    if (this.end + length > this.items.length) this.reserve(length);
    const { items, end } = this;
    for (let i = 0; i < length; i++) items[end + i] = list[i];
    this.end += length;
    return this;
  }

  /** Makes the list being written a set: sorted, and without repeats. */
  makeSet(): void {
    const { items, end } = this;
    const start = this.starts[this.size];
    items.subarray(start, end).sort();
    this.end = start;
    for (let i = start; i < end; i++) if (i === start || items[i] !== items[i - 1]) items[this.end++] = items[i];
  }

  /** The list's number, or -1 if it is unknown. */
  find(): number {
    const found = this.slots[this.slotOf(this.starts[this.size], this.end)] - 1;
    this.end = this.starts[this.size];
    return found;
  }

  /** The list's number, which is new if it equals the size before the call. */
  add(): number {
    const slot = this.slotOf(this.starts[this.size], this.end);
    if (this.slots[slot] !== 0) {
      this.end = this.starts[this.size];
      return this.slots[slot] - 1;
    }
    this.slots[slot] = this.append() + 1;
    if (2 * ++this.filled === this.slots.length) this.grow();
    return this.size - 1;
  }

  /** Gives the list a number of its own, which `find` and `add` never return. */
  append(): number {
    this.starts = withCapacity(this.starts, this.size + 2, this.context);
    this.starts[++this.size] = this.end;
    return this.size - 1;
  }

  at(index: number): Items {
    return this.items.subarray(this.starts[index], this.starts[index + 1]) as Items;
  }

  private reserve(count: number): void {
    if (1.5 * (this.end + count) * this.wordsPerItem > MAX_WORDS) {
      throw new LimitError("size", "size limit: too many sets of states; try a smaller model");
    }
    this.items = withCapacity(this.items, this.end + count, this.context);
    this.words = new Int32Array(this.items.buffer);
  }

  private slotOf(start: number, end: number): number {
    const { words, starts, slots, wordsPerItem } = this;
    const first = start * wordsPerItem;
    const count = (end - start) * wordsPerItem;
    const mask = slots.length - 1;
    // The count is mixed in, as lists of zeros would else all have one hash.
    for (let slot = (hashWords(words, first, count) + count) & mask; ; slot = (slot + 1) & mask) {
      if (slots[slot] === 0) return slot;
      const otherStart = starts[slots[slot] - 1];
      if (starts[slots[slot]] - otherStart !== end - start) continue;
      const other = otherStart * wordsPerItem;
      let i = 0;
      while (i < count && words[first + i] === words[other + i]) i++;
      if (i === count) return slot;
    }
  }

  private grow(): void {
    const { slots: old, starts } = this;
    this.slots = new Int32Array(2 * old.length);
    for (const entry of old) if (entry !== 0) this.slots[this.slotOf(starts[entry - 1], starts[entry])] = entry;
  }
}
