/** Disjoint sets of the numbers 0..size-1. Each set is known by its least member. */
export class UnionFind {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size);
    for (let member = 0; member < size; member++) this.parent[member] = member;
  }

  find(member: number): number {
    const { parent } = this;
    let root = member;
    while (parent[root] !== root) root = parent[root] = parent[parent[root]];
    return root;
  }

  join(first: number, second: number): void {
    const a = this.find(first);
    const b = this.find(second);
    this.parent[Math.max(a, b)] = Math.min(a, b);
  }
}
