import { withCapacity } from "../collections/growable.ts";
import type { Context } from "../runtime/context.ts";
import { Connectives } from "./apply.ts";
import { Quantifier } from "./quantify.ts";
import { Renamer, type Renaming } from "./rename.ts";
import { Sifter, type SiftOptions } from "./sifting.ts";
import { type Bdd, FALSE, HIGH, LEVEL, LOW, NodeStore, offsetOf, TRUE } from "./store.ts";

export type { Renaming } from "./rename.ts";
export { type Bdd, BudgetExceeded, FALSE, TRUE } from "./store.ts";

const FIRST_COLLECTION = 2 ** 18 - 2 ** 15;

export function not(f: Bdd): Bdd {
  return f ^ 1;
}

export function isConstant(f: Bdd): boolean {
  return f <= TRUE;
}

/** The node that `f` and its complement share: 0 for the constants, and always below `indexBound`. */
export function nodeIndex(f: Bdd): number {
  return f >> 1;
}

/**
 * Reduced ordered binary decision diagrams with complement edges, over the variables 0..variableCount-1, which start
 * in that order from the top. Nothing here recurses, so the count of variables is not limited by the call stack.
 *
 * Nodes are freed only by the methods that take `roots`. The roots and all below them keep their handles; other
 * handles become invalid. An operation that throws (cancellation, a limit, a budget) leaves all diagrams valid.
 */
export class BddManager {
  readonly variableCount: number;
  private readonly store: NodeStore;
  private readonly connectives: Connectives;
  private readonly quantifier: Quantifier;
  private readonly renamer: Renamer;
  private renamings = 0;
  /** Both have a last entry for the terminal. */
  private readonly levelOfVariable: Int32Array;
  private readonly variableAtLevel: Int32Array;
  private nextCollection = FIRST_COLLECTION;

  constructor(variableCount: number, context: Context) {
    this.variableCount = variableCount;
    this.store = new NodeStore(variableCount, context);
    this.connectives = new Connectives(this.store, variableCount);
    this.quantifier = new Quantifier(this.store, this.connectives, variableCount);
    this.renamer = new Renamer(this.store, this.connectives, variableCount);
    this.levelOfVariable = new Int32Array(variableCount + 1).map((_, variable) => variable);
    this.variableAtLevel = this.levelOfVariable.slice();
  }

  /** The nodes in the store, garbage included. */
  get nodeCount(): number {
    return this.store.count;
  }

  get peakNodeCount(): number {
    return this.store.peak;
  }

  /** The recursive steps so far, counted in batches: a measure of work that is the same on every machine. */
  get steps(): number {
    return this.store.steps;
  }

  /** The length for an array that is indexed by `nodeIndex`. Twice this serves for one indexed by handle. */
  get indexBound(): number {
    return this.store.end;
  }

  /** Operations throw `BudgetExceeded` once `nodeCount` or `steps` would pass these. What is left out has no bound. */
  setBudget({ nodes, steps }: { readonly nodes?: number; readonly steps?: number }): void {
    this.store.nodeBudget = nodes ?? Number.POSITIVE_INFINITY;
    this.store.stepBudget = steps ?? Number.POSITIVE_INFINITY;
  }

  variable(variable: number): Bdd {
    return this.store.node(this.levelOfVariable[variable], FALSE, TRUE);
  }

  and(f: Bdd, g: Bdd): Bdd {
    return this.connectives.and(f, g);
  }

  or(f: Bdd, g: Bdd): Bdd {
    return not(this.connectives.and(not(f), not(g)));
  }

  xor(f: Bdd, g: Bdd): Bdd {
    return f < g ? this.connectives.ite(f, not(g), g) : this.connectives.ite(g, not(f), f);
  }

  ite(condition: Bdd, whenTrue: Bdd, whenFalse: Bdd): Bdd {
    return this.connectives.ite(condition, whenTrue, whenFalse);
  }

  /** The conjunction of the variables: the form in which the quantifiers take a set. */
  cube(variables: Iterable<number>): Bdd {
    const levels = Int32Array.from(new Set(variables), (variable) => this.levelOfVariable[variable]).sort();
    return levels.reduceRight((below, level) => this.store.node(level, FALSE, below), TRUE);
  }

