import {
  addCase,
  addSample,
  type Estimate,
  fromTable,
  meanOf,
  mergeCases,
  mergeMoments,
  proportion,
  type Tally,
  varianceOf,
} from "../../../../core/numeric/tally.ts";
import { type Arithmetic, DOUBLES, importanceOf } from "../../query/importance.ts";
import { type Measure, refuseMeasure } from "../../query/measures.ts";
import type { Request } from "../../query/plan.ts";

/** A run at the moment that is looked at: a mission time, or when it first reaches the goal or ends without it. */
export interface RunSample {
  /** Infinite for a run that ends without the goal, or that was stopped after the last time that matters. */
  readonly time: number;
  readonly goalHolds: boolean;
  /** The element that failed in the last step. */
  readonly culprit: number;
  readonly hasFailed: (element: number) => boolean;
  givenHolds(): boolean;
  countFaults(): number;
}

export interface Estimator {
  /** The time at which it looks at a run. Left out, it looks at the first passage. */
  readonly instant?: number;
  record(tally: Tally, run: RunSample): void;
  merge(into: Tally, other: Tally): void;
  estimate(tally: Tally): Estimate;
}

const FOREVER = Number.POSITIVE_INFINITY;

/** With `isAboutAnInstant`, unreliability is the probability that the goal holds at the time, and not by then. */
export function estimatorOf(request: Request, isAboutAnInstant: boolean): Estimator {
  const { measure, time = FOREVER, element = -1, looksIntoGoalState } = request;
  switch (measure) {
    case "unreliability":
    case "reliability":
    case "failure-probability": {
      const isCounted = (run: RunSample): boolean =>
        (run.goalHolds && run.time <= time) !== (measure === "reliability");
      return share(isAboutAnInstant ? time : undefined, isCounted);
    }
    case "unavailability":
      return share(time, (run) => run.goalHolds);
    case "mttf":
      return moments(meanOf, (run) => run.time);
    case "vttf":
      return moments(varianceOf, (run) => run.time);
    case "conditional-mttf":
      return moments(meanOf, (run) => (run.goalHolds && run.givenHolds() ? run.time : undefined));
    case "expected-faults":
      return moments(meanOf, (run) => run.countFaults());
    case "fussell-vesely":
      return share(looksIntoGoalState ? undefined : time, (run) => run.hasFailed(element), hasReachedGoal);
    case "criticality":
      if (looksIntoGoalState) return share(undefined, (run) => run.culprit === element, hasReachedGoal);
      return table(time, element, measure);
    case "birnbaum":
    case "raw":
    case "rrw":
      return table(time, element, measure);
    default:
      return refuseMeasure(measure, "by simulation");
  }
}

function hasReachedGoal(run: RunSample): boolean {
  return run.goalHolds;
}

/** A case that was never seen has no weight, and no estimate either. */
const WEIGHTED: Arithmetic<number> = { ...DOUBLES, multiply: (weight, estimate) => weight && weight * estimate };

/** The probability of the goal, from those with and without the event. */
function mix(q: number, u1: number, u0: number): number {
  return (q > 0 ? q * u1 : 0) + (q < 1 ? (1 - q) * u0 : 0);
}

function share(
  instant: number | undefined,
  outcome: (run: RunSample) => boolean,
  condition: (run: RunSample) => boolean = () => true,
): Estimator {
  return {
    instant,
    record: (tally, run) => addCase(tally, condition(run), outcome(run)),
    merge: mergeCases,
    estimate: ([, , misses, hits]) => proportion(hits, hits + misses),
  };
}

function table(instant: number, element: number, measure: Measure): Estimator {
  const importance = (q: number, u1: number, u0: number): number =>
    importanceOf(
      measure,
      { event: q, goal: mix(q, u1, u0), goalIfDown: u1, goalIfUp: u0, birnbaum: u1 - u0 },
      WEIGHTED,
    );
  return {
    instant,
    record: (tally, run) => addCase(tally, run.hasFailed(element), run.goalHolds),
    merge: mergeCases,
    estimate: (tally) => fromTable(tally, importance),
  };
}

function moments(estimate: (tally: Tally) => Estimate, sampleOf: (run: RunSample) => number | undefined): Estimator {
  return {
    record(tally, run): void {
      const sample = sampleOf(run);
      if (sample !== undefined) addSample(tally, sample);
    },
    merge: mergeMoments,
    estimate,
  };
}
