import { toNumber } from "../../../../core/algebra/rational.ts";
import { poissonWindow } from "../../../../core/numeric/poisson-series.ts";
import type { Visit } from "../../semantics/maintenance/net.ts";
import { Schedule } from "../../semantics/maintenance/schedule.ts";

/** A number, and how far truncation may have moved it. */
export interface Figure {
  readonly value: number;
  readonly error: number;
}

export function exactly(value: number): Figure {
  return { value, error: 0 };
}

/** Expected sums over a mission or, in the long run, for each unit of time. `work` is its cost. */
export type Totals = Readonly<Record<"downtime" | "failures" | "work", Figure>>;

/** What the measures of being down are made of. */
export interface Availability {
  downAt(time: number): Figure;
  /** The times are in rising order. */
  totalsUntil(times: readonly number[]): Totals[];
  longRun(): Totals;
}

/** What the measures of the first time down are made of. */
export interface Passage {
  /** The time may be infinite. */
  reachedBy(time: number): readonly [yes: Figure, no: Figure];
  meanTime(): Figure;
  /** Undefined where this method cannot tell. */
  variance(): Figure | undefined;
}

export type Erlang = NonNullable<Visit["erlang"]>;

/** Of random visits: how many are expected by a time, and their rate at that time. */
export function renewalsBy({ phases, rate }: Erlang, time: number): { count: number; density: number } {
  const steps = rate * time;
  if (phases === 1 || steps * (1 - Math.cos((2 * Math.PI) / phases)) > 40) {
    return { count: (steps - (phases - 1) / 2) / phases, density: rate / phases };
  }
  const { first, weights } = poissonWindow(steps, 1e-40);
  let [count, density] = [0, 0];
  for (let i = 0; i < weights.length; i++) {
    count += weights[i] * Math.floor((first + i) / phases);
    if ((first + i + 1) % phases === 0) density += rate * weights[i];
  }
  return { count, density };
}

export function meanInterval({ fixed, erlang }: Visit): number {
  return fixed ? toNumber(fixed.period) : (erlang as Erlang).phases / (erlang as Erlang).rate;
}

/** The expected number before a time or, without one, for each unit of time. */
export function visitsBefore(visit: Visit, time?: number): number {
  if (time === undefined) return 1 / meanInterval(visit);
  return visit.erlang ? renewalsBy(visit.erlang, time).count : new Schedule([visit]).lastBefore(time);
}
