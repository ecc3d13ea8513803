import { formatCount } from "../../../../core/format.ts";
import { callsForSimulation, InputError, LimitError, limitReached } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { SIMULATE } from "../../../../core/source/problem.ts";
import { hasFormulas, hasRepair, isCoherentTree, isMaintained } from "../../model/traits.ts";
import { type Goal, hasNegation } from "../../query/goal.ts";
import { refuseMeasure } from "../../query/measures.ts";
import type { Request } from "../../query/plan.ts";
import {
  type CompiledMaintenance,
  canFailByWork,
  compileMaintenance,
  withGoal,
} from "../../semantics/maintenance/net.ts";
import type { Job, Outcome, Solution } from "../solver.ts";
import { isSimulated, simulateMaintenance } from "./estimates.ts";
import type { Availability, Passage } from "./figures.ts";
import { conditionalImportance } from "./importance.ts";
import { PASSAGE_MEASURES } from "./measures.ts";
import { availabilityOutcomes, countsFailures, passageOutcomes } from "./outcomes.ts";
import { regenerates, regenerating, withoutRepair } from "./regeneration.ts";
import { System, type SystemOptions } from "./system.ts";
import { enclosed, exactCurve } from "./unmaintained.ts";

/** The states of one part in the first round, and in the last before `auto` turns to simulation. */
const [FIRST_STATES, MOST_STATES] = [3000, 192_000];
const GROWTH = 4;
/** Bounds this close are better than a simulation's interval. */
const NARROW = 0.01;
/** Parts are put together again for the MTTF if their product is this small. */
const SMALL_PRODUCT = 300;

const FREE_PHASES: Diagnostic = {
  severity: "warning",
  message:
    "the periods of some visits have no short common multiple, so the long run takes their positions to each other as evenly spread",
};

/** Maintained trees, and the measures of service on any tree. docs/fault-trees/maintenance.md has the methods. */
export function solveMaintenance(requests: readonly Request[], job: Job): Solution {
  const { tree, plan } = job;
  if (plan.query.derivatives?.length)
    refuseMeasure(requests[0].measure, "with a derivative, as it is no rational function here");
  const looking = requests.find(({ looksIntoGoalState }) => looksIntoGoalState);
  if (looking)
    throw new InputError({
      code: "undefined-measure",
      message: `${looking.measure} looks at what has failed by the goal, which is not defined with repair or maintenance`,
    });
  const isPlain =
    !hasRepair(tree) && !isMaintained(tree) && isCoherentTree(tree) && !hasFormulas(tree) && !hasNegation(plan.goal);
  if (isPlain && plan.engine !== "simulation") {
    const outcomes = availabilityOutcomes(requests, withoutRepair(exactCurve(job), job.context), [], plan.query);
    return { outcomes, method: "integration of the unreliability" };
  }
  const net = compileMaintenance(tree, plan.query.constants);
  const solutions = new Map<readonly Request[], Solution>();
  const isPassage = ({ measure }: Request): boolean => PASSAGE_MEASURES.includes(measure);
  const isImportance = ({ element }: Request): boolean => element !== undefined;
  for (const own of [requests.filter(isPassage), requests.filter((one) => !isPassage(one) && !isImportance(one))]) {
    if (own.length === 0) continue;
    const report = (solution: Solution): void => job.report(merged(requests, solutions.set(own, solution)));
    solutions.set(own, solveOrSimulate(net, own, { ...job, report }));
  }
  const ranked = requests.filter(isImportance);
  if (ranked.length > 0) {
    if (plan.engine === "simulation") refuseMeasure(ranked[0].measure, "by simulation under maintenance");
    const outcomes = conditionalImportance(
      ranked,
      plan.goal,
      (goal, asked) => solveExactly(net, goal, asked, { ...job, report: () => {} }).outcomes,
    );
    solutions.set(ranked, { outcomes, method: "state space" });
  }
  return merged(requests, solutions);
}

function merged(requests: readonly Request[], solutions: ReadonlyMap<readonly Request[], Solution>): Solution {
  const outcomeOf = new Map(
    [...solutions].flatMap(([own, { outcomes }]) => own.map((request, i) => [request, outcomes[i]] as const)),
  );
  const all = [...solutions.values()];
  const states = all.reduce((sum, one) => sum + (one.states ?? 0), 0);
  return {
    outcomes: requests.map((request) => outcomeOf.get(request) ?? {}),
    method: [...new Set(all.map(({ method }) => method))].join(", "),
    warnings: all.flatMap(({ warnings = [] }) => warnings),
    ...(states > 0 && { states }),
  };
}

