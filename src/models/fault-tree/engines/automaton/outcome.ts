import type { Extremes } from "../../../../core/markov/model/automaton.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Request } from "../../query/plan.ts";
import type { Outcome } from "../solver.ts";

const RELATIVE_ACCURACY = 1e-6;
/** Of a measure at a time, in a tree with choices. */
const ABSOLUTE_ACCURACY = 1e-5;

/** Ends that are further apart than this have no value between them, however small they are. */
const WIDEST_SPREAD = 0.01;

export function exactly(value: number): Extremes {
  return { min: value, max: value };
}

export function agree({ min, max }: Extremes, absolute = 0): boolean {
  return Object.is(min, max) || max - min <= Math.max(absolute, RELATIVE_ACCURACY * Math.abs(min));
}

/** The entry for a range over the choices. It has a value if they do not matter. */
export function rangeOutcome({ time }: Request, range: Extremes): Outcome {
  const min = Math.min(range.min, range.max);
  const max = Math.max(range.min, range.max);
  const absolute = time === undefined ? 0 : Math.min(ABSOLUTE_ACCURACY, WIDEST_SPREAD * Math.abs(min));
  if (!agree({ min, max }, absolute)) return { min, max };
  return { value: min === max ? min : (min + max) / 2, min, max };
}

/** The entry for a measure that has no range. */
export function soleOutcome(request: Request, range: Extremes): Outcome {
  const { value } = rangeOutcome(request, range);
  if (value === undefined) throw nondeterministic(request);
  return { value, min: value, max: value };
}

export function nondeterministic({ measure }: Request): InputError {
  return new InputError({
    code: "nondeterministic",
    message:
      `${measure} is not defined here: the tree is nondeterministic, and the order of a race changes the result; ` +
      "ask for unreliability, failure-probability or mttf, which have a min and a max",
  });
}