  exists(f: Bdd, cube: Bdd): Bdd {
    return this.quantifier.andExists(f, TRUE, cube);
  }

  andExists(f: Bdd, g: Bdd, cube: Bdd): Bdd {
    return this.quantifier.andExists(f, g, cube);
  }

  /** Keep it for further use: the cache knows a renaming by its identity. */
  renaming(pairs: Iterable<readonly [from: number, to: number]>): Renaming {
    return { tag: -++this.renamings, targets: new Map(pairs) };
  }

  rename(f: Bdd, { tag, targets }: Renaming): Bdd {
    if (isConstant(f)) return f;
    const { levelOfVariable } = this;
    const newLevels = this.variableAtLevel.map((variable) => levelOfVariable[targets.get(variable) ?? variable]);
    return this.renamer.rename(f, newLevels, tag);
  }

  /** The variables that `f` depends on. */
  support(f: Bdd): Set<number> {
    const isUsed = new Uint8Array(this.variableCount);
    for (const node of this.nodesBottomUp([f])) isUsed[this.levelOf(node)] = 1;
    return new Set(this.variableAtLevel.filter((_, level) => isUsed[level]));
  }

  /** The top variable of `f`, or `variableCount` for a constant. */
  variableOf(f: Bdd): number {
    return this.variableAtLevel[this.levelOf(f)];
  }

  /** The place of the top variable in the order, from 0; `variableCount` for a constant. */
  levelOf(f: Bdd): number {
    return this.store.nodes[offsetOf(f) + LEVEL];
  }

  /** `f` with its top variable false. The complement is applied, so a pass may treat handles as plain nodes. */
  low(f: Bdd): Bdd {
    return this.store.nodes[offsetOf(f) + LOW] ^ (f & 1);
  }

  /** `f` with its top variable true. */
  high(f: Bdd): Bdd {
    return this.store.nodes[offsetOf(f) + HIGH] ^ (f & 1);
  }

  /** The uncomplemented handle of each inner node under the roots, children before parents. */
  nodesBottomUp(roots: Iterable<Bdd>): Int32Array {
    const { nodes, end } = this.store;
    const seen = new Uint8Array(end);
    const path = new Int32Array(this.variableCount + 1);
    let order = new Int32Array(16);
    let count = 0;
    seen[0] = 1;
    for (const root of roots) {
      path[0] = nodeIndex(root);
      for (let depth = seen[path[0]] ? -1 : 0; depth >= 0; ) {
        const index = path[depth];
        const low = nodeIndex(nodes[4 * index + LOW]);
        const high = nodeIndex(nodes[4 * index + HIGH]);
        if (!seen[low]) path[++depth] = low;
        else if (!seen[high]) path[++depth] = high;
        else {
          seen[index] = 1;
          order = withCapacity(order, count + 1);
          order[count++] = 2 * index;
          depth--;
        }
      }
    }
    return order.subarray(0, count);
  }

  /** The count of inner nodes under the roots. */
  size(roots: Iterable<Bdd>): number {
    return this.nodesBottomUp(roots).length;
  }

  collect(roots: Iterable<Bdd>): void {
    this.store.sweep(this.store.mark(roots));
    this.nextCollection = Math.max(FIRST_COLLECTION, 2 * this.nodeCount, 0.8 * this.indexBound);
  }

  /** Collects if there is enough garbage for that to pay. It is cheap to call between any two operations. */
  collectIfCrowded(roots: () => Iterable<Bdd>): void {
    if (this.nodeCount >= this.nextCollection) this.collect(roots());
  }

  /** Collects, and then moves variables to where the roots have fewer nodes. Budgets do not apply to it. */
  reorder(roots: readonly Bdd[], options: SiftOptions = {}): void {
    const { store, variableAtLevel, levelOfVariable } = this;
    this.collect(roots);
    const sifter = new Sifter(store, roots);
    const { nodeBudget } = store;
    store.nodeBudget = Number.POSITIVE_INFINITY;
    try {
      sifter.sift(options);
    } finally {
      store.nodeBudget = nodeBudget;
      sifter.relabel();
      variableAtLevel.set(sifter.labelAt.map((oldLevel) => variableAtLevel[oldLevel]));
      for (const [level, variable] of variableAtLevel.entries()) levelOfVariable[variable] = level;
      this.collect(roots);
    }
  }
}
