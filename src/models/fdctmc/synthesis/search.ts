import { formatCount } from "../../../core/format.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { limitReached } from "../../../core/runtime/errors.ts";
import type { METHODS } from "../query.ts";
import type { Candidate, Objective } from "./objective.ts";
import type { Timeout } from "./timeout.ts";

const MAX_GRID_POINTS = 1e7;
/** While the horizon still grows, a sample of the grid will do. Too fine a grid is then refused before it is tried. */
const SAMPLED_POINTS = 100;
/** All the terms up to the last horizon are paid for, so it grows by less than doubling. */
const HORIZON_GROWTH = 1.2;

/** How step 2 of policy iteration finds its candidates. */
export interface Method {
  readonly name: (typeof METHODS)[number];
  /** The nearest delay that the method may answer. */
  readonly admit: (timeout: Timeout, delay: number) => number;
  /** Delays up to `horizon` that are likely to be good. */
  readonly scan: (timeout: Timeout, objective: Objective, horizon: number) => number[];
  /** The best delay up to the last horizon, where `scan` may have missed it. */
  readonly complete?: (timeout: Timeout, objective: Objective, horizon: number) => number;
}

/** The roots of the derivative. */
export const SYMBOLIC: Method = {
  name: "symbolic",
  admit: (_, delay) => delay,
  scan: ({ low }, objective, horizon) => objective.minima(low, horizon),
};

/** Every point of a grid. */
export function explicitMethod(step: number, context: Context): Method {
  const stepsTo = ({ name, low }: Timeout, delay: number): number => {
    const steps = Math.floor((delay - low) / step);
    if (steps < MAX_GRID_POINTS) return steps;
    const cause = `${name} has more than ${formatCount(MAX_GRID_POINTS)} grid points at a step of ${step}`;
    throw limitReached("size", `grid limit: ${cause}`, { flags: "try a larger --step, or the symbolic method" });
  };
  const point = ({ low, high }: Timeout, steps: number): number => Math.min(high, low + steps * step);
  const bestPoint = (timeout: Timeout, objective: Objective, horizon: number, points: number): number => {
    const last = stepsTo(timeout, horizon);
    let [best, least] = [timeout.low, Number.POSITIVE_INFINITY];
    for (let steps = 0; steps <= last; steps += Math.ceil((last + 1) / points)) {
      if (steps % 256 === 0) context.progress({ phase: `Trying delays for ${timeout.name}`, done: steps, total: last });
      const value = objective.valueAt(point(timeout, steps));
      if (value < least) [best, least] = [point(timeout, steps), value];
    }
    return best;
  };
  return {
    name: "explicit",
    admit(timeout: Timeout, delay: number): number {
      if (Number.isFinite(timeout.high)) stepsTo(timeout, timeout.high);
      return point(timeout, stepsTo(timeout, delay));
    },
    scan: (timeout, objective, horizon) => [bestPoint(timeout, objective, horizon, SAMPLED_POINTS)],
    complete: (timeout, objective, horizon) => bestPoint(timeout, objective, horizon, MAX_GRID_POINTS),
  };
}

export function beats(challenger: Candidate, holder: Candidate): boolean {
  return challenger.value < holder.value - Math.max(challenger.noise, holder.noise);
}

/** The least of the objective over the whole range. In a tie within rounding, the upper bound wins. */
export function bestDelay(timeout: Timeout, objective: Objective, present: number, method: Method): Candidate {
  const { low, high, series } = timeout;
  const better = (holder: Candidate, delay: number): Candidate => {
    const challenger = objective.candidate(delay);
    return beats(challenger, holder) ? challenger : holder;
  };
  // The horizon grows at most until the series is at its limit of terms, which throws.
  for (let horizon = objective.gain !== undefined ? high : Number.isFinite(present) ? present : low; ; ) {
    objective.cover(horizon);
    const isComplete = horizon === high || series.isSettled;
    if (series.isSettled) horizon = Math.max(horizon, timeout.delayOfSteps(series.length));
    const upper = isComplete || !Number.isFinite(high) ? [high] : [];
    const [first, ...others] = [...upper, ...method.scan(timeout, objective, horizon), low];
    const proper = others.reduce(better, objective.candidate(first));
    // Where the objective falls to a level that is flat within rounding, it has no root, and any delay there will do.
    const best = [present, method.admit(timeout, horizon)].reduce(better, proper);
    const mayReachBound = best !== proper && best.delay === present && Number.isFinite(high) && !method.complete;
    if (isComplete || (!mayReachBound && objective.rulesOutBeyond(horizon, best))) {
      timeout.horizon = horizon;
      return method.complete ? better(best, method.complete(timeout, objective, horizon)) : best;
    }
    horizon = Math.min(high, horizon * HORIZON_GROWTH + 4 / series.walk.rate);
  }
}
