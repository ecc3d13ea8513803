import type { Interval } from "../../../core/numeric/tally.ts";
import type { Condition, Rewards } from "../model.ts";

/** When a path must reach its goal. In a `dtmc` both ends are whole and belong to it. */
export interface TimeBound {
  readonly low: number;
  readonly high: number;
  readonly isLowOpen?: boolean;
  readonly isHighOpen?: boolean;
}

/** What a state is worth: 1 where `states` holds, or else its cost rate. Without `rewards` that is 1. */
export interface Worth {
  readonly states?: Condition;
  readonly rewards?: Rewards;
}

/** One number about the runs from a state. Measures and the operators of properties all come down to these. */
export type Question =
  | { readonly kind: "next"; readonly goal: Condition }
  | Until
  | { readonly kind: "cost-to"; readonly goal: Condition; readonly rewards?: Rewards }
  // The time may be infinite.
  | { readonly kind: "cost-until"; readonly time: number; readonly rewards?: Rewards }
  | ({ readonly kind: "instant"; readonly time: number } & Worth)
  | ({ readonly kind: "long-run" } & Worth);

/** The chance of `stay U goal`, or of its negation, which keeps its digits where `1 - p` would not. */
export interface Until {
  readonly kind: "until";
  readonly stay: Condition;
  readonly goal: Condition;
  readonly bound: TimeBound;
  readonly isNegated: boolean;
}

export interface Reply {
  /** By initial state. */
  readonly values: ArrayLike<number>;
  /** Of a simulation. */
  readonly interval?: Interval;
}

export interface Oracle {
  atStart(question: Question): Reply;
}

export const EVER: TimeBound = { low: 0, high: Number.POSITIVE_INFINITY };

export function isProbability(question: Question): boolean {
  return question.kind === "next" || question.kind === "until" || ("states" in question && !!question.states);
}

/** The time that the answer depends on, if there is one. */
export function horizonOf(question: Question): number | undefined {
  const { low, high } = question.kind === "until" ? question.bound : EVER;
  const time = "time" in question ? question.time : Number.isFinite(high) || low === 0 ? high : low;
  return Number.isFinite(time) ? time : undefined;
}

/** The least and the greatest of the values, and their common one if they agree within the solvers' accuracy. */
export function spanOf(values: ArrayLike<number>): { value?: number; min: number; max: number } {
  let [min, max] = [values[0], values[0]];
  for (let i = 1; i < values.length; i++) [min, max] = [Math.min(min, values[i]), Math.max(max, values[i])];
  const agrees = Object.is(min, max) || max - min <= Math.max(1e-18, 5e-7 * Math.min(Math.abs(min), Math.abs(max)));
  return agrees ? { value: values[0], min, max } : { min, max };
}
