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
  const sorted = lengths.toSorted();
  // A start that can show n positions is ruled out at position n. The run's own start never is.
  const indexes = [0, ...new Set(sorted)].slice(0, -1);
  const secrets = secretVariables(space.system.model).flatMap((variable) => {
    context.checkpoint();
    const history = historyOf(variable, space, states, lengths, indexes);
    return history[0].of > 1 ? [history] : [];
  });
  let ruledOut = 0;
  return indexes.map((index, i) => {
    while (sorted[ruledOut] <= index) ruledOut++;
    return { index, left: states.length - ruledOut, of: states.length, secrets: secrets.map((history) => history[i]) };
  });
}

function historyOf(
  { name, field }: Variable,
  { words, system }: StateSpace,
  states: Int32Array,
  lengths: Int32Array,
  indexes: readonly number[],
): SecretKnowledge[] {
  const longest = new Map<number, number>();
  for (let i = 0; i < states.length; i++) {
    const value = field.get(words, states[i] * system.width);
    if (lengths[i] > (longest.get(value) ?? 0)) longest.set(value, lengths[i]);
  }
  const possible = [...longest].sort((a, b) => b[1] - a[1]);
  return indexes.map((index) => {
    while (possible[possible.length - 1][1] <= index) possible.pop();
    const values = possible.length <= MOST_LISTED && possible.map(([value]) => value).sort((a, b) => a - b);
    return { name, left: possible.length, of: longest.size, ...(values && { values }) };
  });
}