function solveOrSimulate(net: CompiledMaintenance, requests: readonly Request[], job: Job): Solution {
  const { engine, goal } = job.plan;
  try {
    if (engine !== "simulation") return solveExactly(net, goal, requests, job);
  } catch (error) {
    const isOurs =
      !(error instanceof LimitError) || (error.limit === "size" && job.context.limits.states === undefined);
    if (engine !== "auto" || !callsForSimulation(error) || !isOurs || !requests.every(isSimulated)) throw error;
  }
  return simulateMaintenance(net, requests, job);
}

/** The requests are all about the first passage, or none is. */
function solveExactly(compiled: CompiledMaintenance, goal: Goal, requests: readonly Request[], job: Job): Solution {
  const { plan, context } = job;
  const { reductions, query } = plan;
  const { net, goal: node } = withGoal(compiled, goal);
  const isAbsorbing = PASSAGE_MEASURES.includes(requests[0].measure);
  const counts = requests.some((request) => countsFailures(request, query));
  const needsOnePiece =
    !reductions.modularisation ||
    requests.some(({ measure }) => measure === "vttf") ||
    (counts && canFailByWork(net) && net.visits.some(({ fixed }) => fixed));
  const options: SystemOptions = {
    split: needsOnePiece ? "none" : isAbsorbing ? "top or" : "layer",
    isAbsorbing,
    countsFailures: counts,
    countsCosts: requests.some(({ measure }) => measure === "cost"),
    horizon: requests.reduce((latest, { time = 0 }) => Math.max(latest, time), 0),
    maxStates: reductions.truncation ? FIRST_STATES : Number.POSITIVE_INFINITY,
    reductions,
  };
  const outcomesBy = (method: Availability & Passage): Outcome[] =>
    isAbsorbing
      ? passageOutcomes(requests, method, plan.given !== undefined)
      : availabilityOutcomes(requests, method, net.visits, query);
  const areWithin = (outcomes: readonly Outcome[], share = 0): boolean =>
    outcomes.every(({ bounds }) => !bounds || bounds[1] <= bounds[0] * (1 + share));

  let mayRegenerate =
    reductions.modularisation && goal === plan.goal && regenerates(compiled, goal, options.countsCosts);
  function byRegeneration(): Solution | undefined {
    if (!mayRegenerate) return undefined;
    mayRegenerate = false;
    const outcomes = outcomesBy(enclosed(job, (curve) => regenerating(compiled, curve, context)));
    return areWithin(outcomes, requests.some(({ measure }) => measure === "reliability") ? 0 : NARROW)
      ? { outcomes, method: "regeneration" }
      : undefined;
  }
  const isWorn = net.nodes.some(({ wear }) => wear);
  const early = isWorn || (net.visits[0]?.erlang && net.visits[0].inputs.length > 8) ? byRegeneration() : undefined;
  if (early) return early;

  for (let { maxStates } = options, lastGap = Number.NaN; ; maxStates *= GROWTH) {
    let system = new System(net, node, { ...options, maxStates }, context);
    const regenerated = system.isWhole ? undefined : byRegeneration();
    if (regenerated) return regenerated;
    const product = system.sizes.reduce((all, size) => all * size, 2 ** (system.partCount - system.sizes.length));
    if (
      isAbsorbing &&
      !isWorn &&
      system.partCount > 1 &&
      product <= SMALL_PRODUCT &&
      requests.some(({ time }) => time === undefined)
    ) {
      const joined = new System(net, node, { ...options, split: "none" }, context);
      if (joined.isWhole) system = joined;
    }
    const solution: Solution = {
      outcomes: outcomesBy(system),
      method: `${system.partCount > 1 ? "BDD over parts" : "state space"}${system.isWhole ? "" : ", truncated"}`,
      states: system.sizes.reduce((sum, size) => sum + size, 0),
      warnings: system.hasFreePhases ? [FREE_PHASES] : [],
    };
    if (areWithin(solution.outcomes, query.precision)) return solution;
    job.report(solution);
    if (plan.engine !== "auto" || context.limits.states !== undefined) continue;
    // Narrow bounds are the answer if, at the pace of the last round, the rounds that are left would not close them.
    const gap = Math.max(...solution.outcomes.map(({ bounds: [lower, upper] = [1, 1] }) => upper / lower - 1));
    const roundsLeft = Math.log(MOST_STATES / maxStates) / Math.log(GROWTH);
    if (
      gap <= NARROW &&
      (maxStates >= MOST_STATES || gap * (gap / lastGap) ** roundsLeft > 10 * (query.precision ?? 1e-6))
    )
      return solution;
    lastGap = gap;
    if (maxStates < MOST_STATES) continue;
    const cause = `state limit: ${formatCount(maxStates)} states of a part give no narrow bounds`;
    throw limitReached("size", cause, { flags: "try --engine state-space" }, SIMULATE);
  }
}
