import { BoundedCache } from "../../../core/collections/bounded-cache.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { LimitError, translateRuntimeLimit } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { advised } from "../../../core/source/problem.ts";
import type { FaultTree } from "../model/tree.ts";
import { MEASURE_TABLE, type Measure } from "../query/measures.ts";
import { type Plan, planQuery, type Request } from "../query/plan.ts";
import type { FaultTreeAnswer, FaultTreeQuery, FaultTreeResult, FaultTreeStats } from "../query/query.ts";
import { isNearlyCertain, settledBy, verdictOn } from "../query/requirement.ts";
import { type Choice, chooseSolvers } from "./choose.ts";
import { analyzeRisk } from "./risk/deferred.ts";
import type { Engines } from "./risk/question.ts";
import { isRiskQuery } from "./risk/scope.ts";
import { type Job, type Outcome, type Rounds, runAlone, type Solution } from "./solver.ts";
import type { Round } from "./state-space/measures/estimator.ts";

/** The requests that one solver takes, and what it has found so far. */
interface Share extends Pick<Choice, "requests" | "reason"> {
  solution?: Solution;
}

/**
 * Answers a query. On long work, `context.partial` and a LimitError get answers with what is known so far: an entry
 * there may have bounds only, or no number yet. With one `cache` for many calls, an edit solves only what it touched.
 */
export function analyzeTree(
  tree: FaultTree,
  query: FaultTreeQuery,
  context: Context,
  cache = new BoundedCache(),
): FaultTreeAnswer {
  return runAlone(analyzeInRounds(tree, query, context, cache));
}

export function enginesFor(context: Context, cache: BoundedCache): Engines {
  return {
    context,
    cache,
    analyze: (tree, query) => analyzeTree(tree, query, { ...context, partial: () => {} }, cache),
  };
}

export function* analyzeInRounds(
  tree: FaultTree,
  query: FaultTreeQuery,
  context: Context,
  cache: BoundedCache,
): Rounds<FaultTreeAnswer, Round> {
  if (isRiskQuery(tree, query)) return analyzeRisk(tree, query, enginesFor(context, cache));
  const start = performance.now();
  const ask: Job["ask"] = (change, variant = tree, limits = {}) =>
    analyzeTree(
      variant,
      { ...query, requirements: [], ...change },
      { ...context, limits: { ...context.limits, ...limits }, partial: () => {} },
      cache,
    );
  const job: Job = { tree, plan: planQuery(tree, query), context, cache, report: () => {}, ask };
  const shares: (Choice & Share)[] = chooseSolvers(job);
  const answerSoFar = (): FaultTreeAnswer => assemble(job, shares, (performance.now() - start) / 1000);
  try {
    for (const share of shares) {
      const { solver } = share;
      const report = (solution: Solution): void => {
        share.solution = solution;
        context.partial(answerSoFar());
      };
      const own = { ...job, report };
      share.solution = solver.solveInRounds
        ? yield* solver.solveInRounds(share.requests, own)
        : solver.solve(share.requests, own);
    }
    const answer = answerSoFar();
    const results = answer.results.map((result) => withCertaintySettled(result, job));
    return { ...answer, results, stats: { ...answer.stats, seconds: (performance.now() - start) / 1000 } };
  } catch (thrown) {
    const error = translateRuntimeLimit(thrown);
    if (error instanceof LimitError && shares.some((share) => share.solution)) {
      error.partial = answerSoFar();
    }
    throw error;
  }
}

/** 1 − e^−40 is 1 as a double, and a sum that should be 1 may fall short of it. The complement tells them apart. */
function withCertaintySettled(result: FaultTreeResult, { plan, ask }: Job): FaultTreeResult {
  if (!isNearlyCertain(result, plan.requirements)) return result;
  const measures = [MEASURE_TABLE[result.measure].complement as Measure];
  const [complement] = ask({ measures, times: result.time === undefined ? [] : [result.time] }).results;
  const settled = settledBy(result, complement);
  return { ...settled, met: verdictOn(settled, plan.requirements) };
}

export function assemble(
  { tree, plan }: Pick<Job, "tree" | "plan">,
  shares: readonly Share[],
  seconds: number,
): FaultTreeAnswer {
  const outcomeOf = new Map<Request, Outcome | undefined>();
  for (const { requests, solution } of shares) {
    for (const [index, request] of requests.entries()) outcomeOf.set(request, solution?.outcomes[index]);
  }
  const results = plan.requests.map((request) => {
    const { measure, time, element } = request;
    const outcome = outcomeOf.get(request);
    const description = element === undefined ? undefined : tree.elements[element].description;
    const result: FaultTreeResult = {
      measure,
      ...(time !== undefined && { time }),
      ...(element !== undefined && { element: tree.elements[element].name }),
      ...(description !== undefined && { description }),
      ...outcome,
    };
    const isNumeric = (result.value ?? result.min ?? result.bounds) !== undefined;
    const met = isNumeric ? verdictOn(result, plan.requirements) : undefined;
    return met === undefined ? result : { ...result, met };
  });
  const reason = [...new Set(shares.map((share) => share.reason))].join(", and ");
  const solutions = shares.flatMap(({ solution }) => solution ?? []);
  const warnings = [...solutions.flatMap((solution) => solution.warnings ?? []), ...closeCalls(results, plan)];
  const unit = tree.about?.unit;
  return { results, ...(unit && { unit }), warnings, stats: { ...mergedStats(solutions), reason, seconds } };
}

/** A simulation's verdict goes by its estimate, so the user must hear when its interval allows the other one. */
function closeCalls(results: readonly FaultTreeResult[], { requirements }: Plan): Diagnostic[] {
  const isOpen = (result: FaultTreeResult): boolean =>
    result.interval !== undefined && verdictOn({ ...result, bounds: result.interval }, requirements) !== result.met;
  return [...new Set(results.filter(isOpen).map(({ measure }) => measure))].map((measure) => ({
    severity: "warning",
    ...advised(
      "undecided",
      `the requirement on ${measure} is too close to call: its threshold lies within the interval`,
      { flags: "try more --runs", plain: "try more runs" },
    ),
  }));
}

function mergedStats(solutions: readonly Solution[]): FaultTreeStats {
  const counts = solutions.flatMap(({ states }) => states ?? []);
  const costliest = solutions.find((solution) => solution.costliest)?.costliest;
  return {
    method: [...new Set(solutions.map(({ method }) => method))].join(", "),
    ...(counts.length > 0 && { states: counts.reduce((sum, count) => sum + count) }),
    ...(costliest && { costliest }),
  };
}
