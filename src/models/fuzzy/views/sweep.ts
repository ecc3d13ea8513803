import {
  add,
  compare,
  formatRational,
  parseRational,
  type Rational,
  toNumber,
} from "../../../core/algebra/rational.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { plainly } from "../../../core/source/problem.ts";
import { propertyNamed } from "../check.ts";
import { compileOrThrow } from "../compile/compile.ts";
import type { Overrides } from "../compile/declarations.ts";
import { type Engine, withEngine } from "../engine.ts";
import { Stepper } from "../stepper.ts";
import { Race } from "../symbolic/race.ts";
import { parseFile } from "../syntax/parse.ts";
import { modelDegree } from "../verdict.ts";

const MAX_SWEEP_POINTS = 129;

/** A reserved word, so no constant has this name. */
export const PRECISION = "precision";

export interface SweepRange {
  /** A constant, or `PRECISION`. */
  readonly name: string;
  /** Integers, decimals or fractions. */
  readonly from: string;
  readonly to: string;
  readonly by: string;
}

export interface SweepPoint {
  readonly x: number;
  /** The same value, fit to be written into the model. */
  readonly exact: string;
  /** Absent if the model has an error at this value. */
  readonly degree?: number;
  readonly problem?: string;
}

/** Whole numbers are taken for counts, and other values for degrees or factors. */
export function defaultRange(name: string, value: Rational, isPrecision: boolean): SweepRange {
  const size = toNumber(value);
  if (isPrecision) return { name, from: "1", to: String(Math.min(16, Math.max(6, size))), by: "1" };
  if (size >= 0 && size <= 1) return { name, from: "0", to: "1", by: "1/16" };
  const reach = Math.ceil(Math.min(Math.abs(size), 1e9));
  const by = value.denominator === 1n ? `${Math.ceil(reach / 16)}` : `${reach}/8`;
  return { name, from: size < 0 ? `${-2 * reach}` : "0", to: size < 0 ? "0" : `${2 * reach}`, by };
}

function valuesIn(range: SweepRange): Rational[] {
  const [from, to, by] = [range.from, range.to, range.by].map(parseRational);
  if (!from || !to || !by || by.numerator <= 0n || compare(from, to) > 0) {
    throw new InputError("a sweep goes from a lower number to a higher one, by a step above 0");
  }
  const values: Rational[] = [];
  for (let value = from; compare(value, to) <= 0; value = add(value, by)) {
    if (values.push(value) > MAX_SWEEP_POINTS)
      throw new InputError(`a sweep has at most ${MAX_SWEEP_POINTS} points; take a larger step`);
  }
  return values;
}

function degreeAt(text: string, overrides: Overrides, property: string, context: Context): number {
  const { model } = compileOrThrow(text, parseFile(text, context), overrides, context);
  const { term } = propertyNamed(model, property);
  const stepper = new Stepper(model);
  const job = (engine: Engine): number => engine.run((solver) => modelDegree(term, solver, model.terms));
  return withEngine("auto", stepper, () => new Race(stepper, [term], context), context, job) / model.terms.one;
}

/** A property's degree for each value in the range. The points so far go to `context.partial`. */
export function sweep(text: string, range: SweepRange, property: string, context: Context): SweepPoint[] {
  const points: SweepPoint[] = [];
  for (const value of valuesIn(range)) {
    const place = { x: toNumber(value), exact: formatRational(value) };
    try {
      points.push({ ...place, degree: degreeAt(text, new Map([[range.name, value]]), property, context) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      points.push({ ...place, problem: plainly(error) });
    }
    context.partial(points);
  }
  return points;
}
