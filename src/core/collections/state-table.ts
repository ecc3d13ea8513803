import { formatCount } from "../format.ts";
import type { Context } from "../runtime/context.ts";
import { limitReached } from "../runtime/errors.ts";
import { moreStates } from "../source/problem.ts";

/** Numbers packed states in the order of their discovery. A state is a fixed count of 32-bit words. */
export class StateTable {
  readonly width: number;
  /** State `i` lies at `i * width`. Adding a state may replace this array. */
  words: Int32Array;
  size = 0;
  /** The sum of the slots read ahead. It is kept only so that the compiler cannot drop the reads. */
  readAhead = 0;
  /**
   * Open addressing. A slot is 0 when free, or has an index plus 1 in the bits that number the slots. Its other bits
   * are those of the hash, which tell most other states apart without a look at their words.
   */
  private slots = new Int32Array(128);
  private hashes = new Int32Array(0);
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
    return this.insert(state, 0, hashWords(state, 0, this.width));
  }

  /**
   * Adds `count` states that lie end to end, and writes their indices into `into` from `offset` on. Their slots are
   * all read first, which lets the processor fetch them side by side.
   */
  addAll(states: Int32Array, count: number, into: Int32Array, offset: number): void {
    if (count > this.hashes.length) this.hashes = new Int32Array(2 * count);
    const { width, slots, hashes } = this;
    for (let i = 0; i < count; i++) hashes[i] = hashWords(states, i * width, width);
    let sum = 0;
    for (let i = 0; i < count; i++) sum ^= slots[hashes[i] & (slots.length - 1)];
    this.readAhead = sum & 1;
    for (let i = 0; i < count; i++) into[offset + i] = this.insert(states, i * width, hashes[i]);
  }

  /** The index of the state, or -1. */
  find(state: Int32Array): number {
    const { slots } = this;
    return (slots[this.slotOf(state, 0, hashWords(state, 0, this.width))] & (slots.length - 1)) - 1;
  }

  read(index: number, into: Int32Array): void {
    const { width, words } = this;
    for (let i = 0; i < width; i++) into[i] = words[index * width + i];
  }

  private insert(states: Int32Array, start: number, hash: number): number {
    const { width, words, slots } = this;
    const mask = slots.length - 1;
    const slot = this.slotOf(states, start, hash);
    if (slots[slot] !== 0) return (slots[slot] & mask) - 1;
    if (this.size >= this.maxStates) {
      const advice = { flags: "try a smaller model or --max-states", plain: "try a smaller model" };
      throw limitReached(
        "size",
        `state limit: more than ${formatCount(this.maxStates)} states`,
        advice,
        moreStates(this.maxStates),
      );
    }
    const index = this.size++;
    for (let i = 0; i < width; i++) words[index * width + i] = states[start + i];
    slots[slot] = (hash & ~mask) | (index + 1);
    if (this.size * 2 === slots.length) this.grow();
    return index;
  }

  private slotOf(states: Int32Array, start: number, hash: number): number {
    const { width, words, slots } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === 0) return slot;
      if (((entry ^ hash) & ~mask) !== 0) continue;
      const base = ((entry & mask) - 1) * width;
      let i = 0;
      while (i < width && words[base + i] === states[start + i]) i++;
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
      const hash = hashWords(words, index * width, width);
      let slot = hash & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = (hash & ~mask) | (index + 1);
    }
    this.words = words;
    this.slots = slots;
  }
}

export function hashWords(words: Int32Array, start: number, count: number): number {
  let hash = 0;
  for (let i = start; i < start + count; i++) {
    hash = Math.imul(hash ^ words[i], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x85ebca6b);
  return hash ^ (hash >>> 13);
}
