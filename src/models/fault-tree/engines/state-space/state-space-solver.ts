import type { FaultTree } from "../../model/tree.ts";
import { bindParameters } from "../../model/values/index.ts";
import { refuseMeasure } from "../../query/measures.ts";
import { type Plan, type Request, refuseRepair } from "../../query/plan.ts";
import type { Curve } from "../../semantics/aging.ts";
import {
  COMMON_MEASURES,
  type Job,
  type Outcome,
  type Rounds,
  runAlone,
  type Solution,
  type Solver,
} from "../solver.ts";
import { StateSpaceAnalysis } from "./measures/analysis.ts";
import { Estimator, type Round, type Topic } from "./measures/estimator.ts";
import { conditionalMttf, criticality, expectedFaults, fussellVesely } from "./measures/goal-state.ts";
import { importanceAtTimes } from "./measures/importance-at-times.ts";
import { narrow, type Task } from "./measures/narrowing.ts";
import { costliestPart, methodOf, raceWarnings } from "./measures/summary.ts";
import type { Subnet } from "./net/subnet.ts";

type Method = (
  requests: readonly Request[],
  plan: Plan,
  analysis: StateSpaceAnalysis,
  onKnown: (outcomes: Outcome[]) => void,
) => Outcome[];

/** For the measures that have no bounds. */
const METHODS = {
  importance: (requests, { goal }, analysis, onKnown) => importanceAtTimes(requests, goal, analysis, onKnown),
  criticality: (requests, { goal }, analysis) => criticality(requests, goal, analysis),
  "fussell-vesely": (requests, { goal }, analysis) => fussellVesely(requests, goal, analysis),
  "expected-faults": (requests, { goal }, analysis) =>
    requests.map((request) => expectedFaults(request, goal, analysis)),
  "conditional-mttf": (requests, { goal, given }, analysis) =>
    requests.map((request) => conditionalMttf(request, goal, given, analysis)),
} satisfies Record<string, Method>;

const TOPICS: readonly Topic[] = ["holding", "reaching", "lifetime"];

/** Every numeric measure under the semantics `storm`, from Markov automata. */
export const stateSpaceSolver: Solver<Round> = {
  measures: COMMON_MEASURES,
  solve: (requests, job) => runAlone(solveInRounds(requests, job)),
  solveInRounds,
};

function solveInRounds(requests: readonly Request[], job: Job): Rounds<Solution, Round> {
  return solveOnStateSpace(requests, job, bindParameters(job.tree, job.plan.query.constants));
}

/** On `tree` in place of the job's. Events may have `curves` in place of their lifetimes, if only static gates read them. */
export function* solveOnStateSpace(
  requests: readonly Request[],
  { plan, context, cache, report }: Job,
  tree: FaultTree<number>,
  curves?: ReadonlyMap<number, Curve>,
): Rounds<Solution, Round> {
  const { reductions, query } = plan;
  const horizon = reductions.truncation || query.precision ? horizonOf(requests) : undefined;
  const analysis = new StateSpaceAnalysis(tree, {
    curves,
    reductions,
    horizon,
    cache,
    context,
    admitsCurves: plan.engine === "auto" && requests.every((request) => TOPICS.includes(subjectOf(request) as Topic)),
  });
  refuseRepair(requests, analysis.tree);
  const about = (subject: string): Request[] => requests.filter((request) => subjectOf(request) === subject);
  const asked = TOPICS.filter((topic) => about(topic).length > 0);
  const tasks: Task[] = [];
  let question: Subnet | undefined;
  for (const topic of asked) {
    question ??= analysis.net([plan.goal]);
    tasks.push({ requests: about(topic), estimator: new Estimator(question, topic, analysis, tasks[0]?.estimator) });
  }
  const outcomeOf = new Map<Request, Outcome>();

  function solution(): Solution {
    const systems = tasks.map(({ estimator }) => estimator.system);
    const outcomes = requests.map((request) => outcomeOf.get(request) ?? {});
    const warnings = raceWarnings(outcomes, systems, tree);
    return {
      outcomes,
      warnings,
      method: methodOf(
        systems,
        tasks.flatMap(({ estimator }) => estimator.shortcuts),
      ),
      states: analysis.states,
      costliest: costliestPart(systems, tree),
    };
  }

  yield* narrow(tasks, plan, outcomeOf, () => report(solution()));
  for (const [subject, method] of Object.entries(METHODS)) {
    const own = about(subject);
    if (own.length === 0) continue;
    if (outcomeOf.size > 0) report(solution());
    const keep = (outcomes: Outcome[]): void => {
      for (const [place, outcome] of outcomes.entries()) outcomeOf.set(own[place], outcome);
    };
    const onKnown = (outcomes: Outcome[]): void => {
      keep(outcomes);
      report(solution());
    };
    keep(method(own, plan, analysis, onKnown));
  }
  return solution();
}

function subjectOf({ measure, looksIntoGoalState, isAboutAnInstant }: Request): Topic | keyof typeof METHODS {
  switch (measure) {
    case "unreliability":
    case "reliability":
    case "failure-probability":
    case "unavailability":
      return isAboutAnInstant ? "holding" : "reaching";
    case "mttf":
    case "vttf":
      return "lifetime";
    case "conditional-mttf":
    case "expected-faults":
      return measure;
    case "criticality":
    case "fussell-vesely":
      return looksIntoGoalState ? measure : "importance";
    case "birnbaum":
    case "raw":
    case "rrw":
      return "importance";
    default:
      return refuseMeasure(measure, "on the state space");
  }
}

/** The latest time asked for, if there is one: bounds at a time narrow soonest. */
function horizonOf(requests: readonly Request[]): number {
  return requests.reduce((latest, { time = 0 }) => Math.max(latest, time), 0) || Number.POSITIVE_INFINITY;
}
