import type { Context } from "../../../core/context.ts";
import { LimitError } from "../../../core/errors.ts";
import { formatCount } from "../../../core/format.ts";
import type { Candidate, Objective } from "./objective.ts";
import type { Timeout } from "./timeout.ts";

export const MAX_GRID_POINTS = 1e7;
/** The cost of a term grows with the region, so the horizon grows by less than doubling. */
const HORIZON_GROWTH = 1.2;

/** Gives the delays worth trying up to a horizon. It is called with ever larger horizons. */
type Scan = (horizon: number) => number[];

/** How step 2 of policy iteration finds its candidates. */
export interface Method {
  /** The nearest delay that the method may answer. */
  readonly admit: (timeout: Timeout, delay: number) => number;
  readonly scan: (timeout: Timeout, objective: Objective) => Scan;
}

/** The roots of the derivative. */
export const SYMBOLIC: Method = {
  admit: (_, delay) => delay,
  scan:
    ({ low }, objective) =>
    (horizon) =>
      objective.minima(low, horizon),
};

/** Every point of a grid. */
export function explicitMethod(step: number, context: Context): Method {
  const stepsTo = ({ name, low }: Timeout, delay: number): number => {
    const steps = Math.floor((delay - low) / step);
    if (steps < MAX_GRID_POINTS) return steps;
    const cause = `${name} has more than ${formatCount(MAX_GRID_POINTS)} grid points at a step of ${step}`;
    throw new LimitError("size", `grid limit: ${cause}; try a larger --step, or the symbolic method`);
  };
  const point = ({ low, high }: Timeout, steps: number): number => Math.min(high, low + steps * step);
  return {
    admit(timeout: Timeout, delay: number): number {
      if (Number.isFinite(timeout.high)) stepsTo(timeout, timeout.high);
      return point(timeout, Math.min(MAX_GRID_POINTS - 1, Math.ceil((delay - timeout.low) / step)));
    },
    scan(timeout: Timeout, objective: Objective): Scan {
      let [next, best, least] = [0, timeout.low, Number.POSITIVE_INFINITY];
      return (horizon) => {
        for (const last = stepsTo(timeout, horizon); next <= last; next++) {
          if (next % 256 === 0)
            context.progress({ phase: `Trying delays for ${timeout.name}`, done: next, total: last });
          const value = objective.valueAt(point(timeout, next));
          if (value < least) [best, least] = [point(timeout, next), value];
        }
        return [best];
      };
    },
  };
}

export function beats(challenger: Candidate, holder: Candidate): boolean {
  return challenger.value < holder.value - Math.max(challenger.noise, holder.noise);
}

/** The least of the objective over the whole range. In a tie within rounding, the upper bound wins. */
export function bestDelay(timeout: Timeout, objective: Objective, present: number, method: Method): Candidate {
  const { low, high, series } = timeout;
  const scan = method.scan(timeout, objective);
  const never = Number.isFinite(high) ? [] : [objective.candidate(high)];
  const finite = Number.isFinite(present) ? [present] : [];
  // The horizon grows until the series is at its limit of terms, which throws.
  for (let horizon = Math.max(low, finite[0] ?? 0); ; ) {
    objective.cover(horizon);
    const isComplete = horizon === high || series.isSettled;
    if (series.isSettled) horizon = Math.min(high, Math.max(horizon, timeout.settledDelay()));
    const delays = [...(isComplete && Number.isFinite(high) ? [high] : []), ...scan(horizon), low, ...finite];
    const candidates = [...never, ...delays.map((delay) => objective.candidate(delay))];
    const best = candidates.reduce((holder, challenger) => (beats(challenger, holder) ? challenger : holder));
    timeout.horizon = Math.max(timeout.horizon, horizon);
    if (isComplete || objective.rulesOutBeyond(horizon, best)) return best;
    horizon = Math.min(high, horizon * HORIZON_GROWTH + 4 / series.walk.rate);
  }
}
