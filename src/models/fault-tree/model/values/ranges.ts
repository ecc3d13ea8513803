import { add, compare, type Rational, ZERO } from "../../../../core/algebra/rational.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { errorAt, warningAt } from "../culprit.ts";
import { flawInCall, isChoice } from "../formula.ts";
import { DOMAINS, entriesOf } from "../keys.ts";
import type { Lifetime, Link, Matrix, ProbabilityFormula, TreeElement, Value } from "../tree.ts";
import { type Bindings, evaluate, evaluateExactly, parametersOf } from "./evaluate.ts";
import { valuesOf } from "./map-values.ts";

const MAX_PHASES = 10_000;

/** Checks the numbers of one element, leaving out those that wait for a parameter. */
export function checkRanges<Ref>(element: TreeElement<Value, Ref>, bindings?: Bindings): Diagnostic[] {
  if (element.role === "gate") return [];
  const incomputable = valuesOf(element).flatMap((value) => whyIncomputable(value, bindings));
  if (incomputable.length > 0) return [errorAt(element, `in "${element.name}", ${incomputable[0]}`)];

  const problems = entriesOf<Value, Ref>(element).flatMap(([{ title, domain }, given]) => {
    if (domain === "count") return [];
    const number = evaluate(given as Value, bindings);
    if (number === undefined || DOMAINS[domain](number)) return [];
    const problem = errorAt(element, `the ${title} of "${element.name}" is ${number}, and must be ${domain}`);
    const names = [...new Set(parametersOf((given as Value).expression))];
    return [names.length === 0 ? problem : { ...problem, remedies: [{ kind: "set-value" as const, names }] }];
  });
  if (element.role === "link") {
    const flaw = flawInSchedule(element, bindings) ?? flawInFactors(element, bindings);
    return flaw && problems.length === 0 ? [errorAt(element, `in "${element.name}", ${flaw}`)] : problems;
  }

  const { lifetime } = element;
  const flaw =
    lifetime.kind === "formula" ? flawInFormula(lifetime.formula, bindings) : flawInPhases(lifetime, bindings);
  if (flaw) problems.push(errorAt(element, `in "${element.name}", ${flaw}`));
  if (element.dormancy && (evaluate(element.dormancy, bindings) ?? 0) > 1) {
    problems.push(warningAt(element, `the dorm of "${element.name}" is above 1, so it ages faster while dormant`));
  }
  return problems;
}

function whyIncomputable(value: Value, bindings?: Bindings): string[] {
  try {
    evaluate(value, bindings);
    return [];
  } catch (error) {
    if (error instanceof InputError)
      return [`${value.text} gives ${error.code === "division-by-zero" ? "a " : ""}${error.message}`];
    throw error;
  }
}

function flawInSchedule<Ref>(link: Link<Value, Ref>, bindings?: Bindings): string | undefined {
  const { erlang, first, period = link.renewal } = link;
  if (erlang) {
    if (first) return "first= goes only with a fixed period";
    if (!(erlang.phases >= 1 && erlang.phases <= MAX_PHASES)) return `an interval has from 1 to ${MAX_PHASES} phases`;
    return (evaluate(erlang.rate, bindings) ?? 1) > 0 ? undefined : "the rate of its phases must be above 0";
  }
  const [start, length] = [first, period].map((value) => value && evaluateExactly(value.expression, bindings));
  const isLate = start && length && compare(start, length) > 0;
  return isLate ? `first=${first?.text} is later than one period, ${period?.text}` : undefined;
}

function flawInFactors<Ref>({ commonCause, inputs }: Link<Value, Ref>, bindings?: Bindings): string | undefined {
  if (!commonCause) return undefined;
  const { model, factors } = commonCause;
  const numbers = factors.map((factor) => evaluate(factor, bindings));
  const wrong = numbers.find((number) => number !== undefined && !DOMAINS["between 0 and 1"](number));
  if (wrong !== undefined) return `the ${model} factor ${wrong} must be between 0 and 1`;
  const size = inputs.length;
  if (size < 2 || model === "beta") return undefined;
  const total = model === "phi" ? numbers.reduce((all: number, one) => all + (one ?? Number.NaN), 0) : 1;
  if (Math.abs(total - 1) > 1e-4) return `the phi factors sum to ${Number(total.toPrecision(12))}, and must sum to 1`;
  if (model !== "mgl" && numbers.every((number) => number === 0)) return `the ${model} factors are all 0`;
  if (model === "alpha" && factors.length !== size) return `alpha needs one factor for each of the ${size} members`;
  const most = model === "mgl" ? size - 1 : size;
  return factors.length > most
    ? `${model} has ${factors.length} factors, and ${size} members take at most ${most}`
    : undefined;
}

/** What a condition guards may be illegal while it is not chosen. */
export function flawInFormula(formula: ProbabilityFormula<Value>, bindings?: Bindings): string | undefined {
  if (formula.kind !== "call" || isChoice(formula.operator)) return undefined;
  const { operator, operands } = formula;
  const known = operands.map((operand) => (operand.kind === "value" ? evaluate(operand.value, bindings) : undefined));
  const flaw = flawInCall(operator, known);
  if (flaw) return `<${operator}> has ${flaw}`;
  return operands.map((operand) => flawInFormula(operand, bindings)).find((inner) => inner !== undefined);
}

function flawInPhases(lifetime: Lifetime<Value>, bindings?: Bindings): string | undefined {
  if (lifetime.kind === "erlang") {
    const { phases } = lifetime;
    const isValid = Number.isInteger(phases) && phases >= 1 && phases <= MAX_PHASES;
    return isValid ? undefined : `phases is ${phases}, and must be a whole number from 1 to ${MAX_PHASES}`;
  }
  if (lifetime.kind !== "phase-type") return undefined;
  const { generator, dormant } = lifetime;
  const flaw = flawInGenerator("ph", generator, bindings);
  if (flaw || !dormant) return flaw;
  if (dormant.phaseMap.length !== dormant.generator.length) return "phmap needs one entry for each row of phdorm";
  if (dormant.phaseMap.some((phase) => generator[phase] === undefined)) {
    return `each entry of phmap must be a phase of ph, from 1 to ${generator.length}`;
  }
  return flawInGenerator("phdorm", dormant.generator, bindings);
}

/** Exact, because a row such as -0.3, 0.1, 0.2 sums to more than 0 in doubles. */
function flawInGenerator(key: string, generator: Matrix<Value>, bindings?: Bindings): string | undefined {
  if (generator.length === 0 || generator.some((row) => row.length !== generator.length)) {
    return `${key} must be a square matrix (commas separate entries; decimals take a point)`;
  }
  for (const [i, row] of generator.entries()) {
    let sum: Rational | undefined = ZERO;
    for (const [j, { expression }] of row.entries()) {
      const entry = evaluateExactly(expression, bindings);
      if (j < i && entry?.numerator !== 0n) return `${key} must be upper triangular, which row ${i + 1} is not`;
      if (j > i && entry && entry.numerator < 0n) return `row ${i + 1} of ${key} has a negative rate off the diagonal`;
      sum = sum && entry && add(sum, entry);
    }
    if (sum && sum.numerator > 0n) return `row ${i + 1} of ${key} sums to more than 0`;
  }
  return undefined;
}
