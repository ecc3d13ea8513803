import type { Context } from "../../../core/runtime/context.ts";
import type { Knowledge, SecretKnowledge } from "../knowledge.ts";
import type { StateSpace } from "../machine/state-space.ts";
import { secretVariables, type Variable } from "../model.ts";

const MOST_LISTED = 16;

/**
 * What is known at the start and at each position that rules something out. `states` are the initial states of one
 * class, and `lengths` says for each how many positions of the observation it can show.
 */
export function narrowDown(space: StateSpace, states: Int32Array, lengths: Int32Array, context: Context): Knowledge[] {
  // A start that can show n positions is ruled out at position n. The run's own start never is.
  const indexes = [0, ...new Set(lengths)].sort((a, b) => a - b).slice(0, -1);
  const secrets = secretVariables(space.system.model).flatMap((variable) => {
    context.checkpoint();
    const history = historyOf(variable, space, states, lengths, indexes);
    return history[0].of > 1 ? [history] : [];
  });
  return countAbove(lengths, indexes).map((left, i) => ({
    index: indexes[i],
    left,
    of: states.length,
    secrets: secrets.map((history) => history[i]),
  }));
}

function historyOf(
  { name, field }: Variable,
  { words, system }: StateSpace,
  states: Int32Array,
  lengths: Int32Array,
  indexes: readonly number[],
): SecretKnowledge[] {
  const valueAt = (i: number): number => field.get(words, states[i] * system.width);
  // A program starts with every value of a secret's range. A structure has few starts, in a range of any size.
  const isDense = field.high - field.low < states.length;
  const sparse = isDense ? [] : [...new Set(Array.from(states, (_, i) => valueAt(i)))].sort((a, b) => a - b);
  const slots = new Map(sparse.map((value, slot) => [value, slot]));
  /** By value: the most that a start with it can show, or 0 if none has it. */
  const longest = new Int32Array(isDense ? field.high - field.low + 1 : sparse.length);
  for (let i = 0; i < states.length; i++) {
    const slot = isDense ? valueAt(i) - field.low : (slots.get(valueAt(i)) as number);
    longest[slot] = Math.max(longest[slot], lengths[i]);
  }
  const counts = countAbove(longest, indexes);
  let listed: number[] | undefined;
  return indexes.map((index, i) => {
    if (counts[i] <= MOST_LISTED)
      listed = (listed ?? Array.from(longest.keys())).filter((slot) => longest[slot] > index);
    const values = listed?.map((slot) => (isDense ? field.low + slot : sparse[slot]));
    return { name, left: counts[i], of: counts[0], ...(values && { values }) };
  });
}

/** For each of the rising indexes, how many lengths are greater. */
function countAbove(lengths: Int32Array, indexes: readonly number[]): number[] {
  const top = indexes[indexes.length - 1] + 1;
  const atLeast = new Int32Array(top + 1);
  for (let i = 0; i < lengths.length; i++) atLeast[Math.min(lengths[i], top)]++;
  for (let length = top - 1; length > 0; length--) atLeast[length] += atLeast[length + 1];
  return indexes.map((index) => atLeast[index + 1]);
}
