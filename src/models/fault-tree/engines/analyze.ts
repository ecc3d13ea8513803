import { BoundedCache } from "../../../core/collections/bounded-cache.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError, LimitError, translateRuntimeLimit } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { advised } from "../../../core/source/problem.ts";
import type { FaultTree } from "../model/tree.ts";
import { type Plan, planQuery, type Request } from "../query/plan.ts";
import type { FaultTreeAnswer, FaultTreeQuery, FaultTreeResult, FaultTreeStats } from "../query/query.ts";
import { verdictOn } from "../query/requirement.ts";
import { type Job, type Outcome, type Rounds, runAlone, type Solution, type Solver } from "./solver.ts";
import { SOLVERS } from "./solvers.ts";
import type { Round } from "./state-space/measures/estimator.ts";

/** The requests that one solver takes, and what it has found so far. */
interface Share {
  readonly requests: Request[];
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

export function* analyzeInRounds(
  tree: FaultTree,
  query: FaultTreeQuery,
  context: Context,
  cache: BoundedCache,
): Rounds<FaultTreeAnswer, Round> {
  const start = performance.now();
  const job: Job = { tree, plan: planQuery(tree, query), context, cache, report: () => {} };
  const shares = shareOut(job);
  const answerSoFar = (): FaultTreeAnswer => assemble(job, [...shares.values()], (performance.now() - start) / 1000);
  try {
    for (const [solver, share] of shares) {
      const report = (solution: Solution): void => {
        share.solution = solution;
        context.partial(answerSoFar());
      };
      const own = { ...job, report };
      share.solution = solver.solveInRounds
        ? yield* solver.solveInRounds(share.requests, own)
        : solver.solve(share.requests, own);
    }
  } catch (thrown) {
    const error = translateRuntimeLimit(thrown);
    if (error instanceof LimitError && [...shares.values()].some((share) => share.solution)) {
      error.partial = answerSoFar();
    }
    throw error;
  }
  return answerSoFar();
}

function shareOut(job: Job): Map<Solver<Round>, Share> {
  const shares = new Map<Solver<Round>, Share>();
  let left = job.plan.requests;
  for (const solver of SOLVERS) {
    if (left.length === 0) break;
    const accepts = solver.accepts(job);
    const requests = left.filter(accepts);
    if (requests.length > 0) shares.set(solver, { requests });
    left = left.filter((request) => !accepts(request));
  }
  if (left.length === 0) return shares;
  const { engine, semantics } = job.plan;
  const lack = `cannot compute ${left[0].measure} for this tree under ${semantics}`;
  throw new InputError({
    code: "wrong-engine",
    message: `--engine ${engine} ${lack}`,
    plain: `the engine "${engine}" ${lack}`,
  });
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
  const solutions = shares.flatMap(({ solution }) => solution ?? []);
  const warnings = [...solutions.flatMap((solution) => solution.warnings ?? []), ...closeCalls(results, plan)];
  return { results, warnings, stats: { ...mergedStats(solutions), seconds } };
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
