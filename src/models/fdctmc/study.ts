import { formatCount } from "../../core/format.ts";
import { findClocks, strandedStates } from "../../core/markov/fixed-delay/clocks.ts";
import { expectedCost, longRunCost } from "../../core/markov/fixed-delay/expected-costs.ts";
import type { Context } from "../../core/runtime/context.ts";
import { InputError, LimitError } from "../../core/runtime/errors.ts";
import type { Diagnostic } from "../../core/source/diagnostic.ts";
import { asProblem } from "../../core/source/problem.ts";
import type { Model } from "./model.ts";
import type { TimeoutQuery, TimeoutResult } from "./query.ts";
import { resolveDelays, resolveRewards, resolveTarget, TARGET_LABEL } from "./resolve-query.ts";
import { costsOf } from "./states/costs.ts";
import { explore, type StateSpace, statesWhere } from "./states/state-space.ts";
import { type CostCurve, costCurve } from "./synthesis/cost-curve.ts";
import { poseProblem, resolveGoal } from "./synthesis/problem.ts";
import { SYMBOLIC } from "./synthesis/search.ts";
import { solve, strandedWarning } from "./synthesize.ts";

export interface StudyRound {
  readonly cost: number;
  /** In the order of the best timeouts. */
  readonly delays: readonly number[];
}

/** All that the IDE shows of a model. It is filled in from top to bottom, and handed over as it grows. Costs need a target, or the objective of the long run. */
export interface Study {
  states: number;
  seconds: number;
  /** With the delays in the model. */
  cost?: number;
  best?: TimeoutResult;
  rounds: StudyRound[];
  curves: CostCurve[];
  /** Why a part is missing, and what there is to say of the optimum. */
  diagnostics: Diagnostic[];
}

/** A breach of a restriction on synthesis leaves the present cost standing, and a missing delay the optimum. */
export function study(
  model: Model,
  query: Pick<TimeoutQuery, "target" | "reward" | "tune" | "objective">,
  context: Context,
): Study {
  const start = performance.now();
  const space = explore(model, context);
  const result: Study = { states: space.size, seconds: 0, rounds: [], curves: [], diagnostics: [] };
  const attempt = (part: () => void): void => {
    try {
      part();
    } catch (error) {
      if (!(error instanceof InputError || error instanceof LimitError)) throw error;
      report(result, error instanceof InputError ? error.diagnostics : [{ severity: "warning", ...asProblem(error) }]);
    }
    result.seconds = (performance.now() - start) / 1000;
  };
  const isLongRun = query.objective === "long-run-cost";
  if (!isLongRun && query.target === undefined && !model.labels.has(TARGET_LABEL)) return result;
  if (space.starts > 1) {
    const message = `the cost is that from the first of ${formatCount(space.starts)} initial states; a property gives the range over all`;
    report(result, [{ severity: "warning", message, range: model.syntax.starts[0].range }]);
  }
  let present: Float64Array | undefined;
  attempt(() => {
    present = resolveDelays(model);
    if (isLongRun) {
      const costs = costsOf(space, resolveRewards(model, query.reward), context);
      result.cost = longRunCost(findClocks(space, present), present, costs, context);
      return;
    }
    const clocks = findClocks(space, present, statesWhere(space, resolveTarget(model, query.target), context));
    result.cost = expectedCost(clocks, present, costsOf(space, resolveRewards(model, query.reward), context), context);
    if (!Number.isFinite(result.cost)) report(result, [strandedWarning(space, strandedStates(clocks))]);
  });
  context.partial(result);
  // The long run is only tuned in bounded ranges, and its cost is of use before the user has given them.
  const isOpen = isLongRun && query.tune?.some(({ high }) => high === undefined);
  if (query.tune?.length !== 0 && !isOpen) attempt(() => optimise(result, space, query, present, context));
  return result;
}

function optimise(
  result: Study,
  space: StateSpace,
  query: TimeoutQuery,
  present: Float64Array | undefined,
  context: Context,
): void {
  const problem = poseProblem(space, resolveGoal(space.model, query), context);
  const { result: best, warnings, rounds, iteration } = solve(problem, SYMBOLIC, context);
  result.best = best;
  result.rounds = rounds.map(({ cost, delays }) => ({ cost, delays: problem.tuned.map(({ event }) => delays[event]) }));
  report(result, warnings);
  context.partial(result);
  if (!iteration || problem.isLongRun) return;
  const { delays } = rounds[rounds.length - 1];
  result.curves = iteration.timeouts.map((timeout) => costCurve(iteration, timeout, delays, present, context));
}

function report({ diagnostics }: Study, found: readonly Diagnostic[]): void {
  diagnostics.push(...found.filter(({ message }) => !diagnostics.some((known) => known.message === message)));
}
