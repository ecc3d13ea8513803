import { withCapacity } from "./growable.ts";

/** Disjoint sets of the numbers from 0. Each starts in a set of its own, and each set is known by its least member. */
export class UnionFind {
  /** How far below each member its parent lies, so that fresh entries are roots. */
  private drops: Int32Array;

  /** It grows past `size` when it must. */
  constructor(size = 0) {
    this.drops = new Int32Array(size);
  }

  find(member: number): number {
    const { drops } = this;
    if (member >= drops.length) return member;
    let root = member;
    while (drops[root] !== 0) {
      drops[root] += drops[root - drops[root]];
      root -= drops[root];
    }
    return root;
  }

  /** False if they were in one set already. */
  join(first: number, second: number): boolean {
    const a = this.find(first);
    const b = this.find(second);
    if (a === b) return false;
    const larger = Math.max(a, b);
    this.drops = withCapacity(this.drops, larger + 1);
    this.drops[larger] = Math.abs(a - b);
    return true;
  }
}
