import type { Context } from "../runtime/context.ts";
import { limitReached } from "../runtime/errors.ts";
import { SIMULATE } from "../source/problem.ts";
import { POINTS, TERMS, tailOf, toCoefficients } from "./legendre.ts";

const TOLERANCE = 1e-7;
const MAX_PANELS = 4000;
const FIRST_PANELS = 12;

interface Panel {
  readonly start: number;
  readonly end: number;
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

/** Several functions of time that are cheapest to evaluate together. */
export type Integrand = (time: number) => ArrayLike<number>;

/**
 * Integrates from the first of the breaks to the last, by Lobatto's rule. The worst panel is halved until every integral
 * is within the tolerance, relative to itself or to `floor`. The rule has nodes at both ends of a panel, so that it
 * cannot step over the fall of a monotone curve.
 */
export function integrate(
  integrand: Integrand,
  breaks: readonly number[],
  context: Context,
  floor = Number.MIN_VALUE,
  tolerance = TOLERANCE,
): Float64Array {
  const panelOf = (start: number, end: number): Panel => measurePanel(integrand, start, end, context);
  const panels = breaks.slice(1).map((end, i) => panelOf(breaks[i], end));
  while (panels.length < MAX_PANELS) {
    const totals = sumOver(panels, "values");
    const shares = sumOver(panels, "errors").map((error, i) => error / Math.max(Math.abs(totals[i]), floor));
    const worst = shares.reduce((best, share, i) => (share > shares[best] ? i : best), 0);
    if (!(shares[worst] > tolerance)) return totals;
    const panel = panels.reduce((best, other) => (other.errors[worst] > best.errors[worst] ? other : best));
    const middle = (panel.start + panel.end) / 2;
    panels.splice(panels.indexOf(panel), 1, panelOf(panel.start, middle), panelOf(middle, panel.end));
  }
  const cause = "accuracy limit: the integral over time does not settle";
  throw limitReached("size", cause, { flags: "try --engine simulation" }, SIMULATE);
}

/** The same over the logarithm of time, so that rates of any size are served alike. The breaks are logarithms. */
export function integrateOverLogTime(
  integrand: Integrand,
  breaks: readonly number[],
  context: Context,
  floor?: number,
  tolerance?: number,
): Float64Array {
  const stretched: Integrand = (logTime) => {
    const time = Math.exp(logTime);
    return new Float64Array(integrand(time)).map((height) => height * time);
  };
  return integrate(stretched, breaks, context, floor, tolerance);
}

export function evenBreaks(start: number, end: number): number[] {
  return Array.from({ length: FIRST_PANELS + 1 }, (_, i) => start + ((end - start) * i) / FIRST_PANELS);
}

function sumOver(panels: readonly Panel[], key: "values" | "errors"): Float64Array {
  const sums = new Float64Array(panels[0][key].length);
  for (const panel of panels) for (let i = 0; i < sums.length; i++) sums[i] += panel[key][i];
  return sums;
}

function measurePanel(integrand: Integrand, start: number, end: number, context: Context): Panel {
  const width = end - start;
  const samples = POINTS.map((point) => {
    context.checkpoint();
    return new Float64Array(integrand(start + width * point));
  });
  const [values, errors] = [new Float64Array(samples[0].length), new Float64Array(samples[0].length)];
  const [heights, series] = [new Float64Array(TERMS), new Float64Array(TERMS)];
  for (let i = 0; i < values.length; i++) {
    for (let point = 0; point < TERMS; point++) heights[point] = samples[point][i];
    toCoefficients(heights, series, 0);
    values[i] = width * series[0];
    errors[i] = width * tailOf(series, 0);
  }
  return { start, end, values, errors };
}
