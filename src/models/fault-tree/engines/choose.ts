import { InputError } from "../../../core/runtime/errors.ts";
import { hasFormulas, isCoherentTree, isMaintained, isStaticTree } from "../model/traits.ts";
import { bindParameters } from "../model/values/index.ts";
import { hasNegation } from "../query/goal.ts";
import type { Request } from "../query/plan.ts";
import { unsetParameters } from "../query/plan.ts";
import type { Engine } from "../query/query.ts";
import { staticSolver } from "./bdd/bdd-solver.ts";
import { requireStatic, scopeOfDiagram } from "./bdd/scope.ts";
import { coralByParts, splitsUnderCoral } from "./coral/by-parts.ts";
import { coralSolver, differsFromStorm } from "./coral/coral-solver.ts";
import { boundedStaticSolver } from "./cuts/bounded-solver.ts";
import { cutImportanceSolver, cutSolver } from "./cuts/cuts-solver.ts";
import { densitySolver, hazardSolver } from "./density.ts";
import { improvementSolver } from "./improvement.ts";
import { maintenanceSolver } from "./maintenance/maintenance-solver.ts";
import { SERVICE_MEASURES } from "./maintenance/measures.ts";
import { savingSolvers } from "./maintenance/savings.ts";
import { checkFunctionRequest, parametricSolver } from "./parametric/parametric-solver.ts";
import { simulationSolver } from "./simulation/simulation-solver.ts";
import { ASKED_FOR, type Job, type Solver } from "./solver.ts";
import type { Round } from "./state-space/measures/estimator.ts";
import { stateSpaceSolver } from "./state-space/state-space-solver.ts";

type Question = Pick<Job, "tree" | "plan">;

export interface Rule {
  readonly solver: Solver<Round>;
  /** The values of the query's `engine` under which it applies. Left out, all. */
  readonly engines?: readonly Engine[];
  /** Which requests for its measures it takes. Left out, all. It may throw, where no later rule could help. */
  takes?(question: Question, requests: readonly Request[]): readonly Request[];
  /** Why, for people, as it would follow "because". */
  reason(question: Question): string;
}

const EXACT_ENGINES: readonly Engine[] = ["auto", "state-space", "compositional", "bdd"];

/** Each request goes to the first rule that takes it. */
export const RULES: readonly Rule[] = [
  { solver: improvementSolver, reason: () => "improvement compares the tree with better ones" },
  { solver: cutImportanceSolver, reason: () => "the tree is static" },
  { solver: densitySolver, engines: EXACT_ENGINES, reason: () => "the density is the slope of the unreliability" },
  { solver: hazardSolver, engines: EXACT_ENGINES, reason: () => "the hazard rate follows from the unreliability" },
  {
    solver: cutSolver,
    reason: ({ tree }) => (isStaticTree(tree) ? "the tree is static" : "the tree is dynamic"),
  },
  ...savingSolvers.map((solver) => ({ solver, reason: () => "each event is left out in turn" })),
  {
    solver: staticSolver,
    engines: ["auto", "bdd"],
    // No chain holds a formula.
    takes: ({ tree, plan }, requests) =>
      isStaticTree(tree) && hasFormulas(tree) && unsetParameters(tree, plan).length === 0
        ? requests.filter(({ measure }) => measure === "mean-unavailability")
        : [],
    reason: () => "the tree is static",
  },
  {
    solver: maintenanceSolver,
    takes({ tree, plan }, requests) {
      if (isMaintained(tree)) return requests;
      const isSettled =
        plan.semantics === "storm" ||
        isStaticTree(tree) ||
        (isCoherentTree(tree) && !hasNegation(plan.goal) && plan.engine !== "simulation");
      return isSettled ? requests.filter(({ measure }) => SERVICE_MEASURES.includes(measure)) : [];
    },
    reason: ({ tree }) => (isMaintained(tree) ? "the tree is maintained" : "the measure is summed over time"),
  },
  {
    solver: parametricSolver,
    takes({ tree, plan }, requests) {
      const unset = unsetParameters(tree, plan);
      if (unset.length === 0 && !plan.query.derivatives?.length) return [];
      for (const request of requests) checkFunctionRequest(request, unset, tree, plan);
      return requests;
    },
    reason: ({ tree, plan }) =>
      unsetParameters(tree, plan).length > 0 ? "a parameter has no value" : "a derivative was asked for",
  },
  { solver: simulationSolver, engines: ["simulation"], reason: () => ASKED_FOR },
  { solver: coralSolver, engines: ["compositional"], reason: () => ASKED_FOR },
  { solver: coralByParts, engines: ["auto"], takes: splitsUnderCoral, reason: () => "the tree is dynamic" },
  {
    solver: coralSolver,
    engines: ["auto", "state-space", "bdd"],
    takes: ({ tree, plan }, requests) =>
      plan.semantics === "coral" ? requests.filter(differsFromStorm(tree, plan)) : [],
    reason: () => "the semantics coral may differ from storm on this tree",
  },
  {
    solver: boundedStaticSolver,
    engines: ["auto", "bdd"],
    takes: ({ tree, plan }, requests) =>
      isStaticTree(tree) ? requests.filter(scopeOfDiagram(bindParameters(tree, plan.query.constants), plan)) : [],
    reason: ({ plan }) => (plan.engine === "bdd" ? ASKED_FOR : "the tree is static"),
  },
  {
    // `bdd` takes any static tree. What no diagram can tell, such as the MTTF under repair, needs its chain.
    solver: stateSpaceSolver,
    engines: ["auto", "state-space", "bdd"],
    takes: ({ tree, plan }, requests) => (plan.semantics === "storm" || isStaticTree(tree) ? requests : []),
    reason({ tree, plan }) {
      if (plan.engine === "state-space") return ASKED_FOR;
      return isStaticTree(tree) ? "this question needs a Markov chain even for a static tree" : "the tree is dynamic";
    },
  },
];

export interface Choice {
  readonly solver: Solver<Round>;
  readonly requests: readonly Request[];
  readonly reason: string;
}

/** Which solver answers each request of a plan, and why. */
export function chooseSolvers(question: Question, rules: readonly Rule[] = RULES): Choice[] {
  const { engine, semantics } = question.plan;
  if (engine === "bdd") requireStatic(question.tree);
  const choices: Choice[] = [];
  const left = new Set(question.plan.requests);
  for (const { solver, engines, takes, reason } of rules) {
    const offered = [...left].filter(({ measure }) => solver.measures.includes(measure));
    if (offered.length === 0 || (engines && !engines.includes(engine))) continue;
    const requests = takes?.(question, offered) ?? offered;
    if (requests.length > 0) choices.push({ solver, requests, reason: reason(question) });
    for (const request of requests) left.delete(request);
  }
  if (left.size === 0) return choices;
  const lack = `cannot compute ${[...left][0].measure} for this tree under ${semantics}`;
  throw new InputError({
    code: "wrong-engine",
    message: `--engine ${engine} ${lack}`,
    plain: engine === "auto" ? `the engines ${lack}` : `the engine "${engine}" ${lack}`,
    remedies: engine === "auto" ? [] : [{ kind: "use-engine", engine: "auto" }],
  });
}
