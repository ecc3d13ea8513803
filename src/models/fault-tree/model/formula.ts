import { Random } from "../../../core/numeric/random.ts";
import { DEVIATES } from "./deviates.ts";
import { schedulePlaces, testedAt } from "./periodic-test.ts";
import type { Lifetime, ProbabilityFormula, Value } from "./tree.ts";

/** What an argument may be. A sample that leaves the range of a rate or a probability is clamped. */
export const ARGUMENTS = {
  rate: { words: "0 or more", holds: (x: number): boolean => x >= 0 },
  probability: { words: "between 0 and 1", holds: (x: number): boolean => x >= 0 && x <= 1 },
  time: { words: "0 or more", holds: (x: number): boolean => x >= 0 },
  period: { words: "above 0", holds: (x: number): boolean => x > 0 },
  scale: { words: "above 0", holds: (x: number): boolean => x > 0 },
  shape: { words: "above 0", holds: (x: number): boolean => x > 0 },
};
export type Argument = keyof typeof ARGUMENTS;

interface Operator {
  /** The fewest and the most operands. */
  readonly arity: readonly [number, number];
  readonly apply: (operands: readonly number[]) => number;
  /** One minus its value, where the subtraction would lose the digits of a far tail. */
  readonly complement?: (operands: readonly number[]) => number;
  /** What its arguments are, for each number of them that it takes. */
  readonly signatures?: readonly (readonly (Argument | undefined)[])[];
  /** Why these arguments are illegal, beyond their signature. */
  readonly flaw?: (operands: readonly number[]) => string | undefined;
  /** No file may use it. */
  readonly isInternal?: boolean;
}

function fixed(arity: number, apply: (...operands: number[]) => number): Operator {
  return { arity: [arity, arity], apply: (operands) => apply(...operands) };
}

function byHazard(arity: number, hazard: (...operands: number[]) => number): Operator {
  return {
    ...fixed(arity, (...operands) => -Math.expm1(-hazard(...operands))),
    complement: (operands) => Math.exp(-hazard(...operands)),
  };
}

function folding(combine: (a: number, b: number) => number): Operator {
  return { arity: [1, Number.POSITIVE_INFINITY], apply: (operands) => operands.reduce((a, b) => combine(a, b)) };
}

/** Failed at the start with probability gamma, and repaired. Written as a sum of positive terms. */
function glm(gamma: number, lambda: number, mu: number, time: number): number {
  const rate = lambda + mu;
  return rate === 0 ? gamma : gamma * Math.exp(-rate * time) - (lambda / rate) * Math.expm1(-rate * time);
}

function comparing(holds: (a: number, b: number) => boolean): Operator {
  return fixed(2, (a, b) => Number(holds(a, b)));
}

/** Which operand an `ite` or a `switch` takes. They are pairs of a condition and a value, then the last resort. */
export function chosenOperand(count: number, holds: (place: number) => boolean): number {
  let place = 0;
  while (place < count - 1 && !holds(place)) place += 2;
  return Math.min(place + 1, count - 1);
}

export function isChoice(operator: string): boolean {
  return operator === "ite" || operator === "switch";
}

function choosing(arity: Operator["arity"]): Operator {
  return { arity, apply: (operands) => operands[chosenOperand(operands.length, (place) => operands[place] !== 0)] };
}

function tested(isSettled: boolean): Operator {
  return {
    arity: [4, 11],
    apply: (operands) => testedAt(operands, isSettled)[0],
    complement: (operands) => testedAt(operands, isSettled)[1],
  };
}

function overlongTest(operands: readonly number[]): string | undefined {
  const { period, duration } = schedulePlaces(operands.length);
  const isOverlong = duration !== undefined && operands[duration] > operands[period];
  return isOverlong ? `tests that last ${operands[duration]}, longer than their period` : undefined;
}

