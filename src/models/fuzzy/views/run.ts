import { Random } from "../../../core/numeric/random.ts";
import { formatFraction } from "../degree.ts";
import { attributeValue, type FuzzyModel, type State, storedAttributes } from "../model.ts";
import type { Step, Stepper } from "../stepper.ts";
import type { Bottleneck } from "../trace/bottleneck.ts";
import type { FuzzyTrace } from "../verdict.ts";

/** A run as the player shows it. The first step has the initial degree, and no edge. */
export interface ShownRun {
  readonly model: FuzzyModel;
  readonly steps: readonly Step[];
  /** The step from the last state back to an earlier one. */
  readonly loop?: Step & { readonly start: number };
  readonly bottleneck?: Bottleneck;
  /** It is a witness or a counterexample, and not a run by hand. */
  readonly isTrace?: boolean;
}

const NO_EDGE = -1;
const TRIES_FOR_A_START = 2000;

/** As much of the sequence as is a run of the model, which after an edit may be little or nothing. */
export function replay(stepper: Stepper, states: readonly (readonly number[])[]): ShownRun | undefined {
  const { model } = stepper;
  const [location, ...values] = states[0] ?? [];
  const isValue = (value: number): boolean => Number.isInteger(value) && value >= 0 && value <= model.terms.one;
  if (!model.locations[location] || values.length !== stepper.width - 1 || !values.every(isValue)) return undefined;
  const first = Int32Array.from(states[0]);
  const steps: Step[] = [{ state: first, degree: stepper.initialDegree(first), edge: NO_EDGE }];
  for (const state of states.slice(1)) {
    const step = stepper.stepBetween(steps[steps.length - 1].state, Int32Array.from(state));
    if (!step) break;
    steps.push(step);
  }
  return { model, steps };
}

export function showTrace(stepper: Stepper, trace: FuzzyTrace, bottleneck?: Bottleneck): ShownRun | undefined {
  const { model } = stepper;
  const locations = new Map(model.locations.map(({ name }, index) => [name, index]));
  const states = trace.states.map(({ location, values }) => [
    locations.get(location) ?? -1,
    ...storedAttributes(model).map(({ name }) => values[name] * model.terms.one),
  ]);
  const run = replay(stepper, states);
  if (!run) return undefined;
  const { loop: start } = trace;
  if (start === null) return { ...run, bottleneck, isTrace: true };
  const back = stepper.stepBetween(run.steps[run.steps.length - 1].state, Int32Array.from(states[start]));
  return { ...run, bottleneck, isTrace: true, loop: back && { ...back, start } };
}

/** The state with the highest initial degree among some tried. The user can change it. */
export function likelyStart(stepper: Stepper): State {
  const { initials, terms } = stepper.model;
  const random = new Random(1);
  const free = storedAttributes(stepper.model).map(({ start }) => start === undefined);
  let best = { state: stepper.firstState(initials[0].location), degree: 0 };
  for (let i = 0; i < TRIES_FOR_A_START && best.degree < terms.one; i++) {
    const { location } = initials[i % initials.length];
    const state = stepper
      .firstState(location)
      .map((value, entry) => (free[entry - 1] ? random.below(terms.one + 1) : value));
    if (stepper.initialDegree(state) > best.degree) best = { state, degree: stepper.initialDegree(state) };
  }
  return best.state;
}

/** Up to `count` more states. A step is as likely as its degree. */
export function randomContinuation(stepper: Stepper, from: State, count: number, random: Random): State[] {
  const states = [from];
  for (let steps = stepper.steps(from); steps.length > 0 && states.length <= count; ) {
    let left = random.below(steps.reduce((sum, { degree }) => sum + degree, 0));
    let chosen = 0;
    for (; left >= steps[chosen].degree; chosen++) left -= steps[chosen].degree;
    states.push(steps[chosen].state);
    steps = stepper.steps(steps[chosen].state);
  }
  return states.slice(1);
}

export function formatNumerator(model: FuzzyModel, numerator: number): string {
  return formatFraction(numerator / model.terms.one);
}

/** "x = 1/2" for each attribute, or for each that differs from the state before. */
export function describeValues(model: FuzzyModel, state: State, before?: State): string[] {
  return model.attributes.flatMap(({ name }, i) => {
    const value = attributeValue(model, state, i);
    return before && attributeValue(model, before, i) === value ? [] : [`${name} = ${formatNumerator(model, value)}`];
  });
}

const CAUSES: Readonly<Record<Bottleneck["cause"], string>> = {
  initial: "This initial degree limits the trace.",
  step: "The degree of this step limits the trace.",
  loop: "The degree of the step that closes the loop limits the trace.",
  formula: "The degree of the formula here limits the trace.",
};

/** One sentence for each step. */
export function narrate({ model, steps, bottleneck }: ShownRun): string[] {
  const place = (index: number): string => model.locations[steps[index].state[0]].name;
  return steps.map(({ state, degree }, index) => {
    const values = describeValues(model, state, steps[index - 1]?.state);
    const what = index === 0 ? `Starts in ${place(0)}` : `${place(index - 1)} → ${place(index)}`;
    const changes = index === 0 || values.length === 0 ? "" : `: ${values.join(", ")}`;
    const limit = bottleneck?.step === index ? ` ${CAUSES[bottleneck.cause]}` : "";
    return `${what}, to degree ${formatNumerator(model, degree)}${changes}.${limit}`;
  });
}
