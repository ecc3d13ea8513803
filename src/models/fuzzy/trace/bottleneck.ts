import type { Solver } from "../solver.ts";
import type { Stepper } from "../stepper.ts";
import type { Evidence } from "./tracer.ts";

/** Where a trace is no better than its level. */
export interface Bottleneck {
  /** The index of a state. */
  readonly step: number;
  /** The state's initial degree, the step into it, the step from it that closes the loop, or the formula in it. */
  readonly cause: "initial" | "step" | "loop" | "formula";
}

/** The initial degree bounds the level of a counterexample, but not that of a witness. */
export function findBottleneck(
  { states, loop, premises }: Evidence,
  level: number,
  countsInitial: boolean,
  solver: Solver,
  stepper: Stepper,
): Bottleneck | undefined {
  if (countsInitial && stepper.initialDegree(states[0]) === level) return { step: 0, cause: "initial" };
  const isTight = (from: number, to: number): boolean =>
    stepper.stepBetween(states[from], states[to])?.degree === level;
  const step = states.findIndex((_, index) => index > 0 && isTight(index - 1, index));
  if (step > 0) return { step, cause: "step" };
  if (loop !== null && isTight(states.length - 1, loop)) return { step: states.length - 1, cause: "loop" };
  for (const { term, first, last } of premises) {
    for (let index = first; index <= last; index++) {
      if (!solver.holds(term, states[index], level + 1)) return { step: index, cause: "formula" };
    }
  }
  return undefined;
}
