import type { Context } from "../../../core/runtime/context.ts";
import { attempt } from "../engine.ts";
import { type Degrees, existsNext } from "../explicit/fixpoints.ts";
import { ExplicitSolver } from "../explicit/solver.ts";
import type { FuzzyModel } from "../model.ts";
import { Stepper } from "../stepper.ts";
import type { Term } from "../terms.ts";
import { describeValues } from "./run.ts";

export const MAX_UNFOLDED_STATES = 300;

export interface UnfoldedState {
  /** The entries of the state, joined by commas. */
  readonly id: string;
  readonly location: string;
  readonly values: readonly string[];
  readonly initial: number;
  readonly steps: readonly { readonly target: string; readonly degree: number }[];
}

export interface Rounds {
  /** The equation that is iterated. */
  readonly rule: string;
  /** For each round, a degree for each state. The last is the result. */
  readonly degrees: readonly (readonly number[])[];
}

/** The fuzzy Kripke structure of a small model. */
export interface Unfolding {
  readonly states: readonly UnfoldedState[];
  /** Of the formula, in each state. */
  readonly degrees?: readonly number[];
  /** If the formula is a fixpoint, or a count of steps. */
  readonly rounds?: Rounds;
}

/** Nothing if there are too many states to draw. */
export function unfold(model: FuzzyModel, term: Term | undefined, context: Context): Unfolding | undefined {
  const stepper = new Stepper(model);
  const solver = attempt(() => new ExplicitSolver(stepper, MAX_UNFOLDED_STATES, context))?.result;
  if (!solver) return undefined;
  const { one } = model.terms;
  const states = Array.from(solver.structure.initialDegrees, (initial, index): UnfoldedState => {
    const state = solver.stateAt(index);
    return {
      id: state.join(),
      location: model.locations[state[0]].name,
      values: describeValues(model, state),
      initial: initial / one,
      steps: stepper.steps(state).map((step) => ({ target: step.state.join(), degree: step.degree / one })),
    };
  });
  if (!term) return { states };
  return {
    states,
    degrees: Array.from(solver.degrees(term), (degree) => degree / one),
    rounds: roundsOf(term, solver, one),
  };
}

/** For an E operator, and for its negation, which is how an A operator is kept. */
function rulesOf({ operator, operands }: Term, one: number): readonly [string, string] | undefined {
  if (operator === "EX") return ["Z ← EX(Z), from f", "Z ← AX(Z), from f"];
  if (operator === "EG") return ["Z ← f & EX(Z), from 1", "Z ← f | AX(Z), from 0"];
  if (operator === "notAU") return ["Z ← !g & (!f | EX(Z)), from 1", "Z ← g | f & AX(Z), from 0"];
  if (operator !== "EU") return undefined;
  const isEventually = operands[0].operator === "constant" && operands[0].value === one;
  if (isEventually) return ["Z ← f | EX(Z), from 0", "Z ← f & AX(Z), from 1"];
  return ["Z ← g | f & EX(Z), from 0", "Z ← !g & (!f | AX(Z)), from 1"];
}

/** The textbook iteration, which the engines themselves cut short. */
function roundsOf(formula: Term, solver: ExplicitSolver, one: number): Rounds | undefined {
  const isNegated = formula.operator === "not";
  const term = isNegated ? formula.operands[0] : formula;
  const rule = rulesOf(term, one)?.[Number(isNegated)];
  if (!rule) return undefined;
  const { operator } = term;
  const [f, g] = term.operands.slice(operator === "notAU" ? 1 : 0).map((operand) => solver.degrees(operand));
  const combine = (next: number, state: number): number => {
    if (operator === "EU") return Math.max(g[state], Math.min(f[state], next));
    if (operator === "notAU") return Math.min(one - g[state], Math.max(one - f[state], next));
    return operator === "EG" ? Math.min(f[state], next) : next;
  };
  const rounds: Degrees[] = [operator === "EX" ? f : f.map(() => (operator === "EU" ? 0 : one))];
  while (operator !== "EX" || rounds.length <= term.value) {
    const last = rounds[rounds.length - 1];
    const next = existsNext(solver.structure, last).map(combine);
    if (next.every((degree, state) => degree === last[state])) break;
    rounds.push(next);
  }
  return {
    rule,
    degrees: rounds.map((round) => Array.from(round, (degree) => (isNegated ? one - degree : degree) / one)),
  };
}
