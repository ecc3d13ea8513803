import { add, divide, gcd, multiply, type Rational, rational, toNumber } from "../../../../core/algebra/rational.ts";
import { formatCount } from "../../../../core/format.ts";
import { LimitError } from "../../../../core/runtime/errors.ts";
import type { Visit } from "./net.ts";

/** The most visits in a common period that counts as short. */
const MAX_CYCLE = 20_000;
const MAX_INSTANTS = 2_000_000;

interface Instant {
  /** The visits that are due, by their place in the list. Equal sets are one array. */
  readonly due: readonly number[];
  /** Which visit of the first of them it is, from 0. */
  readonly turn: number;
}

export interface Cycle {
  readonly length: number;
  /** The instants in (0, length]. */
  readonly count: number;
}

/** The time of each turn of a visit, as the double nearest to the exact one. So what coincides is equal. */
function clockOf({ first, period }: NonNullable<Visit["fixed"]>): (turn: number) => number {
  const scale = Number(first.denominator * period.denominator);
  const [start, step] = [first.numerator * period.denominator, period.numerator * first.denominator].map(Number);
  return (turn) => {
    const ticks = start + turn * step;
    if (Math.max(ticks, scale) <= Number.MAX_SAFE_INTEGER) return ticks / scale;
    return toNumber(add(first, multiply(period, rational(BigInt(turn)))));
  };
}

/** The least common multiple of the periods, with the turns of each in it, unless that is long. */
export function commonPeriod(periods: readonly Rational[]): { length: Rational; turns: number[] } | undefined {
  let length = periods[0];
  for (const { numerator, denominator } of periods) {
    length = rational(
      (length.numerator * numerator) / gcd(length.numerator, numerator),
      gcd(length.denominator, denominator),
    );
    if (toNumber(divide(length, periods[0])) > MAX_CYCLE) return undefined;
  }
  const turns = periods.map((period) => toNumber(divide(length, period)));
  return [...new Set(turns)].reduce((sum, count) => sum + count) > MAX_CYCLE ? undefined : { length, turns };
}

/** The instants at which visits with a fixed period are due, counted from 1. Instant 0 is time 0. */
export class Schedule {
  readonly isEmpty: boolean;
  /** Absent if there are no visits, or their periods have no short common multiple. */
  readonly cycle?: Cycle;
  /** All sets of visits that are due together, among the instants looked at so far and in the whole cycle. */
  readonly sets = new Map<string, readonly number[]>();
  private readonly clocks = new Map<number, (turn: number) => number>();
  private readonly turnsInCycle = new Map<number, number>();
  private readonly nextTurn: number[];
  private readonly instants: Instant[] = [];

  constructor(visits: readonly Visit[]) {
    const fixed = visits.flatMap(({ fixed }, place) => (fixed ? [{ ...fixed, place }] : []));
    for (const one of fixed) this.clocks.set(one.place, clockOf(one));
    this.isEmpty = fixed.length === 0;
    this.nextTurn = visits.map(() => 0);
    const common = this.isEmpty ? undefined : commonPeriod(fixed.map(({ period }) => period));
    if (!common) return;
    for (const [i, { place }] of fixed.entries()) this.turnsInCycle.set(place, common.turns[i]);
    while (fixed.some(({ place }, i) => this.nextTurn[place] < common.turns[i])) this.extend();
    this.cycle = { length: toNumber(common.length), count: this.instants.length };
  }

  timeOf(instant: number): number {
    if (instant === 0) return 0;
    if (this.isEmpty) return Number.POSITIVE_INFINITY;
    const { due, turn } = this.at(instant);
    const rounds = this.cycle ? Math.floor((instant - 1) / this.cycle.count) : 0;
    return this.clocks.get(due[0])?.(turn + rounds * (this.turnsInCycle.get(due[0]) ?? 0)) as number;
  }

  dueAt(instant: number): readonly number[] {
    return this.at(instant).due;
  }

  /** The last instant before a time, or up to and including it. */
  lastBefore(time: number, isIncluded = false): number {
    const isPast = (instant: number): boolean =>
      isIncluded ? this.timeOf(instant) <= time : this.timeOf(instant) < time;
    let [low, high] = [0, 1];
    while (isPast(high)) [low, high] = [high, 2 * high];
    if (high > Number.MAX_SAFE_INTEGER) throw visitLimit(Number.MAX_SAFE_INTEGER);
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (isPast(middle)) low = middle;
      else high = middle;
    }
    return low;
  }

  private at(instant: number): Instant {
    if (this.cycle) return this.instants[(instant - 1) % this.cycle.count];
    if (instant > MAX_INSTANTS) throw visitLimit(MAX_INSTANTS);
    while (this.instants.length < instant) this.extend();
    return this.instants[instant - 1];
  }

  private extend(): void {
    let [earliest, due] = [Number.POSITIVE_INFINITY, [] as number[]];
    for (const [place, clock] of this.clocks) {
      const time = clock(this.nextTurn[place]);
      if (time < earliest) [earliest, due] = [time, []];
      if (time === earliest) due.push(place);
    }
    const known = this.sets.get(due.join()) ?? due;
    this.sets.set(due.join(), known);
    this.instants.push({ due: known, turn: this.nextTurn[due[0]] });
    for (const place of due) this.nextTurn[place]++;
  }
}

export function visitLimit(most: number): LimitError {
  return new LimitError(
    "size",
    `visit limit: more than ${formatCount(most)} visits would have to be followed one by one; try a shorter time, or rounder periods`,
  );
}
