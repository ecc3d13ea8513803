import { expectedPayoff, timeUntil } from "../../../core/markov/choices/expectation.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { rangeOutcome } from "../engines/automaton/outcome.ts";
import { exploreCoral } from "../engines/automaton/plain-explorer.ts";
import type { Outcome } from "../engines/solver.ts";
import type { FaultTree } from "../model/tree.ts";
import { bindParameters } from "../model/values/index.ts";
import { planQuery } from "../query/plan.ts";
import { chosenReductions } from "../query/reductions.ts";
import { requireMarkovLifetimes } from "../semantics/coral/structure.ts";
import { GOAL_HOLDS, statesWith } from "../semantics/observation.ts";
import { FAILED, type State, statusOf } from "../semantics/state.ts";
import { CoralGame, type CoralMove, type CoralOption } from "./coral-game.ts";
import type { Change, ElementState, ForbiddenMove, PlayQuery, PlayState } from "./play.ts";
import { movesToGoal, type Rules, randomMoves } from "./runs.ts";

// The functions of ../play.ts under the semantics coral, for trees that `hasSignals`.

export interface CoralPlayState extends Omit<PlayState, "moves"> {
  readonly moves: readonly CoralMove[];
}

export function playTree(tree: FaultTree, steps: readonly CoralMove[], query: PlayQuery = {}): CoralPlayState[] {
  const game = gameOf(tree, query);
  const views: CoralPlayState[] = [];
  for (const state of game.follow(steps)) views.push(viewOf(game, state, views.at(-1)));
  return views;
}

export function randomRun(
  tree: FaultTree,
  steps: readonly CoralMove[],
  seed: number,
  query: PlayQuery = {},
): CoralMove[] {
  const game = gameOf(tree, query);
  const states = game.follow(steps);
  return [...steps.slice(0, states.length - 1), ...randomMoves(game, states[states.length - 1], seed)];
}

export function stepsOfSequence(
  tree: FaultTree,
  sequence: readonly string[],
  query: PlayQuery,
  context: Context,
): CoralMove[] | undefined {
  const game = gameOf(tree, query);
  const events = sequence.map((name) => tree.elements.findIndex((element) => element.name === name));
  const fits = ({ move, step }: CoralOption, state: State): boolean => {
    if (move.kind === "age") return false;
    if (move.kind === "fail") return step.element === events.find((event) => statusOf(state, event) !== FAILED);
    const isOwnChance = tree.elements[step.element].role === "event" && step.weight < 1;
    return !isOwnChance || events.includes(step.element) === (move.kind === "force");
  };
  const rules: Rules<CoralOption> = {
    holds: (state) => game.holds(state),
    options: (state) => game.options(state).filter((option) => fits(option, state)),
    after: (state, option) => game.after(state, option),
  };
  return movesToGoal(rules, game.machine.initialState(), context);
}

export function remainingMttf(
  tree: FaultTree,
  steps: readonly CoralMove[],
  query: PlayQuery,
  context: Context,
): Outcome {
  const game = gameOf(tree, query);
  requireMarkovLifetimes(game.tree);
  const observation = { goal: game.goal, stops: true };
  const space = exploreCoral(
    game.machine,
    { observation, reductions: chosenReductions(), start: game.follow(steps).at(-1) },
    context,
  );
  return rangeOutcome(
    { measure: "mttf" },
    expectedPayoff(space.automaton, timeUntil(statesWith(space, GOAL_HOLDS)), context),
  );
}

function gameOf(tree: FaultTree, { constants, event }: PlayQuery): CoralGame {
  return new CoralGame(bindParameters(tree, constants), planQuery(tree, { constants, event }).goal);
}

function viewOf(game: CoralGame, state: State, before?: CoralPlayState): CoralPlayState {
  const shown = [...game.tree.elements.keys()].filter((element) => game.tree.elements[element].role !== "link");
  const elements = new Map(shown.map((element) => [game.nameOf(element), game.stateOf(state, element)]));
  const moves = game.options(state).map(({ move }) => move);
  return {
    elements,
    changes: [...elements].flatMap(([name, now]) => changesOf(name, before?.elements.get(name) ?? now, now)),
    goalHolds: game.holds(state),
    isInstant: moves.some(({ probability }) => probability !== undefined),
    moves,
    forbidden: game.ageing(state).flatMap((event) => heldBack(game, state, event)),
  };
}

/** A claim is a step of its own here, and so is not also told as a change. */
function changesOf(element: string, before: ElementState, now: ElementState): Change[] {
  const kinds: (Change["kind"] | false)[] = [
    now.status !== before.status && now.status !== "up" && now.status,
    now.status === "up" && now.active === before.active && now.phase !== before.phase && "aged",
    now.active && !before.active && "activated",
  ];
  return kinds.flatMap((kind) => (kind ? [{ element, kind }] : []));
}

function heldBack(game: CoralGame, state: State, event: number): ForbiddenMove[] {
  const awaited = game.machine.structure.ties[event].predecessors.find((other) => statusOf(state, other) !== FAILED);
  if (awaited === undefined) return [];
  const restriction = game.tree.elements.find(
    (link) =>
      link.role === "link" && link.kind === "seq" && link.inputs.includes(event) && link.inputs.includes(awaited),
  )?.name;
  const element = game.nameOf(event);
  return [
    {
      kind: "fail",
      element,
      restriction,
      reason: `${element} cannot fail before ${game.nameOf(awaited)} (${restriction}).`,
    },
  ];
}
