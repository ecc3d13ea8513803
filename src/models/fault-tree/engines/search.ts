import type { Box } from "../../../core/algebra/bernstein.ts";
import { BoundedCache } from "../../../core/collections/bounded-cache.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError, LimitError } from "../../../core/runtime/errors.ts";
import { advised } from "../../../core/source/problem.ts";
import type { FaultTree } from "../model/tree.ts";
import type { Measure } from "../query/measures.ts";
import type { FaultTreeAnswer, FaultTreeQuery, FaultTreeResult } from "../query/query.ts";
import { parseRequirement, requirementsOn, satisfies, sayingWhen } from "../query/requirement.ts";
import { analyzeTree } from "./analyze.ts";

const GRID = 12;
const MOST_VALLEYS = 3;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** A point has this many digits or, where periods then have no short common multiple, fewer. */
const DIGITS = [7, 3, 2];
const RUNS = 5000;

export interface SearchProblem {
  readonly names: readonly string[];
  readonly box: Box;
  /** The measure to report, which is also the one to make least or greatest unless `longest` is set. */
  readonly measure: Measure;
  readonly sign: 1 | -1;
  /** A parameter to make as great as the requirements allow. */
  readonly longest?: string;
}

export interface Candidate {
  readonly point: readonly number[];
  readonly result: FaultTreeResult;
  readonly answer: FaultTreeAnswer;
  /** By how much the requirements are missed, relatively. 0 if they are met. */
  readonly miss: number;
  /** Less is better. */
  readonly score: number;
}

function isBetter(a: Candidate, b: Candidate): boolean {
  return a.miss === b.miss ? a.score < b.score : a.miss < b.miss;
}

function better(a: Candidate, b: Candidate): Candidate {
  return isBetter(b, a) ? b : a;
}

