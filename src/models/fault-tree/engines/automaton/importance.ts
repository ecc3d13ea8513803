import type { Extremes } from "../../../../core/markov/model/automaton.ts";
import { DOUBLES, importanceOf } from "../../query/importance.ts";
import type { Request } from "../../query/plan.ts";
import type { Outcome } from "../solver.ts";
import { soleOutcome } from "./outcome.ts";

/** The probabilities, at one time, that the goal holds or not while an event is down or up. */
export type Joint<T = number> = readonly [upAndFine: T, upAndGoal: T, downAndFine: T, downAndGoal: T];

/** The probabilities that the goal does not and does hold, given the event's status or with that status forced. */
export type Split = readonly [fine: number, goal: number];

/** Stands in for a condition that has probability 0, where the event can be forced into that status. */
export type Forcing = (status: "up" | "down") => Split | undefined;

/** A difference this small beside its terms is rounding. */
const ROUNDING = 1e-13;

/** An importance measure at a time. */
export function importanceOutcome(request: Request, joint: Joint<Extremes>, forcing?: Forcing): Outcome {
  const corners = joint.every(({ min, max }) => min === max) ? 1 : 2 ** joint.length;
  const values = Array.from({ length: corners }, (_, corner) => {
    const [a, b, c, d] = joint.map(({ min, max }, place) => ((corner >> place) & 1 ? max : min));
    return importance(request, [a, b, c, d], forcing);
  });
  const isPartlyUndefined = values.some(Number.isNaN) && !values.every(Number.isNaN);
  const range = { min: Math.min(...values), max: Math.max(...values) };
  return soleOutcome(request, isPartlyUndefined ? { min: 0, max: Number.POSITIVE_INFINITY } : range);
}

function importance({ measure }: Request, [upFine, upGoal, downFine, downGoal]: Joint, forcing?: Forcing): number {
  const down = downFine + downGoal;
  const up = upFine + upGoal;
  const goal = upGoal + downGoal;
  const [fine1, goal1] = (down === 0 && forcing?.("down")) || [downFine / down, downGoal / down];
  const [fine0, goal0] = (up === 0 && forcing?.("up")) || [upFine / up, upGoal / up];
  const birnbaum = goal0 < 0.5 ? difference(goal1, goal0) : difference(fine0, fine1);
  return importanceOf(measure, { event: down, goal, goalIfDown: goal1, goalIfUp: goal0, birnbaum }, DOUBLES);
}

function difference(a: number, b: number): number {
  return Math.abs(a - b) <= ROUNDING * a ? 0 : a - b;
}