const MANY = Number.POSITIVE_INFINITY;
const MATH = "abs exp log log10 sqrt sin cos tan asin acos atan sinh cosh tanh ceil floor".split(" ") as "abs"[];
const CHANCE = "probability";

/** The probability of an event that the file gives none. */
export const MISSING = "missing";
/** Its operand, which must be a probability. It marks the factors of a common cause. */
export const SHARE = "share";
/** Its operand, which is the definition of the parameter `name`. Such a parameter depends on time or on a walk. */
export const DEFINED = "defined";
/** A periodic test that has been going on for ever. */
export const SETTLED_TEST = "settled-test";

/** The expressions of Open-PSA, by their tags. A random deviate stands for its mean. */
export const OPERATORS: ReadonlyMap<string, Operator> = new Map(
  Object.entries<Operator>({
    add: folding((a, b) => a + b),
    sub: folding((a, b) => a - b),
    mul: folding((a, b) => a * b),
    div: folding((a, b) => a / b),
    min: folding(Math.min),
    max: folding(Math.max),
    neg: fixed(1, (a) => -a),
    ...Object.fromEntries(MATH.map((name) => [name, fixed(1, Math[name])])),
    pow: fixed(2, Math.pow),
    pi: fixed(0, () => Math.PI),
    mod: fixed(2, (a, b) => Math.trunc(a) % Math.trunc(b)),
    mean: { arity: [1, MANY], apply: (operands) => operands.reduce((a, b) => a + b) / operands.length },
    not: fixed(1, (a) => Number(a === 0)),
    and: { arity: [1, MANY], apply: (operands) => Number(operands.every((a) => a !== 0)) },
    or: { arity: [1, MANY], apply: (operands) => Number(operands.some((a) => a !== 0)) },
    eq: comparing((a, b) => a === b),
    df: comparing((a, b) => a !== b),
    lt: comparing((a, b) => a < b),
    gt: comparing((a, b) => a > b),
    leq: comparing((a, b) => a <= b),
    geq: comparing((a, b) => a >= b),
    ite: choosing([3, 3]),
    switch: choosing([1, MANY]),
    exponential: {
      ...byHazard(2, (lambda, time) => (lambda === 0 ? 0 : lambda * time)),
      signatures: [["rate", "time"]],
    },
    Weibull: {
      ...byHazard(4, (scale, shape, delay, time) => (Math.max(0, time - delay) / scale) ** shape),
      signatures: [["scale", "shape", "time", "time"]],
    },
    GLM: {
      ...fixed(4, glm),
      complement: ([gamma, lambda, mu, time]) => glm(1 - gamma, mu, lambda, time),
      signatures: [[CHANCE, "rate", "rate", "time"]],
    },
    "periodic-test": {
      ...tested(false),
      signatures: [
        ["rate", "period", "time", "time"],
        ["rate", "rate", "period", "time", "time"],
        ["rate", "rate", "rate", "period", "time", CHANCE, "time", undefined, CHANCE, CHANCE, "time"],
      ],
      flaw: overlongTest,
    },
    // A walk through an event tree puts 1 in the place of those that hold.
    "test-initiating-event": fixed(0, () => 0),
    "test-functional-event": fixed(0, () => 0),
    ...Object.fromEntries([...DEVIATES].map(([tag, { arity, mean, flaw }]) => [tag, { arity, apply: mean, flaw }])),
    [MISSING]: { ...fixed(0, () => Number.NaN), isInternal: true },
    [SHARE]: { ...fixed(1, (a) => (a >= 0 && a <= 1 ? a : Number.NaN)), signatures: [[CHANCE]], isInternal: true },
    [DEFINED]: { ...fixed(1, (a) => a), isInternal: true },
    [SETTLED_TEST]: { ...tested(true), isInternal: true },
    clamp: { ...fixed(2, (a, most) => Math.min(most, Math.max(0, a))), isInternal: true },
  }),
);

