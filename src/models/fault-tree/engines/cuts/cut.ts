import { withCapacity } from "../../../../core/collections/growable.ts";
import { StateTable } from "../../../../core/collections/state-table.ts";
import { formatCount } from "../../../../core/format.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { limitReached } from "../../../../core/runtime/errors.ts";
import type { BasicEvent } from "../../model/tree.ts";
import { agingOf, END, initialProbability, type Phases } from "../../semantics/aging.ts";
import { lawOf } from "../bdd/laws.ts";

/** Events by their index in the tree: in the order of failing for a sequence, and ascending for a set. */
export type Cut = readonly number[];

export const MAX_CUTS = 1_000_000;

export function checkCutCount(count: number): void {
  if (count <= MAX_CUTS) return;
  const cause = `more than ${formatCount(MAX_CUTS)} cuts would have to be listed`;
  const advice = { flags: "keep to the short ones with --max-order", plain: "keep to the short ones" };
  throw limitReached("size", `size limit: ${cause}`, advice, { kind: "shorten-cuts" });
}

/** A cut is an array on the heap. By the time of the answer it is there three times: as indices, ranks and names. */
export function bytesOf(cut: Cut): number {
  return 3 * (64 + 8 * cut.length);
}

/** Cuts that are gathered within the limits on their count and on memory. */
export class CutList {
  readonly cuts: Cut[] = [];
  /** With that of the lists that this one is held beside. */
  bytes: number;
  private readonly context: Context;

  constructor(context: Context, bytesHeld = 0) {
    this.context = context;
    this.bytes = bytesHeld;
  }

  add(cut: Cut): void {
    checkCutCount(this.cuts.push(cut));
    this.bytes += bytesOf(cut);
    this.context.ensureMemory(this.bytes, "the list of cuts");
    if (this.cuts.length % 1024 === 0) this.context.checkpoint();
  }
}

/** Such an event is in no cut: it has failed anyway. */
export function isCertain(event: BasicEvent<number>): boolean {
  return initialProbability(event) === 1;
}

export function canFailByItself(event: BasicEvent<number>): boolean {
  const { lifetime } = event;
  if (lifetime.kind === "phase-type") return canEnd(agingOf(event)?.active ?? []);
  return lifetime.kind === "formula" || lawOf({ ...event, repair: undefined }).at(Number.POSITIVE_INFINITY)[0] > 0;
}

function canEnd(phases: Phases): boolean {
  const reached = new Set([0]);
  for (const phase of reached) for (const { to } of phases[phase] ?? []) reached.add(to);
  return reached.has(END);
}

/** The cuts that have no other as a subsequence, which for ascending sets means as a subset. Shortest first. */
export function minimalCuts(cuts: readonly Cut[], context: Context): Cut[] {
  const sorted = cuts.toSorted((a, b) => a.length - b.length);
  if (sorted.length <= FEW_CUTS) {
    return sorted.filter((cut, place) => !sorted.some((other, i) => i < place && isSubsequence(other, cut)));
  }
  const trie = new Trie(context);
  return sorted.filter((cut, seen) => {
    if (seen % 1024 === 1023) context.checkpoint();
    if (trie.holdsSubsequenceOf(cut)) return false;
    trie.add(cut);
    return true;
  });
}

/** So few are quicker to compare pair by pair. */
const FEW_CUTS = 16;

function isSubsequence(part: Cut, whole: Cut): boolean {
  let found = 0;
  for (let place = 0; place < whole.length; place++) if (whole[place] === part[found]) found++;
  return found >= part.length;
}

/** Its edges are pairs of a node and an event. The root is node 0, and edge `i` leads to node `i + 1`. */
class Trie {
  private readonly edges: StateTable;
  private readonly edge = new Int32Array(2);
  /** By node, a bit for each event that leaves it, modulo 32. A clear bit saves the look-up; a set one proves nothing. */
  private filters = new Int32Array(16);
  private isEnd = new Uint8Array(16);

  constructor(context: Context) {
    this.edges = new StateTable(2, context, 2 ** 29);
  }

  add(cut: Cut): void {
    let node = 0;
    const room = this.edges.size + cut.length + 1;
    this.filters = withCapacity(this.filters, room);
    this.isEnd = withCapacity(this.isEnd, room);
    for (const event of cut) {
      this.filters[node] |= 1 << event;
      node = this.edges.add(this.edgeFrom(node, event)) + 1;
    }
    this.isEnd[node] = 1;
  }

  holdsSubsequenceOf(cut: Cut): boolean {
    // Pairs of a node, and the place in the cut from which to go on.
    for (const pending = [0, 0]; pending.length > 0; ) {
      const next = pending.pop() as number;
      const node = pending.pop() as number;
      if (this.isEnd[node]) return true;
      for (let place = next; place < cut.length; place++) {
        if ((this.filters[node] & (1 << cut[place])) === 0) continue;
        const child = this.edges.find(this.edgeFrom(node, cut[place])) + 1;
        if (child > 0) pending.push(child, place + 1);
      }
    }
    return false;
  }

  private edgeFrom(node: number, event: number): Int32Array {
    this.edge[0] = node;
    this.edge[1] = event;
    return this.edge;
  }
}
