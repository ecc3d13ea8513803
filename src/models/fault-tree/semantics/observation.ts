import type { Automaton } from "../../../core/markov/model/automaton.ts";
import { type Goal, goalElements, goalHolds } from "../query/goal.ts";

/** The bits of a mark. */
export const GOAL_HOLDS = 1;
export const CONDITION_HOLDS = 2;

/** What a measure needs to see of a run. */
export interface Observation {
  readonly goal: Goal;
  /** A second formula: `--given`, or that the event of an importance measure has failed. */
  readonly condition?: Goal;
  /** Whether the run ends as soon as the goal holds. If not, marks count only in states where time passes. */
  readonly stops: boolean;
}

export function observedElements({ goal, condition }: Observation): number[] {
  return [...new Set([goal, condition].flatMap((formula) => (formula ? goalElements(formula) : [])))];
}

export function markOf({ goal, condition, stops }: Observation, hasFailed: (element: number) => boolean): number {
  const reached = goalHolds(goal, hasFailed);
  if (stops && !reached) return 0;
  return (reached ? GOAL_HOLDS : 0) | (condition && goalHolds(condition, hasFailed) ? CONDITION_HOLDS : 0);
}

/** A Markov automaton, and what an observation sees in each of its states. */
export interface MarkedChain {
  readonly automaton: Automaton;
  readonly marks: Uint8Array;
}

/** Flags the states whose mark has all these bits. */
export function statesWith({ marks }: MarkedChain, bits: number): Uint8Array {
  return marks.map((mark) => Number((mark & bits) === bits));
}
