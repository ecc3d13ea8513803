import type { Context } from "../context.ts";
import { LimitError } from "../errors.ts";
import { formatCount } from "../format.ts";

/** Numbers packed states in the order of their discovery. A state is a fixed count of 32-bit words. */
export class StateTable {
  readonly width: number;
  /** State `i` lies at `i * width`. Adding a state may replace this array. */
  words: Int32Array;
  size = 0;
  /** Open addressing. A slot holds an index plus 1, and 0 when free. */
  private slots = new Int32Array(128);
  private readonly context: Context;
  private readonly maxStates: number;

  constructor(width: number, context: Context, maxStates = context.limits.states ?? 2 ** 29) {
    this.width = width;
    this.words = new Int32Array(width * 64);
    this.context = context;
    this.maxStates = maxStates;
  }

  /** The index of the state, which is new if it equals the size before the call. */
  add(state: Int32Array): number {
    const slot = this.slotOf(state);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    if (this.size >= this.maxStates) {
      const message = `state limit: more than ${formatCount(this.maxStates)} states; try a smaller model or --max-states`;
      throw new LimitError("size", message);
    }
    const { width, words } = this;
    const index = this.size++;
    for (let i = 0; i < width; i++) words[index * width + i] = state[i];
    this.slots[slot] = index + 1;
    if (this.size * 2 === this.slots.length) this.grow();
    return index;
  }

  /** The index of the state, or -1. */
  find(state: Int32Array): number {
    return this.slots[this.slotOf(state)] - 1;
  }

  read(index: number, into: Int32Array): void {
    const { width, words } = this;
    for (let i = 0; i < width; i++) into[i] = words[index * width + i];
  }

  private slotOf(state: Int32Array): number {
    const { width, words, slots } = this;
    const mask = slots.length - 1;
    for (let slot = hashWords(state, 0, width) & mask; ; slot = (slot + 1) & mask) {
      if (slots[slot] === 0) return slot;
      const base = (slots[slot] - 1) * width;
      let i = 0;
      while (i < width && words[base + i] === state[i]) i++;
      if (i === width) return slot;
    }
  }

  private grow(): void {
    const { width, size } = this;
    this.context.ensureMemory(4 * (2 * size * width + 4 * size), "the table of states");
    const words = new Int32Array(2 * size * width);
    words.set(this.words);
    const slots = new Int32Array(4 * size);
    const mask = slots.length - 1;
    for (let index = 0; index < size; index++) {
      let slot = hashWords(words, index * width, width) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = index + 1;
    }
    this.words = words;
    this.slots = slots;
  }
}

function hashWords(words: Int32Array, start: number, count: number): number {
  let hash = 0;
  for (let i = start; i < start + count; i++) {
    hash = Math.imul(hash ^ words[i], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x85ebca6b);
  return hash ^ (hash >>> 13);
}
