import { InputError } from "../../../../core/runtime/errors.ts";
import { phaseCount } from "../../model/rules/maintenance.ts";
import type { BasicEvent, FaultTree, Lifetime, Value } from "../../model/tree.ts";
import { whole } from "../../model/values/arithmetic.ts";
import type { Measure } from "../../query/measures.ts";
import { derivedSolver } from "../derived.ts";
import type { Outcome, Solver } from "../solver.ts";

export function sharp({ value, interval }: Outcome): number {
  if (value !== undefined && !interval) return value;
  throw new InputError({
    code: "wrong-engine",
    message: "importance under maintenance needs exact values, and this tree has only bounds or estimates",
  });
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
