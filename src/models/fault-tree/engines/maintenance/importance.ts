import { failed, type Goal } from "../../query/goal.ts";
import { DOUBLES, importanceOf } from "../../query/importance.ts";
import type { Request } from "../../query/plan.ts";
import type { Outcome } from "../solver.ts";
import { groupBy } from "./decompose.ts";
import { sharp } from "./savings.ts";

/** From the unavailability, conditioned on each event's being down or up at the time. */
export function conditionalImportance(
  requests: readonly Request[],
  goal: Goal,
  solve: (goal: Goal, requests: readonly Request[]) => readonly Outcome[],
): Outcome[] {
  const outcomeOf = new Map<Request, Outcome>();
  for (const [element, own] of groupBy(requests, (request) => request.element as number)) {
    const times = [...new Set(own.map(({ time }) => time))];
    const asked = times.map((time): Request => ({ measure: "unavailability", time }));
    const sides: Goal[] = [failed(element), { kind: "not", operand: failed(element) }];
    const joint = sides.map((side): Goal => ({ kind: "and", operands: [goal, side] }));
    const curves = [...sides, ...joint].map((one) => solve(one, asked).map(sharp));
    for (const request of own) {
      const [down, up, withDown, withUp] = curves.map((curve) => curve[times.indexOf(request.time)]);
      const [goalIfDown, goalIfUp] = [withDown / down, withUp / up];
      const terms = { event: down, goal: withDown + withUp, goalIfDown, goalIfUp, birnbaum: goalIfDown - goalIfUp };
      const value = importanceOf(request.measure, terms, DOUBLES);
      outcomeOf.set(request, { value, min: value, max: value });
    }
  }
  return requests.map((request) => outcomeOf.get(request) as Outcome);
}
