import type { Box } from "../../../../core/algebra/bernstein.ts";
import { maximise } from "../../../../core/algebra/maximise.ts";
import { negated } from "../../../../core/algebra/quotient.ts";
import { formatNumber } from "../../../../core/format.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { advised } from "../../../../core/source/problem.ts";
import { didYouMean } from "../../../../core/text/suggest.ts";
import { requirePlainTree } from "../../model/risk.ts";
import { isMaintained } from "../../model/traits.ts";
import type { FaultTree } from "../../model/tree.ts";
import { leaveOpen } from "../../model/values/defaults.ts";
import { type Measure, refuseMeasure } from "../../query/measures.ts";
import { planQuery } from "../../query/plan.ts";
import type { FaultTreeQuery, FunctionKeys } from "../../query/query.ts";
import { COMMON_MEASURES } from "../solver.ts";
import { type Formula, Formulas, functionKeys } from "./formula.ts";
import { checkFunctionRequest } from "./parametric-solver.ts";

export type ParameterRanges = Readonly<Record<string, readonly [low: number, high: number]>>;

/** The flags that `regions` and `synthesize` share. */
export interface BoxQuery
  extends Pick<
    FaultTreeQuery,
    "times" | "elements" | "event" | "given" | "constants" | "semantics" | "engine" | "reductions"
  > {
  /** Each parameter needs a range or a constant. */
  readonly ranges: ParameterRanges;
}

/** What every result over a box begins with. An infinite measure has no function. */
export interface BoxSubject extends Partial<FunctionKeys> {
  measure: Measure;
  element?: string;
}

/** A measure as a function over a box. */
export interface BoxProblem {
  readonly subject: BoxSubject;
  readonly formula: Formula;
  /** The variables of the formula and the axes of the box. */
  readonly names: readonly string[];
  readonly box: Box;
  readonly states: number;
  readonly warnings: Diagnostic[];
}

/** Enough to settle any rate that is linear, and to find a fault in most others. */
const BOXES_PER_QUANTITY = 200;

export function boxProblem(written: FaultTree, query: BoxQuery, measure: Measure, context: Context): BoxProblem {
  requirePlainTree(written, "a search over parameters", query.event);
  if (isMaintained(written) || !COMMON_MEASURES.includes(measure))
    refuseMeasure(measure, "as a rational function for this tree");
  const tree = leaveOpen(written, Object.keys(query.ranges ?? {}));
  const plan = planQuery(tree, { ...query, measures: [measure], requirements: [] });
  const formulas = new Formulas(tree, plan, context);
  const names = formulas.open;
  const box = boxOf(tree, query, names);
  const [request] = plan.requests;
  if (request.time !== undefined) {
    throw new InputError(
      `${measure} at a time is no rational function of ${names.join(", ")}; take a measure such as mttf`,
    );
  }
  checkFunctionRequest(request, names, tree, plan);
  if (plan.requests.length > 1) {
    const advice = { flags: "name it with one --element" };
    throw new InputError(advised("needs-question", `${measure} is about one event here`, advice));
  }
  const warnings = checkQuantities(formulas, box, context);
  const formula = formulas.of(request);
  if (Number.isNaN(formula)) throw new InputError(`${measure} is 0/0 for all values of the parameters`);
  const subject = {
    measure,
    ...(request.element !== undefined && { element: tree.elements[request.element].name }),
    ...(typeof formula !== "number" && functionKeys(formula, names)),
  };
  return { subject, formula, names, box, states: formulas.states, warnings };
}

export function boxOf({ parameters }: FaultTree, { ranges = {} }: BoxQuery, names: readonly string[]): Box {
  for (const [name, [low, high]] of Object.entries(ranges)) {
    if (!parameters.includes(name)) throw new InputError(`unknown parameter "${name}"${didYouMean(name, parameters)}`);
    if (!names.includes(name)) {
      throw new InputError({
        code: "bad-option",
        message: `"${name}" has both a --param and a --const; leave out one`,
        plain: `"${name}" has both a range and a value`,
      });
    }
    if (!(Number.isFinite(low) && Number.isFinite(high) && low <= high)) {
      throw new InputError(
        `the range of "${name}" must go from a number to one that is no smaller, not ${low}:${high}`,
      );
    }
  }
  const missing = names.filter((name) => !Object.hasOwn(ranges, name));
  if (missing.length > 0) {
    const [name] = missing;
    const advice = { flags: `add --param ${name}=LOW:HIGH or --const ${name}=VALUE` };
    const cause = `no range or value for ${missing.join(", ")}`;
    throw new InputError(
      advised("needs-range", cause, advice, { kind: "set-range", name }, { kind: "set-value", names: missing }),
    );
  }
  if (names.length === 0) {
    const lack = "there is nothing to vary";
    if (parameters.length === 0)
      throw new InputError(`${lack}: the tree has no parameter; declare one with "param x;"`);
    throw new InputError({
      code: "needs-range",
      message: `${lack}: every parameter has a --const`,
      plain: `${lack}: every parameter has a value`,
    });
  }
  return names.map((name) => ranges[name]);
}

/** The function takes each rate as positive, and each probability as strictly between 0 and 1. The box should too. */
function checkQuantities(formulas: Formulas, box: Box, context: Context): Diagnostic[] {
  const warnings = new Map<string, Diagnostic>();
  for (const { kind, value, element } of formulas.quantities()) {
    for (const limit of kind === "rate" ? [0] : [0, 1]) {
      const extreme = maximise(limit === 0 ? negated(value) : value, box, BOXES_PER_QUANTITY, context);
      if (!(extreme.value >= limit)) continue;
      const place = formulas.open.map((name, axis) => `${name}=${formatNumber(extreme.point[axis], 6)}`).join(", ");
      const found = `at ${place}, a ${kind} of "${element.name}" is ${formatNumber(limit === 0 ? -extreme.value : extreme.value)}`;
      if (extreme.value > limit) {
        const advice = { flags: "narrow the --param", plain: "narrow the range" };
        throw new InputError(advised("bad-option", found, advice, { kind: "set-range" }), element.range);
      }
      const message = `${found}; there the answer holds for the limit from inside the box`;
      warnings.set(element.name, { severity: "warning", message, range: element.range });
    }
  }
  return [...warnings.values()];
}
