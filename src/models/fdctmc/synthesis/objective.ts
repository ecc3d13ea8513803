import { poissonCrossings } from "../../../core/numeric/poisson-roots.ts";
import { firstTerm, liesBeyond, PoissonSeries } from "../../../core/numeric/poisson-series.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { NONE } from "../model.ts";
import type { PeriodSeries } from "./period-series.ts";
import { withEndValues } from "./region-ends.ts";
import type { PlaceValues, RegionValues } from "./region-values.ts";

/** Beyond this many terms, a tighter bound is cheaper than a longer series. */
const TERMS_FOR_TIGHT_BOUND = 10_000;

/** What a policy is worth. */
export interface PolicyValues {
  /** By state: the cost to the target, or for the long-run cost the bias. */
  readonly costs: Float64Array;
  /** The long-run cost per time unit. */
  readonly gain?: number;
}

export interface Candidate {
  readonly delay: number;
  readonly value: number;
  /** How much of `value` may be rounding. */
  readonly noise: number;
}

/**
 * What one period with a given delay gains or loses against the present policy: `f(τ) - x_s` of Korenčiak, Kučera and
 * Řehák's Algorithm 2. Taking `x_s` off each outcome first keeps the digits where most periods end where they began.
 */
export class Objective {
  private readonly series: PeriodSeries;
  private readonly region: RegionValues;
  private readonly context: Context;
  private readonly own: number;
  /** Set for the long-run cost. Terms may then fall for ever, so `rulesOutBeyond` does not hold. */
  readonly gain?: number;
  /** By outcome. */
  private readonly values: Float64Array;
  private readonly places: PlaceValues;
  private floors?: Float64Array;
  private hasTightFloors = false;
  private gains = new PoissonSeries(new Float64Array(0));
  /** The size of what is summed in each gain. */
  private sizes = this.gains;

  constructor(series: PeriodSeries, region: RegionValues, { costs, gain }: PolicyValues, context: Context) {
    [this.series, this.region, this.context] = [series, region, context];
    this.gain = gain;
    this.own = costs[series.state];
    this.values = Float64Array.from(series.ends.next, (state) => (state === NONE ? 0 : costs[state]));
    this.places = {
      ringing: withEndValues(series.firingCosts, series.ends.firings, this.values),
      running: withEndValues(series.costRates, series.ends.exits, this.values),
    };
  }

  /** Makes the other methods right for delays up to this one. */
  cover(delay: number): void {
    const { series, values, own } = this;
    series.cover(delay);
    if (series.length === this.gains.coefficients.length) return;
    this.context.ensureMemory(8 * series.length * (values.length + 4), "the series of a timeout");
    const [gains, sizes] = [series.costs.slice(0, series.length), series.costs.slice(0, series.length)];
    for (let term = 0; this.gain && term < gains.length; term++) {
      gains[term] -= this.gain * series.durations[term];
      sizes[term] += this.gain * series.durations[term];
    }
    for (const [k, value] of values.entries()) {
      if (series.ends.next[k] === series.state) continue;
      for (let term = 0; term < gains.length; term++) {
        const mass = series.masses[term * values.length + k];
        gains[term] += mass * (value - own);
        sizes[term] += mass * (Math.abs(value) + Math.abs(own));
      }
    }
    [this.gains, this.sizes] = [new PoissonSeries(gains), new PoissonSeries(sizes)];
  }

  valueAt(delay: number): number {
    return this.gains.at(this.series.walk.rate * delay);
  }

  candidate(delay: number): Candidate {
    if (delay === Number.POSITIVE_INFINITY) {
      const value = this.region.neverRinging(this.places) - this.own;
      return { delay, value, noise: this.roundingOf(this.own, 0) };
    }
    const mean = this.series.walk.rate * delay;
    return { delay, value: this.valueAt(delay), noise: this.roundingOf(this.sizes.at(mean), mean) };
  }

  /** The delays at which the slope turns from falling to rising. */
  minima(low: number, high: number): number[] {
    const { rate } = this.series.walk;
    const [gains, sizes] = [this.gains.coefficients, this.sizes.coefficients];
    const noise = Number.EPSILON * (4 + Math.sqrt(this.series.chain.size));
    const slopes = new Float64Array(gains.length);
    for (let term = 0; term + 1 < gains.length; term++) {
      const slope = gains[term + 1] - gains[term];
      slopes[term] = Math.abs(slope) <= noise * sizes[term] ? 0 : slope;
    }
    const end = Math.min(rate * high, 2 * gains.length + 2000);
    if (rate * low >= end) return [];
    return poissonCrossings(slopes, rate * low, end, this.context)
      .filter(({ rises }) => rises)
      .map(({ at }) => Math.min(high, Math.max(low, at / rate)));
  }

  /** Whether no finite delay beyond `horizon` can beat `best` by more than rounding. */
  rulesOutBeyond(horizon: number, best: Candidate): boolean {
    const { series } = this;
    const gains = this.gains.coefficients;
    const mean = series.walk.rate * horizon;
    const bar = best.value - best.noise - this.roundingOf(this.sizes.at(mean), mean);
    const first = liesBeyond(mean, gains.length) ? gains.length : firstTerm(mean);
    const later = this.laterGains();
    if (later < bar) return false;
    // The mean of the terms beyond `horizon` is at least that of their running minimum, which only rises with the delay.
    const least = gains.slice();
    least[gains.length - 1] = Math.min(later, gains[gains.length - 1]);
    for (let term = gains.length - 2; term >= 0; term--) {
      least[term] = term < first ? least[term + 1] : Math.min(least[term], least[term + 1]);
    }
    return new PoissonSeries(least).at(mean) >= bar;
  }

  /** A lower bound on every term that is not yet computed. */
  private laterGains(): number {
    const { series, region, places, own } = this;
    if (series.length > TERMS_FOR_TIGHT_BOUND && !this.hasTightFloors) {
      this.floors = region.bestStopping(places) ?? this.floors;
      this.hasTightFloors = true;
    }
    this.floors ??= region.cheapestEnds(places);
    const { mass, low, high } = series.walk;
    let bound = series.exited.reduce((sum, exited, k) => sum + exited * (this.values[k] - own), series.spent);
    for (let place = low; place < high; place++) bound += mass[place] * (this.floors[place] - own);
    return bound;
  }

  private roundingOf(size: number, steps: number): number {
    return Number.EPSILON * size * (64 + Math.min(steps, this.series.length));
  }
}
