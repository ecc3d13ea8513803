import { groupBy } from "../../../../core/collections/group-by.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { parentGates } from "../../model/spare-modules.ts";
import { hasRepair, isCoherentTree, isStaticTree } from "../../model/traits.ts";
import type { FaultTree, TreeElement } from "../../model/tree.ts";
import { bindParameters } from "../../model/values/index.ts";
import { failed, goalElements, hasNegation } from "../../query/goal.ts";
import type { Measure } from "../../query/measures.ts";
import type { Plan, Request } from "../../query/plan.ts";
import type { Curve } from "../../semantics/aging.ts";
import { GOAL_HOLDS } from "../../semantics/observation.ts";
import { closure } from "../../semantics/storm/net.ts";
import { rangeOutcome } from "../automaton/outcome.ts";
import { dynamicParts, FREE } from "../dynamic-parts.ts";
import { COMMON_MEASURES, type Job, type Rounds, runAlone, type Solution, type Solver } from "../solver.ts";
import type { Round } from "../state-space/measures/estimator.ts";
import { Chain } from "../state-space/parts/part-chain.ts";
import { batchOf, HIGHEST_FLOOR, type Side } from "../state-space/parts/source.ts";
import { solveOnStateSpace } from "../state-space/state-space-solver.ts";
import { coralSolver } from "./coral-solver.ts";
import { buildChain } from "./deferred.ts";
import { differences } from "./differences.ts";

const PROBABILITIES: readonly Measure[] = ["unreliability", "reliability", "unavailability", "failure-probability"];
const LIFETIMES: readonly Measure[] = ["mttf", "vttf"];

/** The roots of independent subtrees that hold all that differs from storm, each with its elements. */
type Islands = ReadonlyMap<number, readonly number[]>;

/** The requests under coral that need a chain of coral for some islands at most. */
export function splitsUnderCoral({ tree, plan }: Pick<Job, "tree" | "plan">, requests: readonly Request[]): Request[] {
  if (plan.semantics !== "coral" || !plan.reductions.modularisation || isStaticTree(tree)) return [];
  const islands = islandsOf(bindParameters(tree, plan.query.constants), plan);
  // Without lumping, the rest of the tree may show races, and those would take the islands into one chain.
  if (!islands || (islands.size > 0 && !plan.reductions.lumping)) return [];
  const isLifetime = ({ measure }: Request): boolean => PROBABILITIES.includes(measure) || LIFETIMES.includes(measure);
  const seesOrder = ({ measure }: Request): boolean => measure === "conditional-mttf" && plan.given !== undefined;
  return requests.filter((request) => (islands.size > 0 ? isLifetime(request) : !seesOrder(request)));
}

/** The state-space engine, on the tree in which each island is one event with the curve that coral gives it. */
export const coralByParts: Solver<Round> = {
  measures: COMMON_MEASURES,
  solve: (requests, job) => runAlone(solveInRounds(requests, job)),
  solveInRounds,
};

function* solveInRounds(requests: readonly Request[], job: Job): Rounds<Solution, Round> {
  const { plan, context } = job;
  const tree = bindParameters(job.tree, plan.query.constants);
  const islands = islandsOf(tree, plan) as Islands;
  const chains = [...islands].map(([root, members]) => ({ root, chain: chainOf(tree, root, members, plan, context) }));
  const hasChoices = chains.some(({ chain }) => chain.hasChoices);
  const inside = new Set([...islands.values()].flat());
  const elements = tree.elements.map((element, index): TreeElement<number> => {
    if (inside.has(index)) return { role: "event", name: element.name, lifetime: { kind: "exponential", rate: 0 } };
    return element.role === "event" ? { ...element, dormancy: element.dormancy ?? 0 } : element;
  });
  const solve = (choices: Side["choices"], own: Job): Rounds<Solution, Round> => {
    const curves = new Map(chains.map(({ root, chain }) => [root, curveOf(chain, choices, context)]));
    return solveOnStateSpace(requests, own, { ...tree, elements }, curves);
  };
  const states = chains.reduce((sum, { chain }) => sum + chain.states, 0);
  const counted = (solution: Solution): Solution => ({ ...solution, states: (solution.states ?? 0) + states });
  if (!hasChoices) return counted(yield* solve("min", job));
  // The best choices for one time are not those for another, so their curves have no integral.
  if (requests.some(({ measure }) => LIFETIMES.includes(measure))) return coralSolver.solve(requests, job);
  const silent = { ...job, plan: { ...plan, query: { ...plan.query, precision: undefined } }, report: () => {} };
  const [least, most] = [yield* solve("min", silent), yield* solve("max", silent)];
  const outcomes = requests.map((request, i) =>
    rangeOutcome(request, { min: least.outcomes[i].min as number, max: most.outcomes[i].max as number }),
  );
  return counted({ ...least, outcomes });
}

