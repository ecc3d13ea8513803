import { formatCount } from "../format.ts";
import type { Context } from "../runtime/context.ts";
import { LimitError } from "../runtime/errors.ts";

/**
 * Twice the index of a node, plus 1 for its complement. Equal handles mean equal functions.
 * No node has a complemented low edge, so a handle's last bit is the function's value where all variables are false.
 */
export type Bdd = number;

export const FALSE: Bdd = 0;
export const TRUE: Bdd = 1;

/** A node is four words, and starts at `offsetOf` its handle. */
export const LEVEL = 0;
export const LOW = 1;
export const HIGH = 2;
const NEXT = 3;

/** What `cached` gives for an operation that it does not hold. */
export const UNKNOWN = -1;

const FIRST_CAPACITY = 256;
const MAX_CAPACITY = 2 ** 28;
const MAX_CACHE_ENTRIES = 2 ** 22;
const STEPS_PER_CHECKPOINT = 8192;

/** The work passed a budget that the caller set. All diagrams are still valid. */
export class BudgetExceeded extends Error {
  override readonly name = "BudgetExceeded";
}

export function offsetOf(f: Bdd): number {
  return (f >> 1) << 2;
}

function hash(a: number, b: number, c: number): number {
  const mixed = (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35)) | 0;
  return mixed ^ (mixed >>> 15);
}

/** The nodes, their unique table and the operation cache. Only this folder sees it: others use `BddManager`. */
export class NodeStore {
  /** Making a node may replace this array. Node 0 is the terminal, on the level below all variables. */
  nodes = new Int32Array(4 * FIRST_CAPACITY);
  /** No node has this index or a higher one. */
  end = 1;
  count = 0;
  peak = 0;
  steps = 0;
  nodeBudget = Number.POSITIVE_INFINITY;
  stepBudget = Number.POSITIVE_INFINITY;
  readonly context: Context;
  /** The index of the first node of each chain, or 0. */
  private buckets = new Int32Array(FIRST_CAPACITY);
  /** Three words of key and one of result. A newer entry simply overwrites. */
  private cache = new Int32Array(2 * FIRST_CAPACITY);
  private bucketMask = FIRST_CAPACITY - 1;
  private cacheMask = FIRST_CAPACITY / 2 - 1;
  private firstFree = 0;
  private untilCheckpoint = STEPS_PER_CHECKPOINT;

  constructor(levels: number, context: Context) {
    this.nodes[LEVEL] = levels;
    this.context = context;
  }

  /** The function that is `high` where the level's variable is true and `low` elsewhere. Both lie below the level. */
  node(level: number, low: Bdd, high: Bdd): Bdd {
    if (low === high) return low;
    const sign = low & 1;
    const plainLow = low ^ sign;
    const plainHigh = high ^ sign;
    const { nodes } = this;
    const key = hash(level, plainLow, plainHigh);
    for (let index = this.buckets[key & this.bucketMask]; index !== 0; index = nodes[4 * index + NEXT]) {
      const at = 4 * index;
      if (nodes[at + LOW] === plainLow && nodes[at + HIGH] === plainHigh && nodes[at + LEVEL] === level) {
        return (index << 1) | sign;
      }
    }
    return (this.insert(key, level, plainLow, plainHigh) << 1) | sign;
  }

  /** `a` is never 0, which marks an empty entry. Operations keep their keys apart by negative tags in `b` or `c`. */
  cached(a: number, b: number, c: number): Bdd {
    const { cache } = this;
    const at = (hash(a, b, c) & this.cacheMask) << 2;
    return cache[at] === a && cache[at + 1] === b && cache[at + 2] === c ? cache[at + 3] : UNKNOWN;
  }

  /** Every step of every operation ends here, so this is also where work is counted and stopped. */
  remember(a: number, b: number, c: number, result: Bdd): void {
    const { cache } = this;
    const at = (hash(a, b, c) & this.cacheMask) << 2;
    cache[at] = a;
    cache[at + 1] = b;
    cache[at + 2] = c;
    cache[at + 3] = result;
    if (--this.untilCheckpoint === 0) this.checkpoint();
  }

  /** 1 for each node that some root leads to. */
  mark(roots: Iterable<Bdd>): Uint8Array {
    const { nodes } = this;
    const marks = new Uint8Array(this.end);
    const pending = new Int32Array(nodes[LEVEL] + 2);
    marks[0] = 1;
    for (const root of roots) {
      pending[0] = root >> 1;
      for (let size = 1; size > 0; ) {
        for (let index = pending[--size]; marks[index] === 0; index = nodes[4 * index + LOW] >> 1) {
          marks[index] = 1;
          pending[size++] = nodes[4 * index + HIGH] >> 1;
        }
      }
    }
    return marks;
  }

