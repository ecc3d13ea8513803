import { LimitError } from "../../../../core/runtime/errors.ts";
import { hasRepair, isStaticTree } from "../../model/traits.ts";
import type { FaultTree } from "../../model/tree.ts";
import { bindParameters } from "../../model/values/index.ts";
import { failed, hasNegation } from "../../query/goal.ts";
import type { Plan, Request } from "../../query/plan.ts";
import { agreesWithStorm } from "../../semantics/coral/scope.ts";
import {
  CONDITION_HOLDS,
  GOAL_HOLDS,
  type MarkedChain,
  type Observation,
  statesWith,
} from "../../semantics/observation.ts";
import { coupledWorlds } from "../automaton/coupling.ts";
import { type Fallbacks, type Forcing, importanceOutcome } from "../automaton/importance.ts";
import { measuresOfAutomaton } from "../automaton/measures.ts";
import { exactly } from "../automaton/outcome.ts";
import type { Job, Outcome, Solution, Solver } from "../solver.ts";
import { COMMON_MEASURES } from "../solver.ts";
import { buildChain } from "./deferred.ts";

/** The requests on which coral does not provably equal storm. The others are left to the faster engines. */
export function differsFromStorm(tree: FaultTree, plan: Plan): (request: Request) => boolean {
  const bound = bindParameters(tree, plan.query.constants);
  const observationOf = observationsFor(bound, plan);
  return (request) => !agreesWithStorm(bound, observationOf(request));
}

/** The numbers under the semantics coral. */
export const coralSolver: Solver = {
  measures: COMMON_MEASURES,

  solve(requests: readonly Request[], job: Job): Solution {
    const { plan, context } = job;
    const tree = bindParameters(job.tree, plan.query.constants);
    const observationOf = observationsFor(tree, plan);
    const groups = new Map<string, Request[]>();
    for (const request of requests) {
      const key = JSON.stringify(observationOf(request));
      groups.set(key, [...(groups.get(key) ?? []), request]);
    }
    const outcomeOf = new Map<Request, Outcome>();
    const methods = new Set<string>();
    let states = 0;
    for (const group of groups.values()) {
      const observation = observationOf(group[0]);
      const chain = buildChain(tree, observation, plan, context);
      const outcomes = outcomesOn(chain, group, observation, tree, job);
      for (const [index, request] of group.entries()) outcomeOf.set(request, outcomes[index]);
      methods.add(chain.method);
      states = Math.max(states, chain.states);
    }
    return {
      outcomes: requests.map((request) => outcomeOf.get(request) ?? {}),
      method: [...methods].join(", "),
      states,
    };
  },
};

function observationsFor(tree: FaultTree<number>, { goal, given }: Plan): (request: Request) => Observation {
  const holdsForGood = !hasNegation(goal) && !hasRepair(tree);
  return ({ measure, element, isAboutAnInstant }) => {
    if (element !== undefined) return { goal, condition: failed(element), stops: false };
    if (measure === "conditional-mttf") return { goal, condition: given, stops: true };
    return { goal, stops: holdsForGood || !isAboutAnInstant };
  };
}

function outcomesOn(
  chain: MarkedChain,
  requests: Request[],
  observation: Observation,
  tree: FaultTree<number>,
  job: Job,
): Outcome[] {
  if (requests[0].element !== undefined && isStaticTree(tree)) {
    return requests.map((request) => staticImportance(chain, request, tree, job));
  }
  const holds = statesWith(chain, observation.condition ? CONDITION_HOLDS : 0);
  const marked = {
    automaton: chain.automaton,
    goal: statesWith(chain, GOAL_HOLDS),
    given: holds,
    failed: () => holds,
    fallbacks: (request: Request): Fallbacks => ({ coupling: () => coupledChances(request, tree, job) }),
  };
  return measuresOfAutomaton(requests, marked, job.context);
}

/** In a static tree an event can be forced down or up, which also works where it never is by itself. */
function staticImportance(chain: MarkedChain, request: Request, tree: FaultTree<number>, job: Job): Outcome {
  const { plan, context } = job;
  const chanceOf = ({ automaton, marks }: MarkedChain, wanted: number): number => {
    const goal = marks.map((mark) => Number(mark === wanted));
    return (
      measuresOfAutomaton([{ measure: "unavailability", time: request.time }], { automaton, goal }, context)[0].value ??
      Number.NaN
    );
  };
  const forcing: Forcing = (status) => {
    const lifetime = { kind: "probability", probability: Number(status === "down") } as const;
    const elements = tree.elements.map((element, index) =>
      index === request.element ? ({ role: "event", name: element.name, lifetime } as const) : element,
    );
    const forced = buildChain({ ...tree, elements }, { goal: plan.goal, stops: false }, plan, context);
    return [chanceOf(forced, 0), chanceOf(forced, GOAL_HOLDS)];
  };
  const [a, b, c, d] = [0, GOAL_HOLDS, CONDITION_HOLDS, GOAL_HOLDS | CONDITION_HOLDS].map((mark) =>
    exactly(chanceOf(chain, mark)),
  );
  return importanceOutcome(request, [a, b, c, d], { forcing, coupling: () => coupledChances(request, tree, job) });
}

/** The two worlds may square the count of states. Past this many, the plain difference stands. */
const MOST_COUPLED_STATES = 200_000;

function coupledChances(
  { element, time }: Request,
  tree: FaultTree<number>,
  { plan, context }: Job,
): [number, number] | undefined {
  const worlds = coupledWorlds(tree, plan.goal, element as number);
  if (!worlds) return undefined;
  const states = Math.min(MOST_COUPLED_STATES, context.limits.states ?? MOST_COUPLED_STATES);
  const bounded = { ...context, limits: { ...context.limits, states } };
  try {
    const [gain, loss] = worlds.goals.map((goal) => {
      const chain = buildChain(worlds.tree, { goal, stops: false }, plan, bounded);
      const marked = { automaton: chain.automaton, goal: statesWith(chain, GOAL_HOLDS) };
      return measuresOfAutomaton([{ measure: "unavailability", time }], marked, context)[0].value;
    });
    return gain === undefined || loss === undefined ? undefined : [gain, loss];
  } catch (error) {
    if (error instanceof LimitError && error.limit === "size") return undefined;
    throw error;
  }
}