export function isMissing(formula: ProbabilityFormula<unknown>): boolean {
  return formula.kind === "call" && formula.operator === MISSING;
}

export function signatureOf(operator: string, count: number): readonly (Argument | undefined)[] {
  return OPERATORS.get(operator)?.signatures?.find(({ length }) => length === count) ?? [];
}

/** What is illegal about a call, as it would follow "has". An argument that is not known yet is undefined. */
export function flawInCall(operator: string, operands: readonly (number | undefined)[]): string | undefined {
  for (const [place, kind] of signatureOf(operator, operands.length).entries()) {
    const operand = operands[place];
    if (kind && operand !== undefined && !ARGUMENTS[kind].holds(operand))
      return `the ${kind} ${operand}, which must be ${ARGUMENTS[kind].words}`;
  }
  // The mission time, which comes last, is in no flaw.
  const needed = operator === "periodic-test" ? operands.slice(0, -1) : operands;
  return needed.includes(undefined) ? undefined : OPERATORS.get(operator)?.flaw?.(operands as number[]);
}

/** Puts `replace`'s answer in the place of each call for which it has one. What does not change stays the same object. */
export function replaceCalls<V>(
  formula: ProbabilityFormula<V>,
  replace: (call: ProbabilityFormula<V> & { kind: "call" }) => ProbabilityFormula<V> | undefined,
): ProbabilityFormula<V> {
  if (formula.kind !== "call") return formula;
  const replacement = replace(formula);
  if (replacement) return replacement;
  const operands = formula.operands.map((operand) => replaceCalls(operand, replace));
  return operands.every((operand, place) => operand === formula.operands[place]) ? formula : { ...formula, operands };
}

/** The formula without the marks of the parameters that were put into it. */
export function unmarked<V>(formula: ProbabilityFormula<V>): ProbabilityFormula<V> {
  return replaceCalls(formula, ({ operator, operands }) => (operator === DEFINED ? unmarked(operands[0]) : undefined));
}

export function evaluateFormula(formula: ProbabilityFormula<number>, time: number): number {
  if (formula.kind !== "call") return formula.kind === "time" ? time : formula.value;
  const operands = formula.operands.map((operand) => evaluateFormula(operand, time));
  if (formula.seed === undefined) return OPERATORS.get(formula.operator)?.apply(operands) ?? Number.NaN;
  const deviate = DEVIATES.get(formula.operator);
  return !deviate || deviate.flaw(operands) ? Number.NaN : deviate.draw(operands, new Random(formula.seed));
}

/** One minus the formula, given its value. */
export function complementOf(formula: ProbabilityFormula<number>, time: number, value: number): number {
  if (formula.kind !== "call" || value < 0.5) return 1 - value;
  const operands = formula.operands.map((operand) => evaluateFormula(operand, time));
  return OPERATORS.get(formula.operator)?.complement?.(operands) ?? 1 - value;
}

/** The formulas that are the distribution of a lifetime become that lifetime, which all engines know. */
export function lifetimeOf(marked: ProbabilityFormula<Value>, isCommonCause = false): Lifetime<Value> {
  const formula = unmarked(marked);
  if (formula.kind === "value") return { kind: "probability", probability: formula.value };
  // Open-PSA shares out the probability of a common cause, and a share of a lifetime is none.
  if (formula.kind === "call" && formula.operands.at(-1)?.kind === "time" && !isCommonCause) {
    const [first, shape, delay] = formula.operands.map((operand) => operand.kind === "value" && operand.value);
    if (formula.operator === "exponential" && first) return { kind: "exponential", rate: first };
    if (formula.operator === "Weibull" && first && shape && delay && Number(delay.text) === 0) {
      return { kind: "weibull", shape, scale: first };
    }
  }
  return { kind: "formula", formula };
}

/** The `name` of a test for an initiator, or for the state of a functional event. */
export function testName(subject: string, state?: string): string {
  return state === undefined ? subject : `${subject}\n${state}`;
}
