import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { plainly } from "../../../core/source/problem.ts";
import { spanOf } from "../questions/question.ts";
import { startChecking } from "./check.ts";
import type { PropertyQuery } from "./views.ts";

export interface SweepQuery extends PropertyQuery {
  /** Of a constant or, if `isDelay`, of a timeout. */
  readonly name: string;
  readonly isDelay: boolean;
  readonly values: readonly number[];
}

export interface SweepPoint extends Partial<ReturnType<typeof spanOf>> {
  readonly x: number;
  readonly interval?: readonly [number, number];
  /** Why there is no value. */
  readonly problem?: string;
}

/** A property for each value of a constant. A test gives the number that it compares, and another truth value 0 or 1. */
export function sweepProperty(text: string, query: SweepQuery, context: Context): SweepPoint[] {
  const points: SweepPoint[] = [];
  for (const x of query.values) {
    const key = query.isDelay ? "delays" : "constants";
    try {
      const given = { ...query, [key]: { ...query[key], [query.name]: x }, properties: [query.property] };
      const { properties, checker } = startChecking(text, given, context);
      const term = checker.compile(properties.asked[0]);
      const measure = checker.measureOf(term);
      points.push({ x, ...spanOf(checker.atStart(measure?.number ?? term)), interval: measure?.reply?.interval });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      points.push({ x, problem: plainly(error) });
    }
    context.partial(points);
  }
  return points;
}
