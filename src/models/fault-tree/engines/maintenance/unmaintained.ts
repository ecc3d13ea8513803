// The unreliability between visits comes from the engines for trees without repair, with all their reductions.
import { LimitError } from "../../../../core/runtime/errors.ts";
import type { FaultTreeQuery } from "../../query/query.ts";
import { raceError } from "../../semantics/maintenance/cascade.ts";
import { withoutMaintenance } from "../../transform/without-maintenance.ts";
import type { Job } from "../solver.ts";
import type { Availability, Figure, Passage, Totals } from "./figures.ts";
import type { Unmaintained } from "./regeneration.ts";

interface Attempt {
  readonly change: FaultTreeQuery;
  readonly states?: number;
}

const EXACT: Attempt = { change: { precision: undefined } };
const PRECISION = 1e-3;

/** The lower and the upper bound at each time. */
function boundsAt(
  { tree, ask, plan, context }: Job,
  times: readonly number[],
  { change, states }: Attempt,
): number[][] {
  const isLimit = times[0] === Number.POSITIVE_INFINITY;
  const engine = plan.engine === "state-space" ? "auto" : plan.engine;
  const query: FaultTreeQuery = {
    measures: [isLimit ? "failure-probability" : "unreliability"],
    times: isLimit ? [] : times,
    engine,
    elements: [],
    ...change,
  };
  const { results } = ask(query, withoutMaintenance(tree), { states: context.limits.states ?? states });
  return results.map(({ bounds, min = Number.NaN, max = Number.NaN }) => {
    if (!bounds && !(max - min <= 1e-6 * max)) throw raceError();
    return bounds ?? [max, max];
  });
}

export function exactCurve(job: Job): Unmaintained {
  return (times) => boundsAt(job, times, EXACT).map(([value]) => value);
}

/** A method on the exact curve if that is cheap, and else on a lower and an upper one. Each figure is monotone in the curve. */
export function enclosed(job: Job, methodOn: (curve: Unmaintained) => Availability & Passage): Availability & Passage {
  const attempts: Attempt[] = [
    { ...EXACT, states: 40_000 },
    // Parts with many outputs can hide a symmetry that the whole tree has.
    {
      change: { precision: PRECISION, reductions: { ...job.plan.reductions, modularisation: false } },
      states: 400_000,
    },
    { change: { precision: PRECISION } },
  ];
  const known = new Map<string, number[][]>();
  function both(times: readonly number[]): number[][] {
    try {
      const bounds = known.get(times.join()) ?? boundsAt(job, times, attempts[0]);
      known.set(times.join(), bounds);
      return bounds;
    } catch (error) {
      if (!(error instanceof LimitError) || error.limit !== "size" || attempts.length === 1) throw error;
      attempts.shift();
      return both(times);
    }
  }
  const [lower, upper] = [0, 1].map((side) => methodOn((times) => both(times).map((bounds) => bounds[side])));
  function ofBoth<Result>(of: (method: Availability & Passage) => Result): [Result, Result] {
    const low = of(lower);
    return [low, attempts[0].change.precision ? of(upper) : low];
  }
  const span = (a: Figure, b: Figure): Figure =>
    a.value === b.value
      ? a
      : { value: (a.value + b.value) / 2, error: Math.abs(a.value - b.value) / 2 + Math.max(a.error, b.error) };
  const spanAll = (a: Totals, b: Totals): Totals => ({
    downtime: span(a.downtime, b.downtime),
    failures: span(a.failures, b.failures),
    work: a.work,
  });
  return {
    downAt: (time) => span(...ofBoth((method) => method.downAt(time))),
    totalsUntil(times) {
      const [low, high] = ofBoth((method) => method.totalsUntil(times));
      return low.map((totals, i) => spanAll(totals, high[i]));
    },
    longRun: () => spanAll(...ofBoth((method) => method.longRun())),
    reachedBy(time) {
      const [low, high] = ofBoth((method) => method.reachedBy(time));
      return [span(low[0], high[0]), span(low[1], high[1])];
    },
    meanTime: () => span(...ofBoth((method) => method.meanTime())),
    variance: () => undefined,
  };
}