/** The best point that a search finds: along each axis a grid, and golden sections in its best valleys. It proves nothing. */
export function searchOptimum(
  tree: FaultTree,
  query: FaultTreeQuery,
  problem: SearchProblem,
  context: Context,
): Candidate {
  const { names, box, measure, sign, longest } = problem;
  const requirements = (query.requirements ?? []).map((text) =>
    sayingWhen(parseRequirement(text), Boolean(query.times?.length)),
  );
  const counts = tree.elements.flatMap((one) =>
    one.role === "link" ? [one.hands] : one.role === "event" ? [one.noticedAfter] : [],
  );
  const isWhole = names.map((name) => counts.some((value) => value?.text === name));
  const [known, cache] = [new Map<string, Candidate>(), new BoundedCache()];

  function candidateAt(point: readonly number[]): Candidate {
    const found = known.get(point.join());
    if (found) return found;
    context.progress({ phase: "Searching", done: known.size });
    const constants = { ...query.constants, ...Object.fromEntries(names.map((name, axis) => [name, point[axis]])) };
    const answer = analyzeTree(
      tree,
      { runs: RUNS, ...query, ...(isExact && { engine: "state-space" }), measures: [measure], constants },
      { ...context, partial: () => {} },
      cache,
    );
    const own = answer.results.filter((result) => result.measure === measure);
    if (own.length > 1)
      throw new InputError(
        advised("needs-question", `${measure} has several values here`, {
          flags: "give one --time, and one --element",
        }),
      );
    const misses = answer.results.flatMap((result) =>
      requirementsOn(result, requirements).flatMap((requirement) => {
        const value = numberOf(result);
        if (result.met !== false && satisfies(value, requirement)) return [];
        return [
          Number.EPSILON +
            (Math.abs(value - requirement.threshold) / (Math.abs(value) + Math.abs(requirement.threshold)) || 1),
        ];
      }),
    );
    const score = longest === undefined ? -sign * numberOf(own[0]) : -point[names.indexOf(longest)];
    const candidate = {
      point,
      result: own[0],
      answer,
      miss: misses.reduce((a, b) => a + b, 0),
      score: Number.isNaN(score) ? Number.POSITIVE_INFINITY : score,
    };
    known.set(point.join(), candidate);
    return candidate;
  }

  const rounded = (point: readonly number[], digits: number): number[] =>
    point.map((at, axis) =>
      Math.min(box[axis][1], Math.max(box[axis][0], isWhole[axis] ? Math.round(at) : Number(at.toPrecision(digits)))),
    );
  // If a round point has an exact value, the others must not be simulated: noise would pass for a gain.
  let isExact = false;
  const middle = candidateAt(
    rounded(
      box.map((_, axis) => along(axis, 0.5)),
      2,
    ),
  );
  isExact =
    (query.engine ?? "auto") === "auto" &&
    !middle.result.interval &&
    tree.elements.some((one) => one.role === "link" && one.kind === "insp");

  function evaluate(point: readonly number[], attempt = 0): Candidate {
    try {
      return candidateAt(rounded(point, DIGITS[attempt]));
    } catch (error) {
      if (!(error instanceof LimitError) || error.limit !== "size" || attempt + 1 === DIGITS.length) throw error;
      return evaluate(point, attempt + 1);
    }
  }

  function along(axis: number, share: number): number {
    const [low, high] = box[axis];
    return low > 0 ? low * (high / low) ** share : low + (high - low) * share;
  }

  function searchLine(axis: number, at: (coordinate: number) => Candidate): Candidate {
    const atShare = (share: number): Candidate => at(along(axis, share));
    const grid = Array.from({ length: GRID + 1 }, (_, step) => atShare(step / GRID));
    const valleys = [...grid.keys()]
      .filter((step) => ![grid[step - 1], grid[step + 1]].some((other) => other && isBetter(other, grid[step])))
      .sort((a, b) => (isBetter(grid[a], grid[b]) ? -1 : 1))
      .slice(0, MOST_VALLEYS);
    // A smooth optimum is flat, and one at a requirement is not.
    const tolerance = requirements.length > 0 ? 1e-8 : 1e-5;
    const bottoms = valleys.map((step) => {
      let [low, high] = [Math.max(0, step - 1) / GRID, Math.min(GRID, step + 1) / GRID];
      let [left, right] = [high - GOLDEN * (high - low), low + GOLDEN * (high - low)];
      let [atLeft, atRight] = [atShare(left), atShare(right)];
      while (high - low > tolerance) {
        if (isBetter(atRight, atLeft)) {
          [low, left, atLeft, right] = [left, right, atRight, left + GOLDEN * (high - left)];
          atRight = atShare(right);
        } else {
          [high, right, atRight, left] = [right, left, atLeft, right - GOLDEN * (right - low)];
          atLeft = atShare(left);
        }
      }
      return [atLeft, atRight].reduce(better, grid[step]);
    });
    return bottoms.reduce(better);
  }

  /** Over a mission, cost drops wherever one visit fewer fits in, so the periods that just fill it are tried too. */
  function withWholeVisits(start: Candidate, axis: number): Candidate {
    const [time = 0] = query.times ?? [];
    const count = Math.round(time / start.point[axis]);
    const periods = Array.from({ length: 13 }, (_, i) => time / (count - 6 + i)).filter(
      (period) => period > 0 && period >= box[axis][0] && period <= box[axis][1],
    );
    const roundedUp = (period: number): number =>
      Number(period.toPrecision(9)) === period ? period : Number((period * (1 + 1e-8)).toPrecision(9));
    return isWhole[axis]
      ? start
      : periods.map((period) => candidateAt(start.point.with(axis, roundedUp(period)))).reduce(better, start);
  }

  let best = middle;
  for (let sweep = 0; sweep < 30; sweep++) {
    const before = best;
    for (const axis of names.keys()) {
      const { point } = best;
      const next = (axis + 1) % names.length;
      // One axis at a time cannot slide along the edge of a requirement, so there the next one follows.
      const isPaired = requirements.length > 0 && names.length > 1;
      if (isPaired && names.length === 2 && axis === 1) break;
      const found = searchLine(axis, (x) =>
        isPaired ? searchLine(next, (y) => evaluate(point.with(axis, x).with(next, y))) : evaluate(point.with(axis, x)),
      );
      best = withWholeVisits(better(best, found), axis);
    }
    const isWholeBox = names.length <= (requirements.length > 0 ? 2 : 1);
    if (isWholeBox || (best.miss === before.miss && !(before.score - best.score > 1e-8 * Math.abs(best.score)))) break;
  }
  return best;
}

export function numberOf({ value, bounds, measure }: FaultTreeResult): number {
  if (value !== undefined) return value;
  if (bounds) return (bounds[0] + bounds[1]) / 2;
  throw new InputError({
    code: "nondeterministic",
    message: `${measure} has no one value to search by, as the tree is nondeterministic`,
  });
}
