import type { Box } from "../../../core/algebra/bernstein.ts";
import { middleOf } from "../../../core/algebra/enclosure.ts";
import { derivative, termCount } from "../../../core/algebra/polynomial.ts";
import { polynomialToLatex } from "../../../core/algebra/polynomial-text.ts";
import { exactly, type Quotient, valueAt } from "../../../core/algebra/quotient.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { analyzeTree } from "../engines/analyze.ts";
import { type Formula, Formulas, functionKeys } from "../engines/parametric/formula.ts";
import { type Cell, Partition } from "../engines/parametric/partition.ts";
import { boxProblem, type ParameterRanges } from "../engines/parametric/problem.ts";
import { leaveOpen } from "../model/values/index.ts";
import type { Measure } from "../query/measures.ts";
import { planQuery } from "../query/plan.ts";
import { type Comparison, parseRequirement } from "../query/requirement.ts";
import { loadScenario, type Scenario } from "../transform/scenario.ts";

// What the IDE's panels for parameters show.

export interface NamedFormula {
  readonly names: readonly string[];
  readonly formula: Formula;
}

export interface TypesetFormula {
  readonly text: string;
  /** In LaTeX. */
  readonly numerator: string;
  readonly denominator: string;
  readonly terms: number;
}

export interface Sensitivity {
  readonly parameter: string;
  readonly derivative: number;
  /** By how many percent the measure moves when the parameter grows by one. */
  readonly elasticity: number;
}

/** A measure as a function of all parameters. */
export function formulaOf(scenario: Scenario, measure: Measure, context: Context): NamedFormula {
  const { tree: written, query } = loadScenario(scenario);
  const tree = leaveOpen(written, written.parameters);
  const plan = planQuery(tree, { ...query, constants: {}, measures: [measure] });
  const formulas = new Formulas(tree, plan, context);
  return { names: formulas.open, formula: formulas.of(plan.requests[0]) };
}

export function typeset(formula: Quotient, names: readonly string[]): TypesetFormula {
  return {
    text: functionKeys(formula, names).function,
    numerator: polynomialToLatex(formula.numerator, names),
    denominator: polynomialToLatex(formula.denominator, names),
    terms: termCount(formula.numerator) + termCount(formula.denominator),
  };
}

export function exactSensitivities(
  formula: Quotient,
  names: readonly string[],
  constants: Scenario["constants"],
): Sensitivity[] {
  const point = names.map((name) => exactly(constants[name]));
  const { numerator, denominator } = formula;
  const value = valueAt(formula, point);
  return names.map((parameter, index) => {
    const [top, bottom] = [numerator, denominator].map((p) =>
      valueAt({ numerator: derivative(p, index), denominator }, point),
    );
    const slope = top - value * bottom;
    return sensitivity(parameter, Math.abs(slope) < 1e-13 * Math.abs(top) ? 0 : slope, constants[parameter], value);
  });
}

function sensitivity(parameter: string, slope: number, at: number, value: number): Sensitivity {
  return { parameter, derivative: slope, elasticity: (slope * at) / value };
}

const RELATIVE_STEP = 1e-3;

/** By differences of plain evaluations, for a measure whose function is too large or does not exist. */
export function estimatedSensitivities(
  scenario: Scenario,
  measure: Measure,
  times: readonly number[],
  context: Context,
): Sensitivity[] {
  const { tree, query } = loadScenario(scenario);
  const valueWith = (change: Scenario["constants"]): number => {
    const constants = { ...scenario.constants, ...change };
    const { value } = analyzeTree(
      tree,
      { ...query, constants, measures: [measure], times },
      { ...context, partial: () => {} },
    ).results[0];
    if (value === undefined)
      throw new InputError(`${measure} is a range over nondeterministic choices, and so has no one slope`);
    return value;
  };
  const value = valueWith({});
  return Object.entries(scenario.constants).map(([parameter, at]) => {
    // Both steps go down, as a probability may already be 1.
    const step = at === 0 ? -1e-6 : at * RELATIVE_STEP;
    const [near, far] = [1, 2].map((steps) => valueWith({ [parameter]: at - steps * step }));
    const change = 3 * value - 4 * near + far;
    return sensitivity(parameter, Math.abs(change) < 1e-12 * value ? 0 : change / (2 * step), at, value);
  });
}

export interface MapRequest {
  /** Its constants are those of the parameters that have no range. */
  readonly scenario: Scenario;
  readonly ranges: ParameterRanges;
  readonly measure: Measure;
  readonly comparison: Comparison;
  /** Left out, the measure in the middle of the map, rounded. */
  readonly threshold?: number;
}

export interface RegionMap {
  /** The axes of each cell's box. */
  readonly names: readonly string[];
  readonly domain: Box;
  readonly threshold: number;
  readonly cells: readonly Cell[];
}

/** Finer cells than these are smaller than a pixel. */
const MAP_COVERAGE = [0.999, 0.993];
const MAP_EFFORT = 20_000;
const REPORT_MILLISECONDS = 50;

/** Proves a slice of the parameter space. `context.partial` gets the map as it fills in. */
export function regionMap(
  { scenario, ranges, measure, comparison, ...request }: MapRequest,
  context: Context,
): RegionMap {
  const { tree, query } = loadScenario(scenario);
  const { formula, names, box } = boxProblem(
    leaveOpen(tree, Object.keys(ranges)),
    { ...query, ranges },
    measure,
    context,
  );
  if (typeof formula === "number")
    throw new InputError(`${measure} is infinite for all these values; choose another measure`);
  const threshold = request.threshold ?? Number(valueAt(formula, box.map(middleOf).map(exactly)).toPrecision(2));
  const partition = new Partition(formula, box, parseRequirement(`${measure}${comparison}${threshold}`), context);
  const map = (): RegionMap => ({ names, domain: box, threshold, cells: partition.cells });
  const coverage = MAP_COVERAGE[names.length - 1];
  for (let nextReport = 0; partition.coverage < coverage && partition.effort < MAP_EFFORT && partition.refine(); ) {
    context.progress({ phase: "Proving boxes", done: partition.coverage, total: coverage });
    if (performance.now() < nextReport) continue;
    context.partial(map());
    nextReport = performance.now() + REPORT_MILLISECONDS;
  }
  return map();
}
