import type { State } from "../state.ts";

/** The low bit of each status in a word. A set of nodes has its bits in these places, so it lines up with a state. */
const LOW_BITS = 0x55555555;

export type NodeSet = Int32Array;

export function nodeSet(size: number, nodes: Iterable<number> = []): NodeSet {
  const set = new Int32Array((size + 15) >> 4);
  for (const node of nodes) addNode(set, node);
  return set;
}

export function addNode(set: NodeSet, node: number): void {
  set[node >> 4] |= 1 << (node << 1);
}

export function hasNode(set: NodeSet, node: number): boolean {
  return (set[node >> 4] & (1 << (node << 1))) !== 0;
}

/** A few nodes, as pairs of the index of a word and its bits. */
export function sparseSet(nodes: readonly number[]): number[] {
  const words = new Map<number, number>();
  for (const node of nodes) words.set(node >> 4, (words.get(node >> 4) ?? 0) | (1 << (node << 1)));
  return [...words].flat();
}

/** UP is 00, FAILED 01 and SAFE 10. The shift brings each high bit to its low place, and the mask drops the strays. */
export function upNodes(state: State, word: number): number {
  return ~(state[word] | (state[word] >>> 1)) & LOW_BITS;
}

/** No status is 11, so the high bit alone tells. */
export function safeNodes(state: State, word: number): number {
  return (state[word] >>> 1) & LOW_BITS;
}

/** The node of the highest bit in a word of a set. */
export function lastNode(word: number, bits: number): number {
  return 16 * word + ((31 - Math.clz32(bits)) >> 1);
}
