import {
  add,
  compare,
  formatRational,
  parseRational,
  type Rational,
  rational,
  toNumber,
} from "../../../core/algebra/rational.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { plainly } from "../../../core/source/problem.ts";
import { propertyNamed } from "../check.ts";
import { type Compilation, compile, compileOrThrow } from "../compile/compile.ts";
import type { Overrides } from "../compile/declarations.ts";
import { type Engine, withEngine } from "../engine.ts";
import { Stepper } from "../stepper.ts";
import { Race } from "../symbolic/race.ts";
import { parseFile } from "../syntax/parse.ts";
import { declarationsOf } from "../syntax/tree.ts";
import { modelDegree } from "../verdict.ts";
import type { Drawing } from "./graphs.ts";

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
function defaultRange(name: string, value: Rational, isPrecision: boolean): SweepRange {
  const size = toNumber(value);
  if (isPrecision) return { name, from: "1", to: String(Math.min(16, Math.max(6, size))), by: "1" };
  if (size >= 0 && size <= 1) return { name, from: "0", to: "1", by: "1/16" };
  const reach = Math.ceil(Math.min(Math.abs(size), 1e9));
  const by = value.denominator === 1n ? `${Math.ceil(reach / 16)}` : `${reach}/8`;
  return { name, from: size < 0 ? `${-2 * reach}` : "0", to: size < 0 ? "0" : `${2 * reach}`, by };
}

/** The present value of each constant, and of the precision. */
export function sweepable({ constants, environment }: Compilation): Map<string, Rational> {
  return new Map([...constants, [PRECISION, rational(BigInt(Math.log2(environment.terms?.one ?? 1)))]]);
}

/** The default range, cut down to the values around the present one at which the model has no error. */
export function usableRange({ text, compilation }: Pick<Drawing, "text" | "compilation">, name: string): SweepRange {
  const value = sweepable(compilation).get(name) ?? rational(0n);
  const precisionName = declarationsOf(compilation.declarations, "precision").at(0)?.value.token.text;
  const isUsable = (at: Rational): boolean => compile(text, new Map([[name, at]])).model !== undefined;
  const fine = defaultRange(name, value, name === PRECISION || name === precisionName);
  // A count that happens to be 0 or 1 looks like a degree.
  const isCount = value.denominator === 1n && fine.by === "1/16" && !isUsable(rational(1n, 2n));
  const range = isCount ? { name, from: "0", to: "8", by: "1" } : fine;
  const values = valuesIn(range);
  const broken = values.filter((at) => !isUsable(at));
  const [below, above] = [broken.findLast((at) => compare(at, value) < 0), broken.find((at) => compare(at, value) > 0)];
  const kept = values.filter((at) => (!below || compare(at, below) > 0) && (!above || compare(at, above) < 0));
  return { ...range, from: formatRational(kept.at(0) ?? value), to: formatRational(kept.at(-1) ?? value) };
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
