import { BoundedCache } from "../../../core/collections/bounded-cache.ts";
import { expectedPayoff, timeUntil } from "../../../core/markov/choices/expectation.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { rangeOutcome } from "../engines/automaton/outcome.ts";
import { type Outcome, runAlone } from "../engines/solver.ts";
import { StateSpaceAnalysis } from "../engines/state-space/measures/analysis.ts";
import { Estimator } from "../engines/state-space/measures/estimator.ts";
import { narrow } from "../engines/state-space/measures/narrowing.ts";
import { flattened } from "../engines/state-space/net/flatten.ts";
import { coneFinder } from "../engines/state-space/net/subnet.ts";
import type { FaultTree } from "../model/tree.ts";
import { bindParameters } from "../model/values/index.ts";
import { type Plan, planQuery, type Request } from "../query/plan.ts";
import type { FaultTreeQuery } from "../query/query.ts";
import { FAILED, type State, statusOf } from "../semantics/state.ts";
import { Game, type Option, type PlayStep } from "./game.ts";
import { rebased } from "./rebase.ts";
import { movesToGoal, type Rules, randomMoves } from "./runs.ts";
import { type PlayState, viewOf } from "./view.ts";

export type { PlayMove, PlayStep } from "./game.ts";
export type { Change, ElementState, ForbiddenMove, PlayState } from "./view.ts";

/** The player always follows the semantics `storm`. */
export type PlayQuery = Pick<FaultTreeQuery, "constants" | "event">;

/** The initial state, and the state after each step. It ends early at a step that is not possible. */
export function playTree(tree: FaultTree, steps: readonly PlayStep[], query: PlayQuery = {}): PlayState[] {
  const { game, rules } = setUp(tree, query);
  const views: PlayState[] = [];
  for (const state of game.follow(steps)) views.push(viewOf(game, state, rules.holds(state), views.at(-1)));
  return views;
}

/** The steps, followed by random ones until the goal holds or nothing can happen. */
export function randomRun(
  tree: FaultTree,
  steps: readonly PlayStep[],
  seed: number,
  query: PlayQuery = {},
): PlayStep[] {
  const { game, rules } = setUp(tree, query);
  const states = game.follow(steps);
  return [...steps.slice(0, states.length - 1), ...randomMoves(rules, states[states.length - 1], seed)];
}

/** Steps in which just these events fail by themselves, in order, with choices and coins that reach the goal. */
export function stepsOfSequence(
  tree: FaultTree,
  sequence: readonly string[],
  query: PlayQuery,
  context: Context,
): PlayStep[] | undefined {
  const { game, rules } = setUp(tree, query);
  const indexOf = new Map(tree.elements.map(({ name }, index) => [name, index]));
  const listed = new Set(sequence);
  const fits = ({ move: { kind, element, link, probability } }: Option, state: State): boolean => {
    if (link === element && game.nodeOf[indexOf.get(element) as number] >= 0) {
      return probability === 1 || listed.has(element) === (kind === "force");
    }
    const next = (): string | undefined => sequence.find((name) => !game.hasFailed(state, indexOf.get(name) as number));
    return link !== undefined || (kind === "fail" && element === next());
  };
  // Failures go first, so that the many coins that come up "no" in a large tree need not be shown.
  const options = (state: State): Option[] =>
    rules
      .options(state)
      .filter((option) => fits(option, state))
      .sort((a, b) => +(a.move.kind === "spend") - +(b.move.kind === "spend"));
  return movesToGoal({ ...rules, options }, game.machine.initialState(), context);
}

/** The mean time from the state after the steps until the goal holds. `context.partial` gets outcomes with bounds. */
export function remainingMttf(
  tree: FaultTree,
  steps: readonly PlayStep[],
  query: PlayQuery,
  context: Context,
  cache = new BoundedCache(),
): Outcome {
  const { game, plan } = setUp(tree, query);
  const analysis = new StateSpaceAnalysis(game.tree, {
    reductions: plan.reductions,
    horizon: Number.POSITIVE_INFINITY,
    cache,
    context,
  });
  const { machine } = game;
  const { net } = machine;
  const outputs = [game.goal];
  const state = game.follow(steps).at(-1) as State;
  const request: Request = { measure: "mttf" };
  if (statusOf(state, outputs[0]) === FAILED) return rangeOutcome(request, { min: 0, max: 0 });
  const future = rebased(machine, state);
  if (!future) {
    const explorer = analysis.explore({ net, outputs, goal: outputs[0], start: state });
    return rangeOutcome(
      request,
      expectedPayoff(explorer.automaton(), timeUntil(explorer.statesWith(outputs[0])), context),
    );
  }
  const estimator = new Estimator(flattened(coneFinder(future)(outputs)), "lifetime", analysis);
  const outcomes = new Map<Request, Outcome>();
  runAlone(narrow([{ estimator, requests: [request] }], plan, outcomes, () => context.partial(outcomes.get(request))));
  return outcomes.get(request) as Outcome;
}

function setUp(tree: FaultTree, query: PlayQuery): { game: Game; plan: Plan; rules: Rules<Option> } {
  const plan = planQuery(tree, { constants: query.constants, event: query.event });
  const game = new Game(bindParameters(tree, query.constants), plan.goal);
  const rules: Rules<Option> = {
    holds: (state) => statusOf(state, game.goal) === FAILED,
    options: (state) => game.options(state).allowed,
    after: (state, option) => game.after(state, option),
  };
  return { game, plan, rules };
}
