import {
  branch,
  CompoundOperation,
  FRAME,
  HIGH_A,
  HIGH_B,
  KEY_A,
  KEY_B,
  KEY_C,
  LOW_RESULT,
  SPLIT_LEVEL,
} from "./apply.ts";
import { type Bdd, FALSE, HIGH, LEVEL, LOW, offsetOf, TRUE, UNKNOWN } from "./store.ts";

/** In the place of a level: the two branches are joined by `or`, and make no node. */
const QUANTIFIED = -1;

/** The relational product: it quantifies while it conjoins, and so never builds the whole conjunction. */
export class Quantifier extends CompoundOperation {
  /** Its tag in the cache is `~cube`, which is below -2. */
  andExists(first: Bdd, second: Bdd, variables: Bdd): Bdd {
    const { store, connectives, stack } = this;
    let a = first;
    let b = second;
    let cube = variables;
    let top = 0;
    for (;;) {
      const f = a === b ? TRUE : Math.min(a, b);
      const g = Math.max(a, b);
      let result: Bdd;
      if (a === FALSE || b === FALSE || a === (b ^ 1)) result = FALSE;
      else if (g === TRUE) result = TRUE;
      else {
        const { nodes } = store;
        const level = Math.min(nodes[offsetOf(f)], nodes[offsetOf(g)]);
        while (nodes[offsetOf(cube) + LEVEL] < level) cube = nodes[offsetOf(cube) + HIGH];
        result = cube === TRUE ? connectives.and(f, g) : store.cached(f, g, ~cube);
        if (result === UNKNOWN) {
          top += FRAME;
          stack[top + KEY_A] = f;
          stack[top + KEY_B] = g;
          stack[top + KEY_C] = cube;
          stack[top + SPLIT_LEVEL] = nodes[offsetOf(cube) + LEVEL] === level ? QUANTIFIED : level;
          stack[top + HIGH_A] = branch(nodes, f, level, HIGH);
          stack[top + HIGH_B] = branch(nodes, g, level, HIGH);
          stack[top + LOW_RESULT] = UNKNOWN;
          a = branch(nodes, f, level, LOW);
          b = branch(nodes, g, level, LOW);
          continue;
        }
      }
      for (; top > 0; top -= FRAME) {
        const level = stack[top + SPLIT_LEVEL];
        const low = stack[top + LOW_RESULT];
        if (low !== UNKNOWN) {
          result = level === QUANTIFIED ? connectives.and(low ^ 1, result ^ 1) ^ 1 : store.node(level, low, result);
        } else if (level !== QUANTIFIED || result !== TRUE) break;
        store.remember(stack[top + KEY_A], stack[top + KEY_B], ~stack[top + KEY_C], result);
      }
      if (top === 0) return result;
      stack[top + LOW_RESULT] = result;
      a = stack[top + HIGH_A];
      b = stack[top + HIGH_B];
      cube = stack[top + KEY_C];
    }
  }
}
