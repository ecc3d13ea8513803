import { expectedCost, longRunCost } from "../../../core/markov/fixed-delay/expected-costs.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { LimitError } from "../../../core/runtime/errors.ts";
import type { Round } from "./policy-iteration.ts";
import type { DelayRange, Problem } from "./problem.ts";

const LEAST_POINTS = 96;
const POINTS_PER_DECADE = 16;
const MAX_ROUNDS = 1000;
const LEAST_GAIN = 1e-9;
/** Costs that differ by less than this share are equal but for rounding. */
const NOISE = 1e-12;
/** In the logarithm of the delay. */
const NARROWEST = 1e-6;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

type Point = readonly [delay: number, cost: number];

/**
 * Where policy iteration does not apply: each event in turn gets the best delay that a grid and its local minima show.
 * All ranges are bounded. The last round is the best, but nothing proves it optimal.
 */
export function searchDelays(problem: Problem, context: Context): Round[] {
  const { clocks, costs, tuned, isLongRun } = problem;
  let limit: unknown;
  const costOf = (delays: Float64Array): number => {
    try {
      return (isLongRun ? longRunCost : expectedCost)(clocks, delays, costs, context);
    } catch (error) {
      // A delay so poor that doubles cannot hold its cost is no candidate.
      if (!(error instanceof LimitError && error.limit === "size")) throw error;
      limit = error;
      return Number.POSITIVE_INFINITY;
    }
  };
  const rounds = [{ delays: problem.delays, cost: costOf(problem.delays) }];
  while (rounds.length <= MAX_ROUNDS) {
    const before = rounds[rounds.length - 1];
    let [delays, { cost }] = [before.delays, before];
    for (const range of tuned) {
      const { event } = range;
      const [delay, least] = bestPoint(range, (delay) => costOf(delays.with(event, delay)), [delays[event], cost]);
      [delays, cost] = [delays.with(event, delay), least];
    }
    if (!Number.isFinite(cost)) throw limit;
    rounds.push({ delays, cost });
    if (tuned.length < 2 || before.cost - cost <= LEAST_GAIN * cost) break;
  }
  return rounds;
}

/** In a tie within rounding, the upper bound wins, and then the lower. */
function bestPoint({ low, high }: DelayRange, costAt: (delay: number) => number, present: Point): Point {
  const span = Math.log(high) - Math.log(low);
  const last = span === 0 ? 0 : Math.max(LEAST_POINTS, Math.ceil((POINTS_PER_DECADE * span) / Math.LN10));
  const grid = Array.from({ length: last + 1 }, (_, i): Point => {
    const delay = i === last ? high : i === 0 ? low : Math.exp(Math.log(low) + (span * i) / last);
    return [delay, costAt(delay)];
  });
  const beats = (one: Point, other: Point): boolean => one[1] < other[1] * (1 - NOISE);
  const minima = grid.flatMap((point, i) => {
    const [left, right] = [grid[i - 1] ?? point, grid[i + 1] ?? point];
    const isLowest = point[1] <= left[1] && point[1] <= right[1] && (beats(point, left) || beats(point, right));
    return isLowest ? [refine(left[0], right[0], costAt)] : [];
  });
  return [grid[last], grid[0], ...minima, ...grid, present].reduce((best, point) =>
    beats(point, best) ? point : best,
  );
}

/** Golden section, over the logarithm of the delay. */
function refine(low: number, high: number, costAt: (delay: number) => number): Point {
  const at = (x: number): Point => [Math.exp(x), costAt(Math.exp(x))];
  let [start, end] = [Math.log(low), Math.log(high)];
  let [left, right] = [at(end - GOLDEN * (end - start)), at(start + GOLDEN * (end - start))];
  while (end - start > NARROWEST) {
    if (left[1] < right[1]) {
      end = Math.log(right[0]);
      [left, right] = [at(end - GOLDEN * (end - start)), left];
    } else {
      start = Math.log(left[0]);
      [left, right] = [right, at(start + GOLDEN * (end - start))];
    }
  }
  return left[1] < right[1] ? left : right;
}
