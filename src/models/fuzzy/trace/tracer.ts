import type { Context } from "../../../core/context.ts";
import type { State } from "../model.ts";
import type { Solver } from "../solver.ts";
import type { Stepper } from "../stepper.ts";
import type { Term } from "../terms.ts";
import { asJunction } from "./goal.ts";
import { findLasso, MAX_TRACE_STATES, type Run } from "./lasso.ts";

export interface TraceQuest {
  /** At least `level` in the states where the trace may start. */
  readonly starts: Term;
  readonly goal: Term;
  readonly level: number;
}

/** Follows a goal by steps of at least its level (docs/fuzzy/reference.md, "Traces"). Nothing if that is too long. */
export function followGoal(quest: TraceQuest, solver: Solver, stepper: Stepper, context: Context): Run | undefined {
  const { starts, level } = quest;
  const isPath = quest.goal.operator === "EU";
  let states = isPath ? solver.shortestPath(starts, quest.goal, level) : [solver.pick(starts, level)];
  let rest = isPath ? quest.goal.operands[1] : quest.goal;
  while (states.length <= MAX_TRACE_STATES) {
    const last = states[states.length - 1];
    const goal = temporalGoal(rest, last);
    if (!goal) return { states, loop: null };
    const before = states.slice(0, -1);
    if (goal.operator === "EG") {
      const next = (state: State): State[] =>
        stepper.successors(state, level).filter((target) => solver.holds(goal, target, level));
      const lasso = findLasso(last, next, context);
      return lasso && { states: before.concat(lasso.states), loop: before.length + (lasso.loop as number) };
    }
    const isCounted = goal.operator === "EX";
    states = before.concat(isCounted ? solver.countedPath(last, goal, level) : solver.shortestPath(last, goal, level));
    rest = goal.operands[isCounted ? 0 : 1];
  }
  return undefined;

  /** The EX, EU or EG that the trace goes on with, for a goal that holds in the state. */
  function temporalGoal(goal: Term, state: State): Term | undefined {
    if (!goal.isTemporal) return undefined;
    if (goal.operator === "EX" || goal.operator === "EU" || goal.operator === "EG") return goal;
    const junction = asJunction(stepper.model.terms, goal);
    if (!junction) return undefined;
    const [first, second] = junction.operands;
    if (junction.needs === "all") return temporalGoal(first, state) ?? temporalGoal(second, state);
    return temporalGoal(solver.holds(first, state, level) ? first : second, state);
  }
}
