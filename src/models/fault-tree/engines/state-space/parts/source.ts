import type { Context } from "../../../../../core/runtime/context.ts";

/** Which end of what is unsettled to take: of the choices, and of the states that are not explored yet. */
export interface Side {
  readonly choices: "min" | "max";
  readonly unexplored: "min" | "max";
}

/** Times, which may be infinite, and a key by which a source can remember them. */
export interface Times {
  readonly values: readonly number[];
  /** Whether probabilities that have all but died away must keep their digits, which takes more work. */
  readonly keepsTails: boolean;
  readonly key: string;
}

export function batchOf(times: readonly number[], keepsTails = false): Times {
  return { values: times, keepsTails, key: `${keepsTails} ${times.join()}` };
}

/** Something independent of all else that the static layer reads: the outputs of a part, an event, or a coin. */
export interface Source {
  /** The ways in which its outputs can be failed (1) or not (0). */
  readonly patterns: readonly ArrayLike<number>[];
  /** The probability of each pattern at the first time, then at the second, and so on. */
  distributions(times: Times, side: Side, context: Context): Float64Array;
  pace(context: Context): Pace;
}

/** The fastest rate of change, and the longest time that change can be expected to go on. */
export interface Pace {
  readonly fastest: number;
  readonly longest: number;
}

const UP_OR_DOWN: readonly (readonly number[])[] = [[0], [1]];

export function coinSource(probability: number): Source {
  return upOrDown(
    () => 1 - probability,
    () => probability,
    { fastest: 0, longest: 0 },
  );
}

/** The rate is positive. */
export function exponentialSource(rate: number): Source {
  return upOrDown(
    (time) => Math.exp(-rate * time),
    (time) => -Math.expm1(-rate * time),
    { fastest: rate, longest: 1 / rate },
  );
}

/** The uniform distribution on the possible patterns in which least has failed. With one output, that is one pattern. */
export function mildestOf({ patterns }: Source, distribution: Float64Array): Float64Array {
  const failedIn = patterns.map((pattern) => Array.from(pattern).flatMap((bit, output) => (bit ? output : [])));
  const possible = [...patterns.keys()].filter((pattern) => distribution[pattern] > 0);
  const mildest: number[] = [];
  for (const pattern of possible.sort((a, b) => failedIn[a].length - failedIn[b].length)) {
    const isWorse = mildest.some((other) => failedIn[other].every((output) => patterns[pattern][output]));
    if (!isWorse) mildest.push(pattern);
  }
  const uniform = new Float64Array(patterns.length);
  for (const pattern of mildest) uniform[pattern] = 1 / mildest.length;
  return uniform;
}

function upOrDown(up: (time: number) => number, down: (time: number) => number, pace: Pace): Source {
  function distributions({ values }: Times): Float64Array {
    const sides = new Float64Array(2 * values.length);
    for (let i = 0; i < values.length; i++) {
      sides[2 * i] = up(values[i]);
      sides[2 * i + 1] = down(values[i]);
    }
    return sides;
  }
  return { patterns: UP_OR_DOWN, distributions, pace: () => pace };
}
