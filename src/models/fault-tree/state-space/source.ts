import type { Context } from "../../../core/context.ts";

/** Which end of what is unsettled to take: of the choices, and of the states that are not explored yet. */
export interface Side {
  readonly choices: "min" | "max";
  readonly unexplored: "min" | "max";
}

/** Something independent of all else that the static layer reads: the outputs of a part, an event, or a coin. */
export interface Source {
  /** The ways in which its outputs can be failed (1) or not (0). */
  readonly patterns: readonly ArrayLike<number>[];
  /** The probability of each pattern at each time, which may be infinite. */
  distributions(times: readonly number[], side: Side, context: Context): Float64Array[];
  /** Its fastest rate of change, and the longest time that it can be expected to go on changing. */
  pace(context: Context): { fastest: number; longest: number };
}

export const UP_OR_DOWN: readonly (readonly number[])[] = [[0], [1]];

export function coinSource(probability: number): Source {
  const distribution = Float64Array.of(1 - probability, probability);
  return {
    patterns: UP_OR_DOWN,
    distributions: (times) => times.map(() => distribution),
    pace: () => ({ fastest: 0, longest: 0 }),
  };
}

/** The rate is positive. */
export function exponentialSource(rate: number): Source {
  return {
    patterns: UP_OR_DOWN,
    distributions: (times) => times.map((time) => Float64Array.of(Math.exp(-rate * time), -Math.expm1(-rate * time))),
    pace: () => ({ fastest: rate, longest: 1 / rate }),
  };
}
