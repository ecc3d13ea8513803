import { MEASURE_TABLE } from "../../../query/measures.ts";
import type { Plan, Request } from "../../../query/plan.ts";
import { requirementsOn, verdictOn } from "../../../query/requirement.ts";
import { rangeOutcome, soleOutcome } from "../../automaton/outcome.ts";
import type { Outcome, Rounds } from "../../solver.ts";
import type { Estimate, Estimator, Round } from "./estimator.ts";

export interface Task {
  readonly estimator: Estimator;
  readonly requests: readonly Request[];
}

/** Bounds this close are an exact answer. */
const EXACT = 1e-8;
/** Bounds are widened by the error of the solvers, which is larger for choices that depend on time. */
const MARGIN = 1e-9;
const MARGIN_WITH_CHOICES = 1e-6;

/** The work of the first round, and its growth. Where bounds may end the work, it pays to look early and often. */
export const EAGER = { first: 250_000, growth: 4 };
const CAREFUL = { first: 250_000, growth: 2 };
const PATIENT = { first: 10_000_000, growth: 4 };
const PLAIN = { first: 10_000_000, growth: 32 };

/** Explores in ever longer rounds until each request is settled, and calls `onRound` after each that leaves some open. */
export function* narrow(
  tasks: readonly Task[],
  plan: Plan,
  outcomes: Map<Request, Outcome>,
  onRound: () => void,
): Rounds<void, Round> {
  const isTimed = tasks.some(({ requests }) => requests.every(({ time }) => time !== undefined));
  const { truncation } = plan.reductions;
  const { first, growth } = plan.query.precision ? CAREFUL : !truncation ? PLAIN : isTimed ? EAGER : PATIENT;
  let open = tasks;
  for (let budget = first; open.length > 0; budget *= growth) {
    const unsettled: Task[] = [];
    for (const { estimator, requests } of open) {
      yield estimator.nextRound(requests, budget);
      const estimates = estimator.estimate(requests, budget);
      const settled = requests.filter((request, i) => {
        const outcome = outcomeOf(request, estimates[i], estimator, truncation);
        outcomes.set(request, outcome);
        return !outcome.bounds || isPreciseEnough(request, estimates[i], outcome, plan);
      });
      if (settled.length < requests.length) unsettled.push({ estimator, requests });
    }
    open = unsettled;
    if (open.length > 0) onRound();
  }
}

export function outcomeOf(request: Request, estimate: Estimate, { system }: Estimator, truncates: boolean): Outcome {
  const { low, high } = estimate;
  if (system.isComplete || (truncates && isWithin(estimate, EXACT))) {
    const range = { min: (low.min + high.min) / 2, max: (low.max + high.max) / 2 };
    return request.measure === "vttf" ? soleOutcome(request, range) : rangeOutcome(request, range);
  }
  const margin = system.hasChoices ? MARGIN_WITH_CHOICES : MARGIN;
  const ceiling = MEASURE_TABLE[request.measure].dimension === "probability" ? 1 : Number.POSITIVE_INFINITY;
  return { bounds: [low.min * (1 - margin), Math.min(ceiling, high.max * (1 + margin))] };
}

function isWithin({ low, high }: Estimate, precision: number): boolean {
  return high.min <= low.min * (1 + precision) && high.max <= low.max * (1 + precision);
}

/** Bounds that leave a requirement open are not enough. */
function isPreciseEnough({ measure, time }: Request, estimate: Estimate, outcome: Outcome, plan: Plan): boolean {
  const { query, requirements } = plan;
  if (query.precision === undefined || !isWithin(estimate, query.precision - 3 * MARGIN)) return false;
  const isRequired = requirementsOn({ measure, time }, requirements).length > 0;
  return !isRequired || verdictOn({ measure, time, ...outcome }, requirements) !== undefined;
}
