import { StateTable } from "../../../core/collections/state-table.ts";
import { Random } from "../../../core/numeric/random.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { FaultTree } from "../model/tree.ts";
import { bindParameters } from "../model/values/index.ts";
import { type Plan, planQuery } from "../query/plan.ts";
import type { FaultTreeQuery } from "../query/query.ts";
import { createStepper } from "../semantics/create-stepper.ts";
import type { State } from "../semantics/state.ts";
import { Game, type Option, type PlayMove, type PlayStep } from "./game.ts";
import { type PlayState, viewOf } from "./view.ts";

/** A run ends at a step that the semantics does not have. */
export type PlayQuery = Pick<FaultTreeQuery, "constants" | "event" | "semantics">;

const LONGEST_RANDOM_RUN = 1000;

export function planOfPlay(tree: FaultTree, { constants, event, semantics }: PlayQuery): Plan {
  return planQuery(tree, { constants, event, semantics, measures: ["mttf"] });
}

function gameOf(written: FaultTree, query: PlayQuery): Game {
  const { goal, semantics } = planOfPlay(written, query);
  const tree = bindParameters(written, query.constants);
  return new Game(tree, createStepper(tree, semantics), goal);
}

/** The initial state, and the state after each step. It ends early at a step that is not possible. */
export function playTree(tree: FaultTree, steps: readonly PlayStep[], query: PlayQuery = {}): PlayState[] {
  const game = gameOf(tree, query);
  const views: PlayState[] = [];
  for (const state of game.follow(steps)) views.push(viewOf(game, state, views.at(-1), steps[views.length - 1]));
  return views;
}

/** The steps, followed by random ones until the goal holds or nothing can happen. A lifetime with no rate counts as 1. */
export function randomRun(
  tree: FaultTree,
  steps: readonly PlayStep[],
  seed: number,
  query: PlayQuery = {},
): PlayStep[] {
  const game = gameOf(tree, query);
  const states = game.follow(steps);
  const random = new Random(seed);
  const moves: PlayMove[] = [];
  for (let state = states[states.length - 1]; moves.length < LONGEST_RANDOM_RUN && !game.holds(state); ) {
    const { allowed } = game.options(state);
    const waits = allowed.map(({ move }) => random.exponential(move.probability ?? move.rate ?? 1));
    const first = allowed[waits.indexOf(waits.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY))];
    if (!first) break;
    moves.push(first.move);
    state = game.after(state, first);
  }
  return [...steps.slice(0, states.length - 1), ...moves];
}

/** Steps in which just these events fail by themselves, in order, with choices and coins that reach the goal. */
export function stepsOfSequence(
  tree: FaultTree,
  sequence: readonly string[],
  query: PlayQuery,
  context: Context,
): PlayStep[] | undefined {
  const game = gameOf(tree, query);
  const indexOf = new Map(tree.elements.map(({ name }, index) => [name, index]));
  const listed = new Set(sequence);
  const optionsIn = (state: State): Option[] => {
    const next = sequence.find((name) => !game.stepper.hasFailed(state, indexOf.get(name) as number));
    const fits = ({ move: { kind, element, link, probability } }: Option): boolean => {
      if (probability === undefined) return kind === "fail" && element === next;
      const isOwnCoin = link === element && tree.elements[indexOf.get(element) as number].role === "event";
      return !isOwnCoin || probability === 1 || listed.has(element) === (kind === "force");
    };
    // Failures go first, so that the many coins that come up "no" in a large tree need not be shown.
    return game
      .options(state)
      .allowed.filter(fits)
      .sort((a, b) => +(a.move.kind === "spend") - +(b.move.kind === "spend"));
  };
  return movesToGoal(game, optionsIn, context);
}

/** Some moves that reach the goal. The search is depth first, and tries the options in their order. */
function movesToGoal(game: Game, optionsIn: (state: State) => Option[], context: Context): PlayMove[] | undefined {
  const start = game.stepper.initialState();
  if (game.holds(start)) return [];
  const seen = new StateTable(start.length, context);
  const path: { state: State; untried: Option[]; move?: PlayMove }[] = [
    { state: start, untried: optionsIn(start).reverse() },
  ];
  while (path.length > 0) {
    context.checkpoint();
    const last = path[path.length - 1];
    const option = last.untried.pop();
    if (!option) {
      path.pop();
      continue;
    }
    last.move = option.move;
    const state = game.after(last.state, option);
    if (game.holds(state)) return path.flatMap(({ move }) => move ?? []);
    const known = seen.size;
    if (seen.add(state) === known) path.push({ state, untried: optionsIn(state).reverse() });
  }
  return undefined;
}