function islandsOf(tree: FaultTree<number>, { goal }: Plan): Islands | undefined {
  const { elements } = tree;
  const isTransient = elements.some((element) => element.role === "event" && element.transient);
  if (isTransient || hasRepair(tree) || !isCoherentTree(tree) || hasNegation(goal)) return undefined;
  const islands = new Map<number, number[]>();
  const flaws = differences(tree);
  if (flaws.length === 0) return islands;
  const parts = dynamicParts(tree);
  const mates = groupBy(elements.keys(), (index) => parts[index]);
  const parents = parentGates(tree);
  const asked = new Set(goalElements(goal));
  const below = (index: number): number[] => {
    const element = elements[index];
    const inputs = element.role === "event" ? [] : element.inputs;
    return parts[index] === FREE
      ? [...inputs]
      : parts[index] === index
        ? (mates.get(index) as number[])
        : [parts[index]];
  };
  const covered = new Set<number>();
  for (const part of new Set(flaws.map((flaw) => parts[flaw]))) {
    if (covered.has(part)) continue;
    const isOutput = (index: number): boolean =>
      asked.has(index) || parents[index].some((gate) => parts[gate] === FREE);
    const [output] = mates.get(part)?.filter(isOutput) ?? [];
    let island: [root: number, members: number[]] | undefined;
    for (const root of output === undefined
      ? []
      : closure([output], (index) => parents[index].filter((gate) => parts[gate] === FREE))) {
      const cone = closure([root], below);
      const isInner = (index: number): boolean => !asked.has(index) && parents[index].every((gate) => cone.has(gate));
      if (![...cone].every((index) => index === root || isInner(index))) continue;
      island = [root, [...cone].sort((a, b) => a - b)];
      break;
    }
    if (!island || (asked.size === 1 && asked.has(island[0]))) return undefined;
    for (const member of island[1]) {
      covered.add(member);
      islands.delete(member);
    }
    islands.set(...island);
  }
  return islands;
}

function chainOf(
  tree: FaultTree<number>,
  root: number,
  members: readonly number[],
  plan: Plan,
  context: Context,
): Chain {
  const numberOf = new Map(members.map((member, place) => [member, place]));
  const elements = members.map((member): TreeElement<number> => {
    const element = tree.elements[member];
    return element.role === "event"
      ? element
      : { ...element, inputs: element.inputs.map((input) => numberOf.get(input) as number) };
  });
  const top = numberOf.get(root) as number;
  const { automaton, marks, states } = buildChain(
    { ...tree, elements, top },
    { goal: failed(top), stops: true },
    plan,
    context,
  );
  return new Chain({
    automaton,
    classOf: Int32Array.from(marks, (mark) => (mark & GOAL_HOLDS ? 2 : 0)),
    patterns: [Uint8Array.of(0), Uint8Array.of(1)],
    isComplete: true,
    racing: [],
    states,
    work: 0,
    usesKrylov: plan.reductions.krylov,
    remembered: new Map(),
  });
}

function curveOf(chain: Chain, choices: Side["choices"], context: Context): Curve {
  return {
    at(time: number, floor: number): [number, number] {
      const [up, down] = chain.distributions(
        batchOf([time], floor < HIGHEST_FLOOR),
        { choices, unexplored: "min" },
        context,
      );
      return [down, up];
    },
    pace: () => chain.pace(context),
  };
}
