import type { Context } from "../../../core/runtime/context.ts";
import type { State } from "../model.ts";
import type { Solver } from "../solver.ts";
import type { Stepper } from "../stepper.ts";
import type { Term, Terms } from "../terms.ts";
import { asJunction } from "./goal.ts";
import { findLasso, MAX_TRACE_STATES, type Run } from "./lasso.ts";

export interface TraceQuest {
  /** At least `level` in the states where the trace may start. */
  readonly starts: Term;
  readonly goal: Term;
  readonly level: number;
}

/** A term that is at least the level in the states from `first` to `last`, which the run relies on and does not show. */
export interface Premise {
  readonly term: Term;
  readonly first: number;
  readonly last: number;
}

export interface Evidence extends Run {
  readonly premises: readonly Premise[];
}

/** Follows a goal by steps of at least its level (docs/fuzzy/reference.md, "Traces"). Nothing if that is too long. */
export function followGoal(
  quest: TraceQuest,
  solver: Solver,
  stepper: Stepper,
  context: Context,
): Evidence | undefined {
  const { starts, level } = quest;
  const premises: Premise[] = [];
  let states: State[] = [];
  let from: State | Term = quest.goal.operator === "EU" ? starts : solver.pick(starts, level);
  for (let rest = quest.goal; states.length < MAX_TRACE_STATES; ) {
    const first = states.length;
    // While `from` is a term, the goal is an EU, which `split` gives back without asking.
    const { goal, others } = split(rest, stepper.model.terms, (term) => solver.holds(term, from as State, level));
    for (const term of others) premises.push({ term, first, last: first });
    if (!goal) return { states: [...states, from as State], loop: null, premises };
    if (goal.operator === "EG") {
      const next = (state: State): State[] =>
        stepper.successors(state, level).filter((target) => solver.holds(goal, target, level));
      const lasso = findLasso(from as State, next, context);
      if (!lasso) return undefined;
      premises.push({ term: goal.operands[0], first, last: first + lasso.states.length - 1 });
      return { states: states.concat(lasso.states), loop: first + (lasso.loop as number), premises };
    }
    const isCounted = goal.operator === "EX";
    const path: State[] = isCounted
      ? solver.countedPath(from as State, goal, level)
      : solver.shortestPath(from, goal, level);
    from = path[path.length - 1];
    states = states.concat(path.slice(0, -1));
    if (!isCounted) premises.push({ term: goal.operands[0], first, last: states.length - 1 });
    rest = goal.operands[isCounted ? 0 : 1];
  }
  return undefined;
}

/** For a term that holds in a state: the first EX, EU or EG that it rests on there, and what else it needs. */
function split(term: Term, terms: Terms, holds: (term: Term) => boolean): { goal?: Term; others: Term[] } {
  const others: Term[] = [];
  const seen = new Set<Term>();
  const pending = [term];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (seen.has(next)) continue;
    seen.add(next);
    if (next.operator === "EX" || next.operator === "EU" || next.operator === "EG") {
      return { goal: next, others: others.concat(pending) };
    }
    const junction = next.temporalSize > 0 ? asJunction(terms, next) : undefined;
    if (!junction) others.push(next);
    else if (junction.needs === "all") pending.push(...junction.operands.toReversed());
    else pending.push(junction.operands[holds(junction.operands[0]) ? 0 : 1]);
  }
  return { others };
}
