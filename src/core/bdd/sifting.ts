import { withCapacity } from "../collections/growable.ts";
import { branch } from "./apply.ts";
import { type Bdd, HIGH, LEVEL, LOW, type NodeStore, offsetOf } from "./store.ts";

/** A variable stops moving in a direction once the diagrams have grown by this factor. */
const MAX_GROWTH = 1.2;

export interface SiftOptions {
  /** Runs of this many levels, counted from the top, move as one. It must divide the count of variables. */
  readonly groupSize?: number;
  /** No further group is begun after this many visits of nodes. */
  readonly effort?: number;
}

/**
 * Rudell's sifting ("Dynamic variable ordering for ordered binary decision diagrams"). Nodes are rewritten in place,
 * so handles keep their functions. Meanwhile a node's level field is a mere label, namely the level that its variable
 * had at the start: a swap then touches only the nodes that change shape.
 */
export class Sifter {
  /** For each level, the label that is now there. */
  readonly labelAt: Int32Array;
  private readonly store: NodeStore;
  /** The indices of the nodes, by label. */
  private readonly members: number[][];
  private references: Int32Array;
  private visits = 0;

  /** The store must hold no garbage. */
  constructor(store: NodeStore, roots: readonly Bdd[]) {
    const { nodes } = store;
    const marks = store.mark(roots);
    this.store = store;
    this.labelAt = new Int32Array(nodes[LEVEL] + 1).map((_, level) => level);
    this.members = Array.from(this.labelAt, () => []);
    this.references = new Int32Array(store.end);
    for (const root of roots) this.references[root >> 1]++;
    for (let index = 1; index < store.end; index++) if (marks[index]) this.enlist(index);
  }

  /** The widest groups go first. */
  sift({ groupSize = 1, effort = Number.POSITIVE_INFINITY }: SiftOptions): void {
    const groups = (this.labelAt.length - 1) / groupSize;
    const widths = Array.from({ length: groups }, (_, group) =>
      this.members.slice(group * groupSize, (group + 1) * groupSize).reduce((sum, list) => sum + list.length, 0),
    );
    for (const group of [...widths.keys()].sort((a, b) => widths[b] - widths[a])) {
      if (this.visits >= effort || widths[group] === 0) return;
      this.siftGroup(this.labelAt.indexOf(group * groupSize) / groupSize, groups, groupSize);
    }
  }

  /** Turns labels back into levels. A sweep must follow. */
  relabel(): void {
    for (const [level, label] of this.labelAt.entries()) {
      for (const index of this.members[label]) this.store.nodes[4 * index + LEVEL] = level;
    }
  }

  private siftGroup(start: number, groups: number, groupSize: number): void {
    const { store } = this;
    let place = start;
    let best = { place, count: store.count };
    const moveTowards = (goal: number): void => {
      const upper = goal > place ? place++ : --place;
      for (let i = groupSize - 1; i >= 0; i--) for (let k = 0; k < groupSize; k++) this.swap(upper * groupSize + i + k);
    };
    for (const end of 2 * start < groups ? [0, groups - 1] : [groups - 1, 0]) {
      while (place !== start) moveTowards(start);
      while (place !== end && store.count <= MAX_GROWTH * best.count) {
        moveTowards(end);
        if (store.count < best.count) best = { place, count: store.count };
      }
    }
    while (place !== best.place) moveTowards(best.place);
  }

  /** Exchanges the variables on this level and the next. Whatever can throw comes before the first change. */
  private swap(level: number): void {
    const { store, members, labelAt } = this;
    const [upper, lower] = [labelAt[level], labelAt[level + 1]];
    const [upperNodes, lowerNodes] = [members[upper], members[lower]];
    store.context.checkpoint();
    store.ensureRoom(2 * upperNodes.length);
    this.visits += 1 + upperNodes.length + lowerNodes.length;
    members[upper] = [];
    for (const index of upperNodes) {
      const { nodes } = store;
      const low = nodes[4 * index + LOW];
      const high = nodes[4 * index + HIGH];
      if (nodes[offsetOf(low) + LEVEL] !== lower && nodes[offsetOf(high) + LEVEL] !== lower) {
        members[upper].push(index);
        continue;
      }
      const newLow = this.child(upper, branch(nodes, low, lower, LOW), branch(nodes, high, lower, LOW));
      const newHigh = this.child(upper, branch(nodes, low, lower, HIGH), branch(nodes, high, lower, HIGH));
      this.release(index);
      store.rewrite(index, lower, newLow, newHigh);
      this.enlist(index);
    }
    members[lower] = lowerNodes.filter((index) => this.references[index] > 0 || this.discard(index));
    [labelAt[level], labelAt[level + 1]] = [lower, upper];
  }

  private child(label: number, low: Bdd, high: Bdd): Bdd {
    const before = this.store.count;
    const f = this.store.node(label, low, high);
    if (this.store.count > before) {
      this.references = withCapacity(this.references, this.store.end);
      this.enlist(f >> 1);
    }
    return f;
  }

  private enlist(index: number): void {
    const { nodes } = this.store;
    this.members[nodes[4 * index + LEVEL]].push(index);
    this.references[nodes[4 * index + LOW] >> 1]++;
    this.references[nodes[4 * index + HIGH] >> 1]++;
  }

  private release(index: number): void {
    const { nodes } = this.store;
    this.references[nodes[4 * index + LOW] >> 1]--;
    this.references[nodes[4 * index + HIGH] >> 1]--;
  }

  /** Its children live on under the rewritten nodes, so nothing more dies with it. */
  private discard(index: number): false {
    this.release(index);
    this.store.free(index);
    return false;
  }
}
