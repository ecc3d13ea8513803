import type { ProbabilityFormula } from "./tree.ts";

interface Operator {
  /** The fewest and the most operands. */
  readonly arity: readonly [number, number];
  readonly apply: (operands: readonly number[]) => number;
  /** One minus its value, where the subtraction would lose the digits of a far tail. */
  readonly complement?: (operands: readonly number[]) => number;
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

/** Just before a test, as SCRAM has it: at the very time of one, a whole period has passed. */
function hazardSinceTest(lambda: number, period: number, firstTest: number, time: number): number {
  const untested = time <= firstTest ? time : (time - firstTest) % period || period;
  return period > 0 ? lambda * untested : Number.NaN;
}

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
    abs: fixed(1, Math.abs),
    exp: fixed(1, Math.exp),
    log: fixed(1, Math.log),
    log10: fixed(1, Math.log10),
    sqrt: fixed(1, Math.sqrt),
    pow: fixed(2, Math.pow),
    pi: fixed(0, () => Math.PI),
    exponential: byHazard(2, (lambda, time) => (lambda === 0 ? 0 : lambda * time)),
    Weibull: byHazard(4, (scale, shape, delay, time) => (Math.max(0, time - delay) / scale) ** shape),
    GLM: { ...fixed(4, glm), complement: ([gamma, lambda, mu, time]) => glm(1 - gamma, mu, lambda, time) },
    "periodic-test": byHazard(4, hazardSinceTest),
    "uniform-deviate": fixed(2, (low, high) => (low + high) / 2),
    "normal-deviate": fixed(2, (mean) => mean),
    "gamma-deviate": fixed(2, (shape, scale) => shape * scale),
    "beta-deviate": fixed(2, (alpha, beta) => alpha / (alpha + beta)),
    "lognormal-deviate": {
      arity: [2, 3],
      apply: (operands) => (operands.length === 3 ? operands[0] : Math.exp(operands[0] + operands[1] ** 2 / 2)),
    },
  }),
);

export function evaluateFormula(formula: ProbabilityFormula<number>, time: number): number {
  if (formula.kind !== "call") return formula.kind === "time" ? time : formula.value;
  const operands = formula.operands.map((operand) => evaluateFormula(operand, time));
  return OPERATORS.get(formula.operator)?.apply(operands) ?? Number.NaN;
}

/** One minus the formula, given its value. */
export function complementOf(formula: ProbabilityFormula<number>, time: number, value: number): number {
  if (formula.kind !== "call" || value < 0.5) return 1 - value;
  const operands = formula.operands.map((operand) => evaluateFormula(operand, time));
  return OPERATORS.get(formula.operator)?.complement?.(operands) ?? 1 - value;
}
