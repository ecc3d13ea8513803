import { type Bdd, FALSE, HIGH, LEVEL, LOW, type NodeStore, offsetOf, TRUE, UNKNOWN } from "./store.ts";

/**
 * The operations recurse on explicit stacks, one frame for each level. All have one shape: go down the low branches
 * until a terminal case or the cache gives a result, then go up until a frame still lacks its high branch.
 */
export const FRAME = 8;
export const KEY_A = 0;
export const KEY_B = 1;
export const KEY_C = 2;
export const SPLIT_LEVEL = 3;
export const HIGH_A = 4;
export const HIGH_B = 5;
export const LOW_RESULT = 6;
const HIGH_C = 7;

const AND_TAG = -1;

function createStack(levels: number): Int32Array {
  return new Int32Array(FRAME * (levels + 2));
}

/** The `LOW` or `HIGH` cofactor of `f` on a level that is not below its top. */
export function branch(nodes: Int32Array, f: Bdd, level: number, side: number): Bdd {
  const at = offsetOf(f);
  return nodes[at + LEVEL] === level ? nodes[at + side] ^ (f & 1) : f;
}

/** The Boolean connectives, after Brace, Rudell and Bryant, "Efficient implementation of a BDD package". */
export class Connectives {
  private readonly store: NodeStore;
  private readonly andStack: Int32Array;
  private readonly iteStack: Int32Array;

  constructor(store: NodeStore, levels: number) {
    this.store = store;
    this.andStack = createStack(levels);
    this.iteStack = createStack(levels);
  }

  and(first: Bdd, second: Bdd): Bdd {
    const { store, andStack: stack } = this;
    let a = first;
    let b = second;
    let top = 0;
    for (;;) {
      const f = Math.min(a, b);
      const g = Math.max(a, b);
      let result: Bdd;
      if (f === FALSE || f === (g ^ 1)) result = FALSE;
      else if (f === TRUE || f === g) result = g;
      else result = store.cached(f, g, AND_TAG);
      if (result === UNKNOWN) {
        const { nodes } = store;
        const level = Math.min(nodes[offsetOf(f)], nodes[offsetOf(g)]);
        top += FRAME;
        stack[top + KEY_A] = f;
        stack[top + KEY_B] = g;
        stack[top + SPLIT_LEVEL] = level;
        stack[top + HIGH_A] = branch(nodes, f, level, HIGH);
        stack[top + HIGH_B] = branch(nodes, g, level, HIGH);
        stack[top + LOW_RESULT] = UNKNOWN;
        a = branch(nodes, f, level, LOW);
        b = branch(nodes, g, level, LOW);
        continue;
      }
      for (; top > 0 && stack[top + LOW_RESULT] !== UNKNOWN; top -= FRAME) {
        result = store.node(stack[top + SPLIT_LEVEL], stack[top + LOW_RESULT], result);
        store.remember(stack[top + KEY_A], stack[top + KEY_B], AND_TAG, result);
      }
      if (top === 0) return result;
      stack[top + LOW_RESULT] = result;
      a = stack[top + HIGH_A];
      b = stack[top + HIGH_B];
    }
  }

  ite(condition: Bdd, whenTrue: Bdd, whenFalse: Bdd): Bdd {
    const { store, iteStack: stack } = this;
    let a = condition;
    let b = whenTrue;
    let c = whenFalse;
    let top = 0;
    for (;;) {
      // The cache holds only triples whose first two members are not complemented.
      const f = a & ~1;
      const sign = (a & 1 ? c : b) & 1;
      const g = (a & 1 ? c : b) ^ sign;
      const h = (a & 1 ? b : c) ^ sign;
      let result = this.iteShortcut(f, g, h);
      if (result === UNKNOWN) {
        const { nodes } = store;
        const level = Math.min(nodes[offsetOf(f)], nodes[offsetOf(g)], nodes[offsetOf(h)]);
        top += FRAME;
        stack[top + KEY_A] = f | sign;
        stack[top + KEY_B] = g;
        stack[top + KEY_C] = h;
        stack[top + SPLIT_LEVEL] = level;
        stack[top + HIGH_A] = branch(nodes, f, level, HIGH);
        stack[top + HIGH_B] = branch(nodes, g, level, HIGH);
        stack[top + HIGH_C] = branch(nodes, h, level, HIGH);
        stack[top + LOW_RESULT] = UNKNOWN;
        a = branch(nodes, f, level, LOW);
        b = branch(nodes, g, level, LOW);
        c = branch(nodes, h, level, LOW);
        continue;
      }
      result ^= sign;
      for (; top > 0 && stack[top + LOW_RESULT] !== UNKNOWN; top -= FRAME) {
        result = store.node(stack[top + SPLIT_LEVEL], stack[top + LOW_RESULT], result);
        store.remember(stack[top + KEY_A] & ~1, stack[top + KEY_B], stack[top + KEY_C], result);
        result ^= stack[top + KEY_A] & 1;
      }
      if (top === 0) return result;
      stack[top + LOW_RESULT] = result;
      a = stack[top + HIGH_A];
      b = stack[top + HIGH_B];
      c = stack[top + HIGH_C];
    }
  }

  /** The cases that need no splitting here. `f` and `g` are not complemented. */
  private iteShortcut(f: Bdd, g: Bdd, h: Bdd): Bdd {
    if (f === FALSE || g === h) return h;
    if (g === FALSE) return this.and(f ^ 1, h);
    if (g === f) return this.and(f ^ 1, h ^ 1) ^ 1;
    if (h === FALSE || h === f) return this.and(f, g);
    if (h === TRUE || h === (f ^ 1)) return this.and(f, g ^ 1) ^ 1;
    return this.store.cached(f, g, h);
  }
}

/** An operation that calls the connectives, and so needs a stack of its own. */
export abstract class CompoundOperation {
  protected readonly store: NodeStore;
  protected readonly connectives: Connectives;
  protected readonly stack: Int32Array;

  constructor(store: NodeStore, connectives: Connectives, levels: number) {
    this.store = store;
    this.connectives = connectives;
    this.stack = createStack(levels);
  }
}
