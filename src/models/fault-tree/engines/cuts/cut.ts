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

interface TrieNode {
  readonly children: Map<number, TrieNode>;
  isEnd: boolean;
}

/** The cuts that have no other as a subsequence, which for ascending sets means as a subset. Shortest first. */
export function minimalCuts(cuts: readonly Cut[], context: Context): Cut[] {
  if (cuts.length < 2) return [...cuts];
  const root: TrieNode = { children: new Map(), isEnd: false };
  return cuts
    .toSorted((a, b) => a.length - b.length)
    .filter((cut, seen) => {
      if (seen % 1024 === 1023) context.checkpoint();
      if (holdsSubsequenceOf(root, cut)) return false;
      let node = root;
      for (const event of cut) {
        if (!node.children.has(event)) node.children.set(event, { children: new Map(), isEnd: false });
        node = node.children.get(event) as TrieNode;
      }
      node.isEnd = true;
      return true;
    });
}

function holdsSubsequenceOf(root: TrieNode, cut: Cut): boolean {
  for (const pending = [{ node: root, next: 0 }]; pending.length > 0; ) {
    const { node, next } = pending.pop() as { node: TrieNode; next: number };
    if (node.isEnd) return true;
    for (let place = next; place < cut.length; place++) {
      const child = node.children.get(cut[place]);
      if (child) pending.push({ node: child, next: place + 1 });
    }
  }
  return false;
}
