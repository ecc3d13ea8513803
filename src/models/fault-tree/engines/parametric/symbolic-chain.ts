import type { FunctionField, RationalFunction } from "../../../../core/algebra/function-field.ts";
import { formatCount } from "../../../../core/format.ts";
import { type Automaton, TIMED } from "../../../../core/markov/model/automaton.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { LimitError, limitReached } from "../../../../core/runtime/errors.ts";
import { GIVE_VALUES, moreStates } from "../../../../core/source/problem.ts";
import type { FaultTree } from "../../model/tree.ts";
import type { Plan } from "../../query/plan.ts";
import { agreesWithStorm } from "../../semantics/coral/scope.ts";
import { createStepper } from "../../semantics/create-stepper.ts";
import { CONDITION_HOLDS, GOAL_HOLDS, type Observation, statesWith } from "../../semantics/observation.ts";
import { FAILED } from "../../semantics/state.ts";
import { addGoal, compileTree } from "../../semantics/storm/compile.ts";
import { explorePlainly } from "../automaton/plain-explorer.ts";
import { Explorer } from "../state-space/explore/explorer.ts";
import { StandIns } from "./stand-ins.ts";
import type { SymbolicTree } from "./symbolic-tree.ts";

/** The last two are for the semantics storm only. */
export interface ChainNeeds extends Observation {
  /** The events whose failures are counted. */
  readonly counted?: readonly number[];
  /** Whether it matters which event's step reaches the goal. */
  readonly blames?: boolean;
}

/** The state space of the numeric engines, with functions for its weights. */
export interface SymbolicChain {
  readonly automaton: Automaton;
  readonly goal: Uint8Array;
  /** Where the condition holds: everywhere, if there is none. */
  readonly condition: Uint8Array;
  weightOf(state: number, edge: number): RationalFunction;
  countIn?(state: number): number;
  /** The element that an edge fails. */
  eventOf?(edge: number): number;
}

const MAX_SYMBOLIC_STATES = 200_000;

export function symbolicChain(
  tree: SymbolicTree,
  needs: ChainNeeds,
  plan: Plan,
  field: FunctionField,
  context: Context,
): SymbolicChain {
  const standIns = new StandIns(tree, plan.semantics, field);
  const build = plan.semantics === "storm" || agreesWithStorm(standIns.tree, needs) ? stormChain : coralChain;
  const states = context.limits.states ?? MAX_SYMBOLIC_STATES;
  try {
    const chain = build(standIns.tree, needs, plan, { ...context, limits: { ...context.limits, states } });
    const { kinds, weights } = chain.automaton;
    const weightOf = (state: number, edge: number): RationalFunction =>
      kinds[state] === TIMED ? standIns.rateOf(weights[edge]) : standIns.probabilityOf(weights[edge]);
    return { ...chain, weightOf };
  } catch (error) {
    if (!(error instanceof LimitError && error.limit === "size")) throw error;
    const cause = `function limit: the chain has more than ${formatCount(states)} states`;
    const advice = { flags: "give every parameter a --const, or raise --max-states" };
    throw limitReached("size", cause, advice, GIVE_VALUES, moreStates(states));
  }
}

type Skeleton = Omit<SymbolicChain, "weightOf">;

function stormChain(tree: FaultTree<number>, needs: ChainNeeds, { reductions }: Plan, context: Context): Skeleton {
  const compiled = compileTree(tree);
  const goal = addGoal(compiled, needs.goal);
  const conditions = needs.condition ? [addGoal(compiled, needs.condition)] : [];
  const counted = (needs.counted ?? []).map((event) => compiled.nodeOf[event]);
  const { net } = compiled;
  const outputs = [goal, ...conditions, ...counted];
  const explorer = new Explorer(
    { net, outputs, goal: needs.stops ? goal : undefined, reductions, keepMoves: needs.blames },
    context,
  );
  explorer.explore();
  const moveOfEdge = explorer.moveOfEdge();
  return {
    automaton: explorer.automaton(),
    goal: explorer.statesWith(goal),
    condition: conditions.length > 0 ? explorer.statesWith(conditions[0]) : new Uint8Array(explorer.size).fill(1),
    countIn: (state) => counted.filter((node) => explorer.statusIn(state, node) === FAILED).length,
    eventOf: (edge) => net[explorer.successors.moves[moveOfEdge[edge]].event].element,
  };
}

function coralChain(
  tree: FaultTree<number>,
  observation: ChainNeeds,
  { reductions }: Plan,
  context: Context,
): Skeleton {
  const space = explorePlainly(createStepper(tree, "coral"), { observation, reductions }, context);
  const condition = statesWith(space, observation.condition ? CONDITION_HOLDS : 0);
  return { automaton: space.automaton, goal: statesWith(space, GOAL_HOLDS), condition };
}
