import { formatCount } from "../../format.ts";
import { lastTerm, PoissonSeries, poissonWindow } from "../../numeric/poisson-series.ts";
import type { Context } from "../../runtime/context.ts";
import { LimitError } from "../../runtime/errors.ts";
import { INITIAL_STATE, NONE, type OpenChain } from "../model/chain.ts";
import { MAX_WALK_WORK, stepLimit } from "../transient/evolution.ts";
import { JumpChain } from "../transient/jump-chain.ts";
import type { Alarms } from "./alarms.ts";
import { RunningClocks, SMOOTH_STEPS } from "./running-clocks.ts";

const MAX_STRETCHES = 2_000_000;
/** The mass that may be misplaced in all by taking a flow as smooth where it nearly is. */
const SMOOTHING_ERROR = 1e-10;
const MAX_TERMS = 10_000_000;
/** At twice the fastest rate no term of the walk changes sign, which keeps the delayed flows from cancelling. */
const MARGIN = 2;
/** Coefficients this large would cancel away the promised digits. */
const MAX_COEFFICIENT = 1e6;

/** What is followed over time: the mean of a value of the states. */
export interface Watch {
  readonly holds: Uint8Array | Float64Array;
  /** If given, these costs per time unit add up in one more place after the states, which `holds` may weigh too. */
  readonly rates?: Float64Array;
}

function massIn(holds: Watch["holds"], distribution: Float64Array): number {
  let sum = 0;
  for (let state = 0; state < holds.length; state++) sum += holds[state] * distribution[state];
  return sum;
}

/**
 * Solves the delay differential equation of docs/timeouts/reference.md by the method of steps. Between two sums of
 * delays all is smooth, and the distribution and the flow into fresh clocks are exact Poisson series in time.
 */
export class DelayedProcess {
  private readonly walk: JumpChain;
  private readonly alarms: Alarms;
  private readonly running: readonly RunningClocks[];
  private readonly holds: Watch["holds"];
  private readonly rates: Watch["rates"];
  private readonly size: number;
  private readonly context: Context;
  /** After `run`, that of its last time. */
  readonly distribution: Float64Array;
  private readonly scratch: readonly [Float64Array, Float64Array];

  constructor(chain: OpenChain, alarms: Alarms, { holds, rates }: Watch, horizon: number, context: Context) {
    this.walk = new JumpChain(chain, MARGIN, Number.EPSILON);
    [this.alarms, this.holds, this.context] = [alarms, holds, context];
    const { rate } = this.walk;
    const tolerance = SMOOTHING_ERROR / (1 + rate * horizon * alarms.alarms.length);
    this.running = alarms.alarms.map((alarm) => new RunningClocks(alarm, alarms.slots, rate, tolerance));
    [this.rates, this.size] = [rates, chain.size];
    const places = chain.size + (rates ? 1 : 0);
    this.distribution = new Float64Array(places).fill(1, INITIAL_STATE, INITIAL_STATE + 1);
    this.scratch = [new Float64Array(places), new Float64Array(places)];
  }

  run(times: readonly number[]): Map<number, number> {
    const { walk, running, distribution } = this;
    const { alarms, slots, slotOf } = this.alarms;
    const waiting = times.toSorted((a, b) => b - a);
    const horizon = waiting[0];
    const shortest = alarms.reduce((least, { delay }) => Math.min(least, delay), horizon);
    if (horizon > MAX_STRETCHES * shortest) throw stretchLimit();
    if (walk.rate * shortest > MAX_TERMS || walk.rate * horizon * walk.work > MAX_WALK_WORK) {
      throw stepLimit((walk.rate * horizon) / MARGIN);
    }
    const values = new Map<number, number>();
    for (let [now, count] = [0, 0]; count <= MAX_STRETCHES; count++) {
      // Sums of delays carry rounding, and 0.1 + 0.2 must be due at 0.3.
      const slack = (time: number): number => time * Number.EPSILON * (8 + time / shortest || 0);
      const atoms = new Float64Array(slots);
      if (count === 0 && slotOf[INITIAL_STATE] !== NONE) atoms[slotOf[INITIAL_STATE]] = 1;
      for (const clocks of running) clocks.advance(now + slack(now), distribution, atoms);
      if (now + slack(now) >= horizon) {
        for (const time of waiting) values.set(time, massIn(this.holds, distribution));
        return values;
      }
      const end = running.reduce(
        (least, clocks) => Math.min(least, clocks.nextChange()),
        Math.min(horizon, now + shortest),
      );
      const { flows, curve } = this.cross(now, end);
      while (waiting[waiting.length - 1] + slack(end) < end) {
        const time = waiting.pop() as number;
        values.set(time, curve.at(walk.rate * Math.max(0, time - now)));
      }
      for (const clocks of running) clocks.add({ start: now, end, atoms, flows });
      this.context.progress({ phase: "Following the clocks", done: Math.floor((100 * end) / horizon), total: 100 });
      now = end;
    }
    throw stretchLimit();
  }

  /** Carries the distribution from `now` to `end`. */
  private cross(now: number, end: number): { flows: Float64Array; curve: PoissonSeries } {
    const { walk, running, distribution, rates, size, context } = this;
    const { slots, entries } = this.alarms;
    const mean = walk.rate * (end - now);
    const terms = lastTerm(Math.max(mean, SMOOTH_STEPS)) + 1;
    context.ensureMemory(
      running.reduce((sum, { bytes }) => sum + bytes, 16 * terms * slots),
      "the running clocks",
    );
    const { first, weights } = poissonWindow(mean);
    const [flows, curve] = [new Float64Array(terms * slots), new Float64Array(terms)];
    for (const clocks of running) clocks.prepare(now, terms);
    let [present, next] = this.scratch;
    present.set(distribution);
    distribution.fill(0);
    for (let term = 0; term < terms; term++) {
      if (term % 64 === 63) context.checkpoint();
      curve[term] = massIn(this.holds, present);
      if (term >= first && term - first < weights.length)
        accumulate(distribution, present, weights[term - first], size);
      const flow = flows.subarray(term * slots, (term + 1) * slots);
      for (let i = 0; i < entries.places.length; i++) {
        flow[entries.places[i]] += (present[entries.sources[i]] * entries.values[i]) / walk.rate;
      }
      walk.multiply(present, next, 0, size);
      if (rates) next[size] = present[size] + massIn(rates, present) / walk.rate;
      for (const clocks of running) clocks.ringTerm(term, next, flow);
      [present, next] = [next, present];
    }
    return { flows, curve: new PoissonSeries(curve) };
  }
}

function accumulate(into: Float64Array, term: Float64Array, weight: number, states: number): void {
  let size = 0;
  for (let state = 0; state < into.length; state++) {
    into[state] += weight * term[state];
    if (state < states) size += weight * Math.abs(term[state]);
  }
  if (size > MAX_COEFFICIENT) {
    throw new LimitError(
      "size",
      "precision limit: rounding would spoil this transient probability; try an earlier time",
    );
  }
}

function stretchLimit(): LimitError {
  const cause = `more than ${formatCount(MAX_STRETCHES)} sums of delays lie before this time`;
  return new LimitError("size", `step limit: ${cause}; try an earlier time, longer or rounder delays, or steady-state`);
}
