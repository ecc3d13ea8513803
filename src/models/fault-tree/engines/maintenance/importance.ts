import { InputError } from "../../../../core/runtime/errors.ts";
import { phaseCount } from "../../model/rules/maintenance.ts";
import type { BasicEvent, FaultTree, Lifetime, Value } from "../../model/tree.ts";
import { whole } from "../../model/values/arithmetic.ts";
import { failed, type Goal } from "../../query/goal.ts";
import { DOUBLES, importanceOf } from "../../query/importance.ts";
import type { Measure } from "../../query/measures.ts";
import type { Request } from "../../query/plan.ts";
import { derivedSolver } from "../derived.ts";
import type { Outcome, Solver } from "../solver.ts";
import { groupBy } from "./decompose.ts";

export const IMPORTANCE_AT_A_TIME: readonly Measure[] = ["birnbaum", "fussell-vesely", "criticality", "raw", "rrw"];

function sharp({ value, interval }: Outcome): number {
  if (value !== undefined && !interval) return value;
  throw new InputError({
    code: "wrong-engine",
    message: "importance under maintenance needs exact values, and this tree has only bounds or estimates",
  });
}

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

/** The event keeps its place in crews and visits. */
function neverFailing(tree: FaultTree, index: number): FaultTree {
  const event = tree.elements[index] as BasicEvent;
  const [zero, phases] = [whole(0), phaseCount(event.lifetime)];
  const isChance = event.lifetime.kind === "probability" || event.lifetime.kind === "formula";
  const lifetime: Lifetime<Value> = isChance
    ? { kind: "probability", probability: zero }
    : phases > 1
      ? { kind: "erlang", rate: zero, phases }
      : { kind: "exponential", rate: zero };
  return { ...tree, elements: tree.elements.with(index, { ...event, lifetime }) };
}

/** The share of a measure that would go if the event never failed by itself. */
function savingSolver(measure: Measure, of: Measure): Solver {
  return derivedSolver(measure, (requests, { tree, ask }) => {
    const times = [...new Set(requests.flatMap(({ time }) => time ?? []))];
    const valuesFor = (variant: FaultTree): number[] =>
      ask({ measures: [of], times, elements: [], precision: undefined }, variant).results.map(sharp);
    const base = valuesFor(tree);
    const rests = new Map(
      [...new Set(requests.map(({ element }) => element as number))].map((event) => [
        event,
        valuesFor(neverFailing(tree, event)),
      ]),
    );
    return requests.map(({ element, time }) => {
      const place = time === undefined ? 0 : times.indexOf(time);
      const share = 1 - (rests.get(element as number) as number[])[place] / base[place];
      // Below this, the difference is that of two ways to round.
      const value = Math.abs(share) < 1e-10 ? 0 : share;
      return { value, min: value, max: value };
    });
  });
}

export const savingSolvers: readonly Solver[] = [
  savingSolver("unavailability-importance", "mean-unavailability"),
  savingSolver("frequency-importance", "failure-frequency"),
  savingSolver("cost-importance", "cost"),
];
