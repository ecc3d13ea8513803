import { withCapacity } from "../../../core/collections/growable.ts";
import { formatCount } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { LimitError, limitReached } from "../../../core/runtime/errors.ts";
import { MORE_STATES } from "../../../core/source/problem.ts";
import type { State } from "../compile/fields.ts";

const BATCH = 256;
const MAX_LOAD = 0.7;
/** Offsets into the edges are 32-bit integers, however much memory is allowed. */
const MAX_PUSHED = 1e9;

/**
 * Numbers packed states in the order of their discovery, like a StateTable, but takes them in batches.
 * A step of a program costs less than a look-up that misses the cache. The slots of a batch are therefore all read
 * first, which lets the processor fetch them side by side.
 */
export class BatchTable {
  readonly width: number;
  /** State `i` lies at `i * width`. */
  words = new Int32Array(0);
  size = 0;
  /** The index of each state that was pushed, in order, up to the last flush. */
  indexes = new Int32Array(0);
  pushed = 0;
  /** The sum of the slots read ahead. It is kept only so that the compiler cannot drop the reads. */
  readAhead = 0;
  /** Pairs of a hash and an index plus 1, placed by the hash's top bits, so that growing reads and writes in order. */
  private slots = new Int32Array(2 * 1024);
  private shift = 22;
  private readonly waiting: Int32Array;
  private readonly hashes = new Int32Array(BATCH);
  private waitingCount = 0;
  private readonly maxStates: number;
  private readonly context: Context;

  constructor(width: number, maxStates: number, context: Context) {
    this.width = width;
    this.waiting = new Int32Array(BATCH * width);
    this.maxStates = maxStates;
    this.context = context;
  }

  push(state: State): void {
    const { width, waiting } = this;
    const base = this.waitingCount * width;
    let hash = 0;
    for (let i = 0; i < width; i++) {
      waiting[base + i] = state[i];
      hash = Math.imul(hash ^ state[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    this.hashes[this.waitingCount++] = Math.imul(hash, 0x85ebca6b);
    this.pushed++;
    if (this.waitingCount === BATCH) this.flush();
  }

  flush(): void {
    const count = this.waitingCount;
    this.makeRoom(count);
    const { slots, hashes, shift, indexes } = this;
    let sum = 0;
    for (let i = 0; i < count; i++) sum = (sum + slots[2 * (hashes[i] >>> shift) + 1]) | 0;
    this.readAhead = sum & 1;
    for (let i = 0; i < count; i++) indexes[this.pushed - count + i] = this.insert(i);
    this.waitingCount = 0;
    if (this.size > this.maxStates) {
      const cause = `more than ${formatCount(this.maxStates)} states`;
      const advice = {
        flags: "try a smaller model, another scheduler or --max-states",
        plain: "try a smaller model or another scheduler",
      };
      throw limitReached("size", `state limit: ${cause}`, advice, MORE_STATES);
    }
  }

  private insert(entry: number): number {
    const { slots, words, waiting, width } = this;
    const hash = this.hashes[entry];
    const base = entry * width;
    const mask = slots.length - 1;
    let slot = 2 * (hash >>> this.shift);
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const index = slots[slot + 1] - 1;
      let i = 0;
      while (i < width && words[index * width + i] === waiting[base + i]) i++;
      if (i === width) return index;
    }
    const index = this.size++;
    for (let i = 0; i < width; i++) words[index * width + i] = waiting[base + i];
    slots[slot] = hash;
    slots[slot + 1] = index + 1;
    return index;
  }

  private makeRoom(count: number): void {
    const { context, slots: old } = this;
    if (this.pushed > MAX_PUSHED) {
      throw new LimitError("size", `size limit: more than ${formatCount(MAX_PUSHED)} steps; try a smaller model`);
    }
    this.words = withCapacity(this.words, (this.size + count) * this.width, context);
    // This is by far the largest array, so it is copied less often.
    if (this.pushed > this.indexes.length) this.indexes = withCapacity(this.indexes, 2 * this.pushed, context);
    if (2 * (this.size + count) <= old.length * MAX_LOAD) return;
    context.ensureMemory(3 * old.byteLength + this.words.byteLength + this.indexes.byteLength, "the table of states");
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 1;
    const shift = --this.shift;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = 2 * (old[from] >>> shift);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
