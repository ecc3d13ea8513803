import { withCapacity } from "../../../core/graph/growable.ts";

/** Union and find over the integers from 0. Each starts in a set of its own. */
export class DisjointSets {
  /** The parent plus 1, and 0 for a root. */
  private parents = new Int32Array(0);

  find(element: number): number {
    const { parents } = this;
    let root = element;
    while (root < parents.length && parents[root] !== 0) root = parents[root] - 1;
    for (let at = element; at !== root; ) {
      const parent = parents[at] - 1;
      parents[at] = root + 1;
      at = parent;
    }
    return root;
  }

  /** False if they were in one set already. */
  union(a: number, b: number): boolean {
    const [rootA, rootB] = [this.find(a), this.find(b)];
    if (rootA === rootB) return false;
    const younger = Math.max(rootA, rootB);
    this.parents = withCapacity(this.parents, younger + 1);
    this.parents[younger] = Math.min(rootA, rootB) + 1;
    return true;
  }
}
