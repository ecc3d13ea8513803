// The plots of a maintained tree: the sawtooth over time, and cost against an interval.
import { BoundedCache } from "../../../core/collections/bounded-cache.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { analyzeTree } from "../engines/analyze.ts";
import { findOptimum } from "../engines/optimum.ts";
import { numberOf } from "../engines/search.ts";
import { isVisit } from "../model/traits.ts";
import type { FaultTree, Value } from "../model/tree.ts";
import { product, quotient } from "../model/values/arithmetic.ts";
import { parseValue } from "../model/values/index.ts";
import type { CostParts, FaultTreeQuery, FaultTreeResult } from "../query/query.ts";
import { compileMaintenance } from "../semantics/maintenance/net.ts";
import { Schedule } from "../semantics/maintenance/schedule.ts";
import { sweepValues } from "./sweep.ts";

const MOST_TEETH = 400;
/** At least, as the foot of a tooth comes only once the repairs have ended. */
const TOOTH_POINTS = 4;
/** About as many points as a curve gets, besides the peak and the foot of each tooth. */
const POINTS = 240;
const INTERVAL_STEPS = 24;
/** At each point, where only simulation can tell. */
const RUNS = 5000;

export interface Sawtooth {
  /** Rising. A visit has a point at its time, which is the peak, and one just after, which is the foot. */
  readonly times: readonly number[];
  readonly values: readonly number[];
  /** Over all of [0, end]. */
  readonly mean: number;
  /** It was simulated, or lies between bounds. */
  readonly isEstimate: boolean;
  /** With too many visits only some teeth are taken: then draw these and not `values`. */
  readonly envelope?: readonly { readonly time: number; readonly low: number; readonly high: number }[];
}

function isInexact({ interval, bounds }: FaultTreeResult): boolean {
  return (interval ?? bounds) !== undefined;
}

/** The unavailability from 0 to `end`. */
export function sawtoothOf(
  tree: FaultTree,
  query: FaultTreeQuery,
  end: number,
  context: Context,
  mostTeeth = MOST_TEETH,
): Sawtooth {
  const schedule = new Schedule(compileMaintenance(tree, query.constants).visits);
  const count = schedule.lastBefore(end);
  const isThinned = count > mostTeeth;
  // A whole common period side by side, as its teeth may differ.
  const run = isThinned ? Math.min(schedule.cycle?.count ?? 8, MOST_TEETH / 10) : 1;
  const groups = isThinned ? Math.min(40, Math.floor(MOST_TEETH / run)) : count;
  const teeth = Array.from({ length: groups }, (_, group) => {
    const first = isThinned ? 1 + Math.floor((group * (count - run)) / (groups - 1)) : group + 1;
    return Array.from({ length: run }, (_, i) => first + i);
  });
  const inner = Math.max(TOOTH_POINTS, isThinned ? 0 : Math.ceil(POINTS / (count + 1)));
  const pointsOf = (instant: number): number[] => {
    const [start, stop] = [schedule.timeOf(instant), Math.min(end, schedule.timeOf(instant + 1))];
    // Closer at first, where repairs end.
    const within = Array.from({ length: inner - 1 }, (_, i) => start + (stop - start) * ((i + 1) / inner) ** 2);
    return [start, ...(instant > 0 ? [start + (stop - start) * 1e-6] : []), ...within];
  };
  const times = [...new Set([...[0, ...teeth.flat()].flatMap(pointsOf), end])];
  const ask = (change: FaultTreeQuery): readonly FaultTreeResult[] =>
    analyzeTree(tree, { runs: RUNS, ...query, requirements: [], ...change }, { ...context, partial: () => {} }).results;
  const results = ask({ measures: ["unavailability"], times });
  const [values, isEstimate] = [results.map(numberOf), results.some(isInexact)];
  const [mean] = ask({ measures: ["mean-unavailability"], times: [end] }).map(numberOf);
  if (!isThinned) return { times, values, mean, isEstimate };
  const valueAt = new Map(times.map((time, i) => [time, values[i]]));
  const envelope = teeth.map((group) => {
    const seen = group.flatMap(pointsOf).map((time) => valueAt.get(time) as number);
    return { time: schedule.timeOf(group[0]), low: Math.min(...seen), high: Math.max(...seen) };
  });
  return { times, values, mean, isEstimate, envelope };
}

export interface IntervalQuestion {
  /** The visits with a fixed period that all get the interval, or a parameter that stands in periods. */
  readonly of: { readonly visits: readonly string[] } | { readonly parameter: string };
  readonly range: readonly [low: number, high: number];
  /** The best intervals are rounded to so many digits, and their numbers are those of the rounded interval. */
  readonly digits?: number;
}

