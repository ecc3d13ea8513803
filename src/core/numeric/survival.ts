import type { Context } from "../runtime/context.ts";
import { POINTS, TERMS, tailOf, toCoefficients } from "./legendre.ts";

/** The probability that a lifetime lasts beyond each time. */
export interface Survival {
  at(times: readonly number[]): readonly number[];
  /** A span in which little can happen. */
  readonly shortest: number;
  /** No less than the expected rest of the lifetime, whatever has happened so far. */
  readonly longest: number;
}

/** Of the last coefficients of a panel. The rule has twice their order, so the error is far smaller. */
const PANEL_TOLERANCE = 1e-6;
const TAIL_TOLERANCE = 1e-11;
const GROWTH = 4;

/** The mean and the variance of a finite lifetime, by adaptive Lobatto quadrature up to a bounded tail. */
export function integrateSurvival(survival: Survival, context: Context): { mean: number; variance: number } {
  const { shortest, longest } = survival;
  const values = new Float64Array(TERMS);
  const series = new Float64Array(TERMS);
  let [time, width, mean, halfSquare] = [0, shortest, 0, 0];
  let alive = survival.at([0])[0];
  const hasTail = (): boolean =>
    alive * longest > TAIL_TOLERANCE * mean || alive * longest * (time + longest) > TAIL_TOLERANCE * halfSquare;
  while (hasTail()) {
    context.checkpoint();
    values.set(survival.at(POINTS.map((point) => time + width * point)));
    toCoefficients(values, series, 0);
    const area = width * series[0];
    const moment = time * area + width * width * (series[0] / 2 + series[1] / 6);
    const error = width * tailOf(series, 0);
    if (error > PANEL_TOLERANCE * (mean + area) || error * time > PANEL_TOLERANCE * (halfSquare + moment)) {
      width /= 2;
      continue;
    }
    mean += area;
    halfSquare += moment;
    time += width;
    alive = values[TERMS - 1];
    width *= error < 1e-3 * PANEL_TOLERANCE * mean ? GROWTH : 2;
  }
  return { mean, variance: Math.max(0, 2 * halfSquare - mean * mean) };
}
