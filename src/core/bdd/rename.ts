import { CompoundOperation, FRAME, KEY_A, LOW_RESULT } from "./apply.ts";
import { type Bdd, FALSE, HIGH, LEVEL, LOW, offsetOf, TRUE, UNKNOWN } from "./store.ts";

/** A substitution of variables for variables, made by `BddManager.renaming`. */
export interface Renaming {
  /** Negative, and different for each renaming of a manager. */
  readonly tag: number;
  readonly targets: ReadonlyMap<number, number>;
}

export class Renamer extends CompoundOperation {
  /** `newLevels` has an entry for each level. It takes one pass if that keeps the order of the variables in `root`. */
  rename(root: Bdd, newLevels: Int32Array, tag: number): Bdd {
    const { store, stack } = this;
    let f = root;
    let top = 0;
    for (;;) {
      let result = f <= TRUE ? FALSE : store.cached(f & ~1, tag, 0);
      if (result === UNKNOWN) {
        top += FRAME;
        stack[top + KEY_A] = f;
        stack[top + LOW_RESULT] = UNKNOWN;
        f = store.nodes[offsetOf(f) + LOW];
        continue;
      }
      result ^= f & 1;
      for (; top > 0 && stack[top + LOW_RESULT] !== UNKNOWN; top -= FRAME) {
        const done = stack[top + KEY_A];
        result = this.join(newLevels[store.nodes[offsetOf(done) + LEVEL]], stack[top + LOW_RESULT], result);
        store.remember(done & ~1, tag, 0, result);
        result ^= done & 1;
      }
      if (top === 0) return result;
      stack[top + LOW_RESULT] = result;
      f = store.nodes[offsetOf(stack[top + KEY_A]) + HIGH];
    }
  }

  private join(level: number, low: Bdd, high: Bdd): Bdd {
    const { store } = this;
    const isOnTop = level < store.nodes[offsetOf(low) + LEVEL] && level < store.nodes[offsetOf(high) + LEVEL];
    return isOnTop ? store.node(level, low, high) : this.connectives.ite(store.node(level, FALSE, TRUE), high, low);
  }
}