export interface IntervalPoint {
  readonly interval: number;
  readonly cost: number;
  /** Absent where the cost has only bounds. */
  readonly parts?: CostParts;
  readonly meanUnavailability: number;
  readonly failureFrequency: number;
  readonly isEstimate: boolean;
  /** Absent without requirements. */
  readonly met?: boolean;
}

export interface IntervalStudy {
  readonly points: readonly IntervalPoint[];
  /** Of the intervals that meet the requirements. Absent if none does, or nothing costs anything. */
  readonly cheapest?: IntervalPoint;
  /** Present if there are requirements, and an interval meets them. */
  readonly longest?: IntervalPoint;
}

/**
 * Cost, in its parts, against an interval. The query gives the prices, the requirements, and one mission time or none.
 * `context.partial` gets the points before the optima are searched for.
 */
export function studyInterval(
  written: FaultTree,
  asked: FaultTreeQuery,
  { of, range, digits }: IntervalQuestion,
  context: Context,
): IntervalStudy {
  const { tree, parameter } = "parameter" in of ? { tree: written, ...of } : withOpenPeriod(written, of.visits);
  const constants = Object.fromEntries(Object.entries(asked.constants ?? {}).filter(([name]) => name !== parameter));
  const query = { runs: RUNS, ...asked, constants, times: asked.times?.slice(0, 1) };
  const [quiet, cache] = [{ ...context, partial: () => {} }, new BoundedCache()];
  function pointAt(interval: number): IntervalPoint {
    const measures = ["cost", "mean-unavailability", "failure-frequency"] as const;
    const { results } = analyzeTree(
      tree,
      { ...query, measures, constants: { ...constants, [parameter]: interval } },
      quiet,
      cache,
    );
    const [cost, meanUnavailability, failureFrequency] = results.map(numberOf);
    const met = query.requirements?.length ? results.every((result) => result.met !== false) : undefined;
    return {
      interval,
      cost,
      parts: results[0].parts,
      meanUnavailability,
      failureFrequency,
      isEstimate: results.some(isInexact),
      met,
    };
  }
  // Round intervals have short common multiples with other periods.
  const intervals = sweepValues(range[0], range[1], INTERVAL_STEPS).map((interval) =>
    Number(interval.toPrecision(range[1] > 4 * range[0] ? 2 : 3)),
  );
  const points = [...new Set(intervals)].map(pointAt);
  context.partial({ points });
  function best(aim: { minimize: "cost" } | { longest: string }): IntervalPoint | undefined {
    const [{ point, met }] = findOptimum(tree, { ...query, ...aim, ranges: { [parameter]: range } }, quiet).results;
    if (met === false) return undefined;
    // A requirement may end, and the cost of a mission jumps by a visit, just beside the optimum: so both sides are tried.
    const candidates = (digits ? roundings(point[parameter], digits) : [])
      .map(pointAt)
      .filter(({ met }) => met !== false);
    candidates.sort((a, b) => ("minimize" in aim ? a.cost - b.cost : b.interval - a.interval));
    return candidates.at(0) ?? pointAt(point[parameter]);
  }
  return {
    points,
    cheapest: points.some(({ cost }) => cost > 0) ? best({ minimize: "cost" }) : undefined,
    longest: query.requirements?.length ? best({ longest: parameter }) : undefined,
  };
}

/** Down and up. */
function roundings(value: number, digits: number): number[] {
  const nearest = Number(value.toPrecision(digits));
  const step = 10 ** (Math.floor(Math.log10(value)) - digits + 1);
  return [...new Set([nearest, Number((nearest + Math.sign(value - nearest) * step).toPrecision(digits))])];
}

/** The visits get a new parameter for their period. A first visit keeps its share of the period, so that tests stay staggered. */
function withOpenPeriod(tree: FaultTree, visits: readonly string[]): { tree: FaultTree; parameter: string } {
  let parameter = "interval";
  while (tree.parameters.includes(parameter)) parameter += "_";
  const open = parseValue(parameter);
  const lacking = visits.find((name) => !tree.elements.some((one) => one.name === name && isVisit(one) && !one.erlang));
  if (lacking !== undefined) throw new InputError(`"${lacking}" is no visit with a fixed period`);
  const elements = tree.elements.map((one) => {
    if (!isVisit(one) || !visits.includes(one.name)) return one;
    const first = one.first && product(open, quotient(one.first, (one.period ?? one.renewal) as Value));
    return { ...one, first, ...(one.kind === "insp" ? { period: open } : { renewal: open }) };
  });
  return { tree: { ...tree, elements, parameters: [...tree.parameters, parameter] }, parameter };
}
