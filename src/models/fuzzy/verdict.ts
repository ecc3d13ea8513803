import type { Context } from "../../core/runtime/context.ts";
import { attributeValue, type FuzzyModel, type State } from "./model.ts";
import type { Solver } from "./solver.ts";
import type { Stepper } from "./stepper.ts";
import { isExistential, type Term, type Terms } from "./terms.ts";
import { type Bottleneck, findBottleneck } from "./trace/bottleneck.ts";
import type { Run } from "./trace/lasso.ts";
import { followGoal, type TraceQuest } from "./trace/tracer.ts";

export interface FuzzyTraceState {
  readonly location: string;
  readonly values: Readonly<Record<string, number>>;
  /** The initial degree for the first state, and the degree of the step into it for the others. */
  readonly degree: number;
}

export interface FuzzyTrace {
  readonly kind: "witness" | "counterexample";
  readonly level: number;
  /** The index of the state that the last one steps back to, or null for a path. */
  readonly loop: number | null;
  readonly states: readonly FuzzyTraceState[];
}

export interface Verdict {
  readonly degree: number;
  readonly trace: FuzzyTrace | null;
  /** There is a trace, but it is past the limit. */
  readonly isTraceTooLong?: boolean;
  readonly bottleneck?: Bottleneck;
}

export interface JudgeOptions {
  readonly findsBottleneck?: boolean;
}

/** The numerator of the model's degree: that of `AX(formula)` in a source state whose steps are the initial degrees. */
export function modelDegree(formula: Term, solver: Solver, terms: Terms): number {
  return terms.one - solver.highest(terms.and(terms.make("initial", []), terms.not(formula)));
}

export function judge(
  formula: Term,
  solver: Solver,
  stepper: Stepper,
  context: Context,
  options: JudgeOptions = {},
): Verdict {
  const { terms } = stepper.model;
  const numerator = modelDegree(formula, solver, terms);
  const degree = numerator / terms.one;
  const kind = isExistential(formula) ? "witness" : "counterexample";
  const quest = (kind === "witness" ? witnessQuest : counterexampleQuest)(formula, numerator, terms, solver);
  if (quest.level === 0) return { degree, trace: null };
  const run = followGoal(quest, solver, stepper, context);
  if (!run) return { degree, trace: null, isTraceTooLong: true };
  const trace = { kind, level: quest.level / terms.one, loop: run.loop, states: describeRun(run, stepper) } as const;
  if (!options.findsBottleneck || trace.level === 1) return { degree, trace };
  return { degree, trace, bottleneck: findBottleneck(run, quest.level, kind === "counterexample", solver, stepper) };
}

function counterexampleQuest(formula: Term, degree: number, terms: Terms): TraceQuest {
  const goal = terms.not(formula);
  const initial = terms.make("initial", []);
  // The search for a shortest path picks its own start, and need not know the goal's degrees beforehand.
  return { starts: goal.operator === "EU" ? initial : terms.and(initial, goal), goal, level: terms.one - degree };
}

function witnessQuest(goal: Term, degree: number, terms: Terms, solver: Solver): TraceQuest {
  const initial = terms.make("initial", []);
  const equals = (term: Term, numerator: number): Term => terms.make("equal", [term, terms.constant(numerator)]);
  const attaining = terms.and(terms.not(equals(initial, 0)), equals(terms.or(terms.not(initial), goal), degree));
  const level = terms.one - solver.highest(terms.and(attaining, terms.not(goal)));
  return { starts: terms.and(attaining, equals(goal, level)), goal, level };
}

export function valuesOf(model: FuzzyModel, state: State): Record<string, number> {
  const { attributes, terms } = model;
  return Object.fromEntries(attributes.map(({ name }, i) => [name, attributeValue(model, state, i) / terms.one]));
}

function describeRun({ states }: Run, stepper: Stepper): FuzzyTraceState[] {
  const { model } = stepper;
  return states.map((state, index) => {
    const degree = index === 0 ? stepper.initialDegree(state) : stepper.stepBetween(states[index - 1], state)?.degree;
    return {
      location: model.locations[state[0]].name,
      values: valuesOf(model, state),
      degree: (degree as number) / model.terms.one,
    };
  });
}
