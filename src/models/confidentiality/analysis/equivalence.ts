import { withCapacity } from "../../../core/collections/growable.ts";
import { UnionFind } from "../../../core/collections/union-find.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { Difference } from "./determinism.ts";
import { END, type Groups, type Kripke, membersOf } from "./kripke.ts";
import type { SubsetAutomaton } from "./subset-automaton.ts";

/** A queued pair is its two subsets, and where it came from: an earlier pair or, below 0, a member of a class. */
const PAIR_SIZE = 3;

/**
 * The earliest observation that one member of a class can show and another cannot, if there is one (SSOD-2).
 * Each member is compared with the first. One breadth-first search serves all classes, and skips every pair that
 * follows from earlier ones, as in Hopcroft and Karp's test of automata.
 */
export function findUnmatched(
  { labels }: Kripke,
  automaton: SubsetAutomaton,
  classes: Groups,
  context: Context,
): Difference | undefined {
  const merged = new UnionFind();
  let queue = new Int32Array(0);
  let end = 0;
  const enqueue = (left: number, right: number, origin: number): void => {
    if (!merged.join(left, right)) return;
    queue = withCapacity(queue, end + PAIR_SIZE, context);
    queue[end++] = left;
    queue[end++] = right;
    queue[end++] = origin;
  };
  for (let group = 0; group < classes.count; group++) {
    const [first, ...others] = membersOf(classes, group);
    for (const [i, other] of others.entries()) {
      if (other === first) continue;
      enqueue(automaton.singleton(first), automaton.singleton(other), ~(classes.start[group] + i + 1));
    }
  }
  for (let pair = 0; pair < end; pair += PAIR_SIZE) {
    if (pair % (1024 * PAIR_SIZE) === 0) context.progress({ phase: "Comparing observations", done: pair / PAIR_SIZE });
    const [left, right] = [automaton.next(queue[pair]), automaton.next(queue[pair + 1])];
    if (left.length !== right.length || left.some((label, i) => i % 2 === 0 && label !== right[i])) {
      const common: number[] = [];
      let origin = pair;
      for (; origin >= 0; origin = queue[origin + 2]) common.push(labels[automaton.statesOf(queue[origin])[0]]);
      return difference(classes, ~origin, common.reverse(), labelsIn(left), labelsIn(right));
    }
    for (let i = 0; i < left.length; i += 2) if (left[i] !== END) enqueue(left[i + 1], right[i + 1], pair);
  }
  return undefined;
}

function labelsIn(row: Int32Array): Set<number> {
  return new Set(row.filter((_, i) => i % 2 === 0));
}

/** A change that only one side can show is easier to grasp than its absence, so END is the last choice. */
function difference(
  classes: Groups,
  member: number,
  common: number[],
  first: Set<number>,
  other: Set<number>,
): Difference {
  const classIndex = classes.start.findLastIndex((start) => start <= member);
  const position = member - classes.start[classIndex];
  const onlyFirst = [...first].findLast((label) => !other.has(label));
  const onlyOther = [...other].findLast((label) => !first.has(label));
  const anyOf = (shown: Set<number>): number => [...shown][shown.size - 1];
  if (onlyFirst !== undefined && (onlyFirst !== END || onlyOther === undefined)) {
    return { classIndex, common, next: [onlyFirst, onlyOther ?? anyOf(other)], members: [0, position] };
  }
  return { classIndex, common, next: [onlyOther as number, onlyFirst ?? anyOf(first)], members: [position, 0] };
}
