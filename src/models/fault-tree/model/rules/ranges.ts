import { add, type Rational, ZERO } from "../../../../core/algebra/rational.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import type { BasicEvent, Lifetime, Matrix, TreeElement, Value } from "../tree.ts";
import { type Bindings, evaluate, evaluateExactly } from "../values/evaluate.ts";
import { valuesOf } from "../values/map-values.ts";
import { errorAt, warningAt } from "./problem.ts";

const MAX_PHASES = 10_000;

const DOMAINS = {
  "0 or more": (x: number): boolean => x >= 0,
  "above 0": (x: number): boolean => x > 0,
  "between 0 and 1": (x: number): boolean => x >= 0 && x <= 1,
};

type Quantity = readonly [what: string, value: Value | undefined, domain: keyof typeof DOMAINS];

/** Checks the numbers of one element, leaving out those that wait for a parameter. */
export function checkRanges(element: TreeElement<Value, unknown>, bindings?: Bindings): Diagnostic[] {
  if (element.role === "gate") return [];
  const incomputable = valuesOf(element).flatMap((value) => whyIncomputable(value, bindings));
  if (incomputable.length > 0) return [errorAt(element, `in "${element.name}", ${incomputable[0]}`)];

  const quantities: Quantity[] =
    element.role === "link" ? [["probability", element.probability, "between 0 and 1"]] : quantitiesOf(element);
  const problems = quantities.flatMap(([what, value, domain]) => {
    const number = value && evaluate(value, bindings);
    if (number === undefined || DOMAINS[domain](number)) return [];
    return [errorAt(element, `the ${what} of "${element.name}" is ${number}, and must be ${domain}`)];
  });
  if (element.role === "link") return problems;

  const flaw = flawInPhases(element.lifetime, bindings);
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

function quantitiesOf({ lifetime, dormancy, repair }: BasicEvent): Quantity[] {
  const quantities: Quantity[] = [
    ["dorm", dormancy, "0 or more"],
    ["repair rate", repair, "0 or more"],
  ];
  if ("rate" in lifetime) quantities.push(["rate", lifetime.rate, "0 or more"]);
  if (lifetime.kind === "probability") quantities.push(["probability", lifetime.probability, "between 0 and 1"]);
  if (lifetime.kind === "lognormal") quantities.push(["stddev", lifetime.stddev, "above 0"]);
  if (lifetime.kind === "weibull") {
    quantities.push(["shape", lifetime.shape, "above 0"], ["scale (rate=)", lifetime.scale, "above 0"]);
  }
  return quantities;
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
