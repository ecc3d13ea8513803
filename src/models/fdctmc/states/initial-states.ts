import { formatCount } from "../../../core/format.ts";
import { type Context, sparseCheckpoint } from "../../../core/runtime/context.ts";
import { LimitError } from "../../../core/runtime/errors.ts";
import type { Model } from "../model.ts";
import { NO_VARIABLE, opaqueTerm, type Term, Valuation } from "../terms/term.ts";
import { Successors } from "./successors.ts";

const MAX_TRIES = 30_000_000;

/** The values in each initial state, least first. The array is reused. */
export function* initialStates(
  { start, variables }: Pick<Model, "start" | "variables">,
  context?: Context,
): Generator<Int32Array> {
  const state = new Valuation(variables.map(({ initial }) => initial));
  if (!start) return yield state.values;
  const { values } = state;
  const checkpoint = sparseCheckpoint(context);
  // A conjunct on one variable is tried as soon as that has a value, and one that fixes it leaves nothing else to try.
  const tests = variables.map((_, i) => start.filter(({ reads }) => reads === i));
  const joint = start.filter(({ reads }) => reads <= NO_VARIABLE);
  const ranges = variables.map(({ low, high }, i) => {
    const { value } = start.find(({ needs }) => needs?.variable === i)?.needs ?? {};
    return value === undefined ? [low, high] : [Math.max(low, Math.ceil(value)), Math.min(high, Math.floor(value))];
  });
  const holds = (term: Term): boolean => term.evaluate(state) !== 0;
  let tries = 0;
  function* extend(variable: number): Generator<Int32Array> {
    if (variable === values.length) {
      if (joint.every(holds)) yield values;
      return;
    }
    for (let value = ranges[variable][0]; value <= ranges[variable][1]; value++) {
      checkpoint();
      if (++tries > MAX_TRIES) {
        const cause = `init…endinit leaves more than ${formatCount(MAX_TRIES)} values to try`;
        throw new LimitError("size", `state limit: ${cause}; narrow the ranges, or fix variables as in x=0 & …`);
      }
      values[variable] = value;
      state.version++;
      if (tests[variable].every(holds)) yield* extend(variable + 1);
    }
  }
  yield* extend(0);
}

/** `"init"` and `"deadlock"`. */
export function builtInLabels(model: Model): Map<string, Term> {
  const { start, variables } = model;
  const isInitial = (state: Valuation): boolean =>
    start?.every((term) => term.evaluate(state)) ?? variables.every(({ initial }, i) => state.values[i] === initial);
  let successors: Successors | undefined;
  const movesOf = (state: Valuation): number => {
    if (state.moves >= 0) return state.moves;
    let count = 0;
    successors ??= new Successors(model);
    successors.forEach(state, () => count++);
    return count;
  };
  return new Map([
    ["init", opaqueTerm("bool", (state) => +isInitial(state))],
    ["deadlock", opaqueTerm("bool", (state) => +(movesOf(state) === 0))],
  ]);
}
