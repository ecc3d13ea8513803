import { SequenceTable } from "../../../core/collections/sequence-table.ts";
import { type Graph, stronglyConnectedComponents } from "../../../core/graph/components.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { groupBy, type Kripke } from "./kripke.ts";

/** A smaller structure in which each block has exactly the observations of each of its states. */
export interface Quotient extends Kripke {
  readonly blockOf: Int32Array;
}

/** A block's signature is its label, 1 if it can stay where it is for ever, and the other blocks it leads to, sorted. */
const LABEL = 0;
const STAYS = 1;
const SUCCESSORS = 2;

/**
 * Merges states that are branching bisimilar, divergence included, as far as one pass from the bottom up can tell.
 * That is all of them unless a cycle changes the label. The observations on any subset of the low variables are
 * kept too, so this one pass over the whole state space serves every condition.
 */
export function reduce(kripke: Kripke, context: Context): Quotient {
  context.progress({ phase: "Merging equivalent states" });
  const { graph } = kripke;
  const reducer = new Reducer(kripke, context);
  // States were numbered breadth-first. As long as edges lead forward, that is an order to place them in, and it
  // reads memory from end to end where the search for components jumps about.
  const last = Int32Array.of(graph.size - 1);
  for (; last[0] >= 0 && leadsForward(graph, last[0]); last[0]--) reducer.place(last, 0, 1);
  if (last[0] >= 0) {
    const { count, componentOf } = stronglyConnectedComponents(graph);
    const { start, members } = groupBy(componentOf, count);
    for (let i = 0; i < count; i++) if (members[start[i]] <= last[0]) reducer.place(members, start[i], start[i + 1]);
  }
  return reducer.quotient();
}

function leadsForward({ rowStart, targets }: Graph, state: number): boolean {
  for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) if (targets[edge] < state) return false;
  return true;
}

class Reducer {
  private readonly kripke: Kripke;
  private readonly context: Context;
  private readonly blocks: SequenceTable<Int32Array>;
  /** -1 until the state is placed. */
  private readonly blockOf: Int32Array;
  private readonly signature: Int32Array;
  /** By block: the last signature that it was entered in. */
  private readonly listedIn: Int32Array;
  private signatureCount = 0;

  constructor(kripke: Kripke, context: Context) {
    const { size } = kripke.graph;
    this.kripke = kripke;
    this.context = context;
    this.blocks = new SequenceTable(Int32Array, context);
    this.blockOf = new Int32Array(size).fill(-1);
    this.signature = new Int32Array(size + SUCCESSORS);
    this.listedIn = new Int32Array(size);
  }

  /** Places the strongly connected component `members[from..to)`. All that it leads to has been placed. */
  place(members: Int32Array, from: number, to: number): void {
    const { blockOf, blocks, signature } = this;
    const { labels } = this.kripke;
    let isSilent = true;
    for (let i = from + 1; i < to; i++) isSilent &&= labels[members[i]] === labels[members[from]];
    if (isSilent) {
      const length = this.sign(members, from, to);
      const block = this.isInert(length) ? signature[length - 1] : blocks.write(signature, length).add();
      for (let i = from; i < to; i++) blockOf[members[i]] = block;
    } else {
      for (let i = from; i < to; i++) blockOf[members[i]] = blocks.size + i - from;
      for (let i = from; i < to; i++) blocks.write(signature, this.sign(members, i, i + 1)).append();
    }
  }

  quotient(): Quotient {
    const { size, starts, items } = this.blocks;
    const labels = new Int32Array(size);
    const rowStart = new Int32Array(size + 1);
    const targets = new Int32Array(starts[size] - size);
    let edges = 0;
    for (let block = 0; block < size; block++) {
      labels[block] = items[starts[block] + LABEL];
      if (items[starts[block] + STAYS] === 1) targets[edges++] = block;
      for (let i = starts[block] + SUCCESSORS; i < starts[block + 1]; i++) targets[edges++] = items[i];
      rowStart[block + 1] = edges;
    }
    return { graph: { size, rowStart, targets }, labels, blockOf: this.blockOf };
  }

  /** Writes the joint signature of `members[from..to)`, and returns its length. */
  private sign(members: Int32Array, from: number, to: number): number {
    const { blockOf, signature, listedIn } = this;
    const { rowStart, targets } = this.kripke.graph;
    const stamp = ++this.signatureCount;
    if (stamp % 8192 === 0) this.context.checkpoint();
    let length = SUCCESSORS;
    let stays = 0;
    for (let i = from; i < to; i++) {
      const state = members[i];
      if (rowStart[state] === rowStart[state + 1]) stays = 1;
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        const block = blockOf[targets[edge]];
        if (block < 0) {
          stays = 1;
        } else if (listedIn[block] !== stamp) {
          listedIn[block] = stamp;
          signature[length++] = block;
        }
      }
    }
    signature[LABEL] = this.kripke.labels[members[from]];
    signature[STAYS] = stays;
    sortRange(signature, SUCCESSORS, length);
    return length;
  }

  /** Whether the signature stutters into a block that can do all else that it can. Only the youngest could. */
  private isInert(length: number): boolean {
    if (length === SUCCESSORS) return false;
    const { signature } = this;
    const { starts, items } = this.blocks;
    const block = signature[length - 1];
    const base = starts[block];
    if (items[base + LABEL] !== signature[LABEL] || items[base + STAYS] < signature[STAYS]) return false;
    for (let i = SUCCESSORS; i < length - 1; i++) {
      if (!includesSorted(items, base + SUCCESSORS, starts[block + 1], signature[i])) return false;
    }
    return true;
  }
}

/** Most ranges are a handful of entries, for which the built-in sort costs more to call than to run. */
function sortRange(items: Int32Array, from: number, to: number): void {
  if (to - from > 24) {
    items.subarray(from, to).sort();
    return;
  }
  for (let i = from + 1; i < to; i++) {
    const item = items[i];
    let j = i;
    for (; j > from && items[j - 1] > item; j--) items[j] = items[j - 1];
    items[j] = item;
  }
}

function includesSorted(items: Int32Array, from: number, to: number, wanted: number): boolean {
  let low = from;
  let high = to;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (items[middle] === wanted) return true;
    if (items[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return false;
}
