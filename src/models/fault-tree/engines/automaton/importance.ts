import type { Extremes } from "../../../../core/markov/model/automaton.ts";
import { DOUBLES, importanceOf } from "../../query/importance.ts";
import type { Request } from "../../query/plan.ts";
import type { Joint } from "../../semantics/aging.ts";
import type { Outcome } from "../solver.ts";
import { agree, exactly, soleOutcome } from "./outcome.ts";

export type { Joint };

/** The probabilities that the goal does not and does hold, given the event's status or with that status forced. */
export type Split = readonly [fine: number, goal: number];

/** Stands in for a condition that has probability 0, where the event can be forced into that status. */
export type Forcing = (status: "up" | "down") => Split | undefined;

/** What an engine can work out where the joint probabilities do not tell. */
export interface Fallbacks {
  readonly forcing?: Forcing;
  /** The probabilities of the two goals of `coupledWorlds`, or undefined if they cannot be had. */
  readonly coupling?: () => readonly [gain: number, loss: number] | undefined;
}

/** A difference this small beside its terms is rounding; and one this small has too few digits left. */
const ROUNDING = 1e-13;
const CANCELLATION = 1e-7;

/** An importance measure at a time. */
export function importanceOutcome(request: Request, joint: Joint<Extremes>, fallbacks: Fallbacks = {}): Outcome {
  // Ends that agree differ only by the solver's error, which must not pass for the effect of a choice.
  if (joint.every((range) => agree(range))) {
    const [a, b, c, d] = joint.map(({ min, max }) => (min + max) / 2);
    return soleOutcome(request, exactly(importance(request, [a, b, c, d], fallbacks)));
  }
  const values = Array.from({ length: 2 ** joint.length }, (_, corner) => {
    const [a, b, c, d] = joint.map(({ min, max }, place) => ((corner >> place) & 1 ? max : min));
    return importance(request, [a, b, c, d], { forcing: fallbacks.forcing });
  });
  const isPartlyUndefined = values.some(Number.isNaN) && !values.every(Number.isNaN);
  const range = { min: Math.min(...values), max: Math.max(...values) };
  return soleOutcome(request, isPartlyUndefined ? { min: 0, max: Number.POSITIVE_INFINITY } : range);
}

function importance(
  { measure }: Request,
  [upFine, upGoal, downFine, downGoal]: Joint,
  { forcing, coupling }: Fallbacks,
): number {
  const down = downFine + downGoal;
  const up = upFine + upGoal;
  const [fine1, goal1] = (down === 0 && forcing?.("down")) || [downFine / down, downGoal / down];
  const [fine0, goal0] = (up === 0 && forcing?.("up")) || [upFine / up, upGoal / up];
  const terms = {
    event: down,
    goal: upGoal + downGoal,
    goalIfDown: goal1,
    goalIfUp: goal0,
    get birnbaum(): number {
      const [more, less] = goal0 < 0.5 ? [goal1, goal0] : [fine0, fine1];
      const coupled = Math.abs(more - less) < CANCELLATION * more && down > 0 && up > 0 ? coupling?.() : undefined;
      return coupled ? difference(...coupled) / down / up : difference(more, less);
    },
  };
  return importanceOf(measure, terms, DOUBLES);
}

function difference(a: number, b: number): number {
  return Math.abs(a - b) <= ROUNDING * a ? 0 : a - b;
}
