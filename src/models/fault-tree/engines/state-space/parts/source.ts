import type { Context } from "../../../../../core/runtime/context.ts";
import type { Curve, Pace } from "../../../semantics/aging.ts";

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
  /** If given, an error that is small beside this does not count. */
  readonly floor?: number;
  readonly key: string;
}

export function batchOf(times: readonly number[], keepsTails = false, floor?: number): Times {
  return { values: times, keepsTails, floor, key: `${keepsTails} ${times.join()}` };
}

/** Something independent of all else that the static layer reads: the outputs of a part, an event, or a coin. */
export interface Source {
  /** The ways in which its outputs can be failed (1) or not (0). */
  readonly patterns: readonly ArrayLike<number>[];
  /** The probability of each pattern at the first time, then at the second, and so on. */
  distributions(times: Times, side: Side, context: Context): Float64Array;
  pace(context: Context): Pace;
  /** If it is one. */
  readonly curve?: Curve;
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

/** The floors at which curves are solved. A lower one takes more work. */
const FLOORS = [1e-4, 1e-8, 1e-16, 1e-32, 1e-64, 1e-128, 1e-256];
export const [HIGHEST_FLOOR] = FLOORS;

export function floorBelow(probability: number): number {
  return FLOORS.find((floor) => floor <= probability) ?? FLOORS[FLOORS.length - 1];
}

/** The curve at a time, at ever lower floors until they leave the result its digits. */
function closely(curve: Curve, time: number, keepsTails: boolean): readonly [number, number] {
  const keepsUp = keepsTails || time === Number.POSITIVE_INFINITY;
  for (let floor = HIGHEST_FLOOR; ; ) {
    const split = curve.at(time, floor);
    const least = Math.min(split[0], keepsUp ? split[1] : 1);
    const next = floorBelow(least > 0 || time === Number.POSITIVE_INFINITY ? 10 * least : floor / 2);
    // Far below the lowest floor there is only noise, which must not pass for a chance to fail or to survive.
    const isNoise = (chance: number): boolean => time > 0 && chance < 1e-6 * floor;
    if (next >= floor || time === 0)
      return [isNoise(split[0]) ? 0 : split[0], isNoise(split[1]) && keepsUp ? 0 : split[1]];
    floor = next;
  }
}

export function curveSource(curve: Curve): Source {
  function distributions({ values, keepsTails, floor }: Times): Float64Array {
    const sides = new Float64Array(2 * values.length);
    for (let i = 0; i < values.length; i++) {
      [sides[2 * i + 1], sides[2 * i]] = floor ? curve.at(values[i], floor) : closely(curve, values[i], keepsTails);
    }
    return sides;
  }
  return { patterns: UP_OR_DOWN, distributions, pace: () => curve.pace(), curve };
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