  /** Frees the nodes that are not marked, and files the others anew. */
  sweep(marks: Uint8Array): void {
    const { nodes } = this;
    while (marks[this.end - 1] === 0) this.end--;
    this.buckets.fill(0);
    this.cache.fill(0);
    this.firstFree = 0;
    this.count = 0;
    for (let index = this.end - 1; index > 0; index--) {
      if (marks[index] === 0) {
        nodes[4 * index + NEXT] = this.firstFree;
        this.firstFree = index;
      } else {
        this.link(index);
        this.count++;
      }
    }
  }

  /** Throws now if making this many more nodes would pass a limit. */
  ensureRoom(more: number): void {
    if (this.count + more < this.buckets.length) return;
    const capacity = 2 ** Math.ceil(Math.log2(this.count + more + 1));
    if (capacity > MAX_CAPACITY) {
      const message = `size limit: a decision diagram has more than ${formatCount(MAX_CAPACITY)} nodes; try a smaller model`;
      throw new LimitError("size", message);
    }
    // Nodes and buckets, the old nodes while they are copied, and the cache.
    const bytes = 20 * capacity + 8 * capacity + 16 * Math.min(capacity / 2, MAX_CACHE_ENTRIES);
    this.context.ensureMemory(bytes, "the decision diagram");
  }

  /** Gives a node another shape. The cache is wrong until the next sweep. */
  rewrite(index: number, level: number, low: Bdd, high: Bdd): void {
    this.unlink(index);
    this.nodes[4 * index + LEVEL] = level;
    this.nodes[4 * index + LOW] = low;
    this.nodes[4 * index + HIGH] = high;
    this.link(index);
  }

  free(index: number): void {
    this.unlink(index);
    this.nodes[4 * index + NEXT] = this.firstFree;
    this.firstFree = index;
    this.count--;
  }

  /** Doubles the tables, which are full. */
  private grow(): void {
    this.ensureRoom(1);
    const capacity = 2 * this.buckets.length;
    const nodes = new Int32Array(4 * capacity);
    nodes.set(this.nodes);
    this.buckets = new Int32Array(capacity);
    this.bucketMask = capacity - 1;
    this.nodes = nodes;
    for (let index = 1; index < this.end; index++) this.link(index);
    if (capacity / 2 <= MAX_CACHE_ENTRIES) this.growCache();
  }

  /** With one more bit in the mask, each entry belongs in the same place of either half. So both get a copy. */
  private growCache(): void {
    const cache = new Int32Array(2 * this.cache.length);
    cache.set(this.cache);
    cache.set(this.cache, this.cache.length);
    this.cache = cache;
    this.cacheMask = cache.length / 4 - 1;
  }

  private insert(key: number, level: number, low: Bdd, high: Bdd): number {
    if (this.count >= this.nodeBudget) throw new BudgetExceeded("too many nodes");
    let index = this.firstFree;
    if (index !== 0) this.firstFree = this.nodes[4 * index + NEXT];
    else {
      if (this.end > this.bucketMask) this.grow();
      index = this.end++;
    }
    const { nodes, buckets } = this;
    const bucket = key & this.bucketMask;
    nodes[4 * index + LEVEL] = level;
    nodes[4 * index + LOW] = low;
    nodes[4 * index + HIGH] = high;
    nodes[4 * index + NEXT] = buckets[bucket];
    buckets[bucket] = index;
    if (++this.count > this.peak) this.peak = this.count;
    return index;
  }

  private bucketOf(index: number): number {
    const { nodes } = this;
    return hash(nodes[4 * index + LEVEL], nodes[4 * index + LOW], nodes[4 * index + HIGH]) & this.bucketMask;
  }

  private link(index: number): void {
    const bucket = this.bucketOf(index);
    this.nodes[4 * index + NEXT] = this.buckets[bucket];
    this.buckets[bucket] = index;
  }

  private unlink(index: number): void {
    const { nodes, buckets } = this;
    const bucket = this.bucketOf(index);
    let before = buckets[bucket];
    if (before === index) buckets[bucket] = nodes[4 * index + NEXT];
    else {
      while (nodes[4 * before + NEXT] !== index) before = nodes[4 * before + NEXT];
      nodes[4 * before + NEXT] = nodes[4 * index + NEXT];
    }
  }

  private checkpoint(): void {
    this.untilCheckpoint = STEPS_PER_CHECKPOINT;
    this.steps += STEPS_PER_CHECKPOINT;
    this.context.checkpoint();
    if (this.steps > this.stepBudget) throw new BudgetExceeded("too many steps");
  }
}
