import { Random } from "../../../core/numeric/random.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { State } from "../semantics/state.ts";

interface Option {
  readonly move: { readonly probability?: number; readonly rate?: number };
}

/** What it takes to play a tree towards its goal, under either semantics. */
export interface Rules<O extends Option> {
  holds(state: State): boolean;
  options(state: State): readonly O[];
  after(state: State, option: O): State;
}

const LONGEST_RANDOM_RUN = 1000;

/** Random moves until the goal holds or nothing can happen. A lifetime with no rate counts as 1. */
export function randomMoves<O extends Option>(rules: Rules<O>, start: State, seed: number): O["move"][] {
  const random = new Random(seed);
  const moves: O["move"][] = [];
  for (let state = start; moves.length < LONGEST_RANDOM_RUN && !rules.holds(state); ) {
    const options = rules.options(state);
    const waits = options.map(({ move }) => random.exponential(move.probability ?? move.rate ?? 1));
    const first = options[waits.indexOf(waits.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY))];
    if (!first) break;
    moves.push(first.move);
    state = rules.after(state, first);
  }
  return moves;
}

/** Some moves that reach the goal. The search is depth first, and tries the options in their order. */
export function movesToGoal<O extends Option>(
  rules: Rules<O>,
  start: State,
  context: Context,
): O["move"][] | undefined {
  const seen = new Set<string>();
  const stack: { state: State; moves: O["move"][] }[] = [{ state: start, moves: [] }];
  for (let run = stack.pop(); run; run = stack.pop()) {
    const { state, moves } = run;
    context.checkpoint();
    if (rules.holds(state)) return moves;
    if (seen.has(state.join())) continue;
    seen.add(state.join());
    for (const option of rules.options(state).toReversed()) {
      stack.push({ state: rules.after(state, option), moves: [...moves, option.move] });
    }
  }
  return undefined;
}
