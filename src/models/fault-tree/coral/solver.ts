import { failed, hasNegation } from "../goal.ts";
import type { FaultTree } from "../model.ts";
import type { Plan, Request } from "../plan.ts";
import type { Job, Outcome, Solution, Solver } from "../solver.ts";
import { type MarkedAutomaton, measuresOfAutomaton } from "../state-space/automaton-measures.ts";
import type { Forced, Split } from "../state-space/importance.ts";
import { isStaticTree, isTimeless } from "../traits.ts";
import { bindParameters } from "../values.ts";
import { type BuiltChain, buildChain } from "./chains.ts";
import { CONDITION_HOLDS, GOAL_HOLDS, type Observation, statesWith } from "./observation.ts";
import { agreesWithStorm, hasRepair } from "./scope.ts";

/** The numbers under the semantics coral. Where those provably equal storm's, it leaves them to the faster engines. */
export const coralSolver: Solver = {
  accepts({ tree, plan }: Job): (request: Request) => boolean {
    const { semantics, engine } = plan;
    if (semantics !== "coral" || engine === "simulation" || (engine === "bdd" && !isStaticTree(tree)))
      return () => false;
    const bound = bindParameters(tree, plan.query.constants);
    const observationOf = observationsFor(bound, plan);
    return (request) =>
      !request.measure.startsWith("cut-") &&
      (engine === "compositional" || !agreesWithStorm(bound, observationOf(request)));
  },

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
      const outcomes = measuresOfAutomaton(group, marked(chain, observation, tree, job), context);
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
  // With no time to pass, the unreliability of a static tree is the probability of its formula.
  const isJustAFormula = isStaticTree(tree) && isTimeless(tree);
  return ({ measure, time, element }) => {
    if (element !== undefined) return { goal, condition: failed(element), stops: false };
    if (measure === "conditional-mttf") return { goal, condition: given, stops: true };
    const isAboutAnInstant =
      measure === "unavailability" || (isJustAFormula && time === undefined && measure.endsWith("reliability"));
    return { goal, stops: holdsForGood || !isAboutAnInstant };
  };
}

function marked(chain: BuiltChain, { condition }: Observation, tree: FaultTree<number>, job: Job): MarkedAutomaton {
  const holds = condition && statesWith(chain, CONDITION_HOLDS);
  const result = { automaton: chain.automaton, goal: statesWith(chain, GOAL_HOLDS) };
  if (!holds) return result;
  const forced = (request: Request): Forced => {
    const down = chanceAt(request, { automaton: chain.automaton, goal: holds }, job);
    if (down === 0) return { down: forcedSplit(request, 1, tree, job) };
    return down === 1 ? { up: forcedSplit(request, 0, tree, job) } : {};
  };
  return { ...result, given: holds, failed: () => holds, forced: isStaticTree(tree) ? forced : undefined };
}

function chanceAt({ time }: Request, automaton: MarkedAutomaton, { context }: Job): number {
  return measuresOfAutomaton([{ measure: "unavailability", time }], automaton, context)[0].value ?? Number.NaN;
}

/** In a static tree an event is forced down or up, which also works where it is never or always down. */
function forcedSplit(request: Request, probability: number, tree: FaultTree<number>, job: Job): Split {
  const elements = tree.elements.map((element, index) =>
    index === request.element
      ? ({ role: "event", name: element.name, lifetime: { kind: "probability", probability } } as const)
      : element,
  );
  const chain = buildChain({ ...tree, elements }, { goal: job.plan.goal, stops: false }, job.plan, job.context);
  const goal = statesWith(chain, GOAL_HOLDS);
  const chanceOf = (marks: Uint8Array): number => chanceAt(request, { automaton: chain.automaton, goal: marks }, job);
  return [chanceOf(goal.map((holds) => 1 - holds)), chanceOf(goal)];
}
