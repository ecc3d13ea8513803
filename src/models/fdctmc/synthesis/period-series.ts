import { withCapacity } from "../../../core/collections/growable.ts";
import { formatCount } from "../../../core/format.ts";
import { type Clocks, type Costs, type Region, regionChain } from "../../../core/markov/fixed-delay/clocks.ts";
import type { Period } from "../../../core/markov/fixed-delay/periods.ts";
import type { OpenChain } from "../../../core/markov/model/chain.ts";
import { MAX_WALK_WORK } from "../../../core/markov/transient/evolution.ts";
import { Walk } from "../../../core/markov/transient/walk.ts";
import {
  lastTerm,
  liesBeyond,
  NEGLIGIBLE_WEIGHT,
  poissonWindow,
  SMALLEST_WEIGHT,
} from "../../../core/numeric/poisson-series.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { LimitError } from "../../../core/runtime/errors.ts";
import { limitReached } from "../../../core/runtime/errors.ts";
import type { StateSpace } from "../states/state-space.ts";
import { addFlows, type RegionEnds, regionEnds } from "./region-ends.ts";

const MAX_TERMS = 10_000_000;
/** Once less mass than this is left in the region, the terms no longer change. */
const SETTLED_MASS = 1e-40;
/** The weights left out of a period must be this much smaller than its rarest outcome. */
const TAIL_SHARE = 1e-15;

/**
 * The period of one setting state for every delay at once. Term `i` tells what it costs, and where it ends, if the
 * clock rings after `i` steps of the uniformised region. Terms depend on neither the delays nor the values of the
 * outcomes, so each is computed once, when a search first reaches it.
 */
export class PeriodSeries {
  /** The setting state, and its place in the region. */
  readonly state: number;
  readonly place: number;
  readonly chain: OpenChain;
  readonly ends: RegionEnds;
  /** By place in the region. */
  readonly costRates: Float64Array;
  readonly firingCosts: Float64Array;
  /** It stands at the first step that is not yet a term. */
  readonly walk: Walk;
  length = 0;
  isSettled = false;
  costs = new Float64Array(0);
  durations = new Float64Array(0);
  /** By term, then outcome. */
  masses = new Float64Array(0);
  /** What the steps so far have cost, and how much has left the region for each outcome. */
  spent = 0;
  readonly exited: Float64Array;
  private elapsed = 0;
  private readonly name: string;
  private readonly maxTerms: number;
  private readonly context: Context;

  /** `scale` is a typical delay. */
  constructor(clocks: Clocks<StateSpace>, region: Region, costs: Costs, scale: number, context: Context) {
    this.context = context;
    this.name = clocks.space.model.events[region.event].name;
    [this.state] = region.settingStates;
    this.place = clocks.placeInRegion[this.state];
    this.chain = regionChain(clocks, region, context);
    this.ends = regionEnds(clocks, region);
    this.costRates = Float64Array.from(region.states, (state) => costs.rates[state]);
    this.firingCosts = Float64Array.from(region.states, (state) => costs.firings[state]);
    this.exited = new Float64Array(this.ends.next.length);
    this.walk = new Walk(this.chain, 1 / scale);
    this.walk.startAt(this.place);
    this.maxTerms = Math.min(MAX_TERMS, Math.ceil(MAX_WALK_WORK / this.walk.stepWork));
  }

  /** Computes the terms whose weight for this delay is at least `cut` times the largest. */
  cover(delay: number, cut?: number): void {
    const mean = this.walk.rate * delay;
    const isHopeless = liesBeyond(mean, this.maxTerms);
    if (isHopeless && this.ends.exits.length === 0) throw this.termLimit();
    const wanted = isHopeless ? Number.POSITIVE_INFINITY : lastTerm(mean, cut) + 2;
    const termsPerCheckpoint = Math.ceil(20_000 / this.walk.stepWork);
    while (this.length < wanted && !this.isSettled) {
      if (this.length >= this.maxTerms) throw this.termLimit();
      if (this.length % termsPerCheckpoint === 0)
        this.context.progress({ phase: `Expanding ${this.name}`, done: this.length });
      this.addTerm();
    }
  }

  period(delay: number): Period {
    const usual = this.sum(delay, NEGLIGIBLE_WEIGHT);
    const cut = Math.max(SMALLEST_WEIGHT, TAIL_SHARE * usual.chances.reduce((a, b) => Math.min(a, b)));
    return { next: this.ends.next, ...(cut < NEGLIGIBLE_WEIGHT ? this.sum(delay, cut) : usual) };
  }

  private sum(delay: number, cut: number): { cost: number; duration: number; chances: Float64Array } {
    this.cover(delay, cut);
    const mean = this.walk.rate * delay;
    const last = this.length - 1;
    const { first, weights } = liesBeyond(mean, last) ? { first: last, weights: [1] } : poissonWindow(mean, cut);
    const chances = new Float64Array(this.exited.length);
    let [cost, duration] = [0, 0];
    for (let i = 0; i < weights.length; i++) {
      const term = Math.min(first + i, last);
      cost += weights[i] * this.costs[term];
      duration += weights[i] * this.durations[term];
      for (let k = 0; k < chances.length; k++) chances[k] += weights[i] * this.masses[term * chances.length + k];
    }
    return { cost, duration, chances };
  }

  private addTerm(): void {
    const { walk, exited, costRates, firingCosts } = this;
    const { mass, low, high } = walk;
    const term = this.length++;
    this.costs = withCapacity(this.costs, this.length, this.context);
    this.durations = withCapacity(this.durations, this.length, this.context);
    this.masses = withCapacity(this.masses, this.length * exited.length, this.context);
    let [inside, running, firing] = [0, 0, 0];
    for (let place = low; place < high; place++) {
      inside += mass[place];
      running += mass[place] * costRates[place];
      firing += mass[place] * firingCosts[place];
    }
    const masses = this.masses.subarray(term * exited.length, this.length * exited.length);
    addFlows(masses, this.ends.firings, mass, 1);
    for (let k = 0; k < exited.length; k++) masses[k] += exited[k];
    this.costs[term] = this.spent + firing;
    this.durations[term] = this.elapsed;
    this.elapsed += inside / walk.rate;
    this.spent += running / walk.rate;
    addFlows(exited, this.ends.exits, mass, 1 / walk.rate);
    this.isSettled =
      inside === 0 || (inside < SETTLED_MASS && exited.every((sum) => sum === 0 || inside < TAIL_SHARE * sum));
    walk.step();
  }

  private termLimit(): LimitError {
    const cause = `the search for ${this.name} needs more than ${formatCount(this.maxTerms)} terms, as its rates are fast beside its delays`;
    const advice = { flags: `narrow it with --tune ${this.name}=LO..HI`, plain: "narrow its range" };
    return limitReached("size", `term limit: ${cause}`, advice, { kind: "set-range", name: this.name });
  }
}
