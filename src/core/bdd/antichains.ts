import type { Context } from "../runtime/context.ts";
import { FALSE, HIGH, LEVEL, LOW, NodeStore, offsetOf, TRUE, UNKNOWN } from "./store.ts";

/** A handle for a family of sets of levels, none of which contains another. */
export type Antichain = number;

export const NO_SETS: Antichain = FALSE;
export const ONLY_THE_EMPTY_SET: Antichain = TRUE;

const WITHOUT_TAG = -2;
const FRAME = 4;
const [KEY_F, KEY_G, STAGE, LOW_RESULT] = [0, 1, 2, 3];
const [AFTER_LOW, AFTER_FIRST_HIGH, AFTER_HIGH] = [0, 1, 2];

/**
 * Zero-suppressed decision diagrams (Minato) of antichains. In an antichain the two branches of a node differ, and
 * the low one is never the empty set alone. So the BDD store's reduction and complement edges never come into play.
 * No node is freed, so a node's handle is larger than those below it.
 */
export class Antichains {
  private readonly store: NodeStore;
  private readonly stack: Int32Array;

  constructor(levels: number, context: Context) {
    this.store = new NodeStore(levels, context);
    this.stack = new Int32Array(FRAME * (levels + 2));
  }

  /** The sets of `low`, and those of `high` with the level added. No set of `high` may contain one of `low`. */
  node(level: number, low: Antichain, high: Antichain): Antichain {
    return high === NO_SETS ? low : this.store.node(level, low, high);
  }

  levelOf(family: Antichain): number {
    return this.store.nodes[offsetOf(family) + LEVEL];
  }

  low(family: Antichain): Antichain {
    return this.store.nodes[offsetOf(family) + LOW];
  }

  high(family: Antichain): Antichain {
    return this.store.nodes[offsetOf(family) + HIGH];
  }

  /** The inner nodes under the roots, children first. */
  nodesUnder(roots: Iterable<Antichain>): Antichain[] {
    const marks = this.store.mark(roots);
    const nodes: Antichain[] = [];
    for (let index = 1; index < marks.length; index++) if (marks[index]) nodes.push(2 * index);
    return nodes;
  }

  /** The sets of `family` that contain no set of `others` (Rauzy, "New algorithms for fault trees analysis", 1993). */
  without(family: Antichain, others: Antichain): Antichain {
    const { store, stack } = this;
    let f = family;
    let g = others;
    let top = 0;
    for (;;) {
      while (f > TRUE && this.levelOf(g) < this.levelOf(f)) g = this.low(g);
      let result: Antichain;
      if (g === ONLY_THE_EMPTY_SET || f === g) result = NO_SETS;
      else result = f <= TRUE || g === NO_SETS ? f : store.cached(f, g, WITHOUT_TAG);
      if (result === UNKNOWN) {
        top += FRAME;
        stack[top + KEY_F] = f;
        stack[top + KEY_G] = g;
        stack[top + STAGE] = AFTER_LOW;
        if (this.levelOf(g) === this.levelOf(f)) g = this.low(g);
        f = this.low(f);
        continue;
      }
      for (; top > 0 && stack[top + STAGE] === AFTER_HIGH; top -= FRAME) {
        result = this.node(this.levelOf(stack[top + KEY_F]), stack[top + LOW_RESULT], result);
        store.remember(stack[top + KEY_F], stack[top + KEY_G], WITHOUT_TAG, result);
      }
      if (top === 0) return result;
      f = stack[top + KEY_F];
      g = stack[top + KEY_G];
      if (stack[top + STAGE] === AFTER_FIRST_HIGH) {
        stack[top + STAGE] = AFTER_HIGH;
        f = result;
        g = this.low(g);
      } else {
        const isShared = this.levelOf(g) === this.levelOf(f);
        stack[top + LOW_RESULT] = result;
        stack[top + STAGE] = isShared ? AFTER_FIRST_HIGH : AFTER_HIGH;
        f = this.high(f);
        if (isShared) g = this.high(g);
      }
    }
  }
}
