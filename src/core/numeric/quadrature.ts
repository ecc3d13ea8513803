import type { Context } from "../runtime/context.ts";
import { limitReached } from "../runtime/errors.ts";
import { SIMULATE } from "../source/problem.ts";

const POINTS = 16;
const TOLERANCE = 1e-7;
const MAX_PANELS = 4000;
const FIRST_PANELS = 12;

/** The Clenshaw-Curtis weights on [-1, 1] for the nodes cos(kπ/n). */
function weightsOf(n: number): number[] {
  return Array.from({ length: n + 1 }, (_, k) => {
    let sum = 1;
    for (let j = 1; j <= n / 2; j++) {
      sum -= ((j === n / 2 ? 1 : 2) * Math.cos((2 * j * k * Math.PI) / n)) / (4 * j * j - 1);
    }
    return ((k === 0 || k === n ? 1 : 2) * sum) / n;
  });
}

const FINE = weightsOf(POINTS);
const COARSE = weightsOf(POINTS / 2);

interface Panel {
  readonly start: number;
  readonly end: number;
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

/** Several functions of time that are cheapest to evaluate together. */
export type Integrand = (time: number) => ArrayLike<number>;

/**
 * Integrates over the logarithm of time, from the first of the breaks to the last, so that rates of any size are
 * served alike. The worst panel is halved until every integral is within the tolerance, relative to itself or to
 * `floor`. The rule has nodes at both ends of a panel, so that it cannot step over the fall of a monotone curve.
 */
export function integrateOverLogTime(
  integrand: Integrand,
  breaks: readonly number[],
  context: Context,
  floor = Number.MIN_VALUE,
): Float64Array {
  const panelOf = (start: number, end: number): Panel => measurePanel(integrand, start, end, context);
  const panels = breaks.slice(1).map((end, i) => panelOf(breaks[i], end));
  while (panels.length < MAX_PANELS) {
    const totals = sumOver(panels, "values");
    const shares = sumOver(panels, "errors").map((error, i) => error / Math.max(Math.abs(totals[i]), floor));
    const worst = shares.reduce((best, share, i) => (share > shares[best] ? i : best), 0);
    if (!(shares[worst] > TOLERANCE)) return totals;
    const panel = panels.reduce((best, other) => (other.errors[worst] > best.errors[worst] ? other : best));
    const middle = (panel.start + panel.end) / 2;
    panels.splice(panels.indexOf(panel), 1, panelOf(panel.start, middle), panelOf(middle, panel.end));
  }
  const cause = "accuracy limit: the integral over time does not settle";
  throw limitReached("size", cause, { flags: "try --engine simulation" }, SIMULATE);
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
  const radius = (end - start) / 2;
  let values = new Float64Array(0);
  let errors = values;
  for (let k = 0; k <= POINTS; k++) {
    context.checkpoint();
    const time = Math.exp(start + radius * (1 + Math.cos((k * Math.PI) / POINTS)));
    const heights = integrand(time);
    if (k === 0) [values, errors] = [new Float64Array(heights.length), new Float64Array(heights.length)];
    const gap = FINE[k] - (k % 2 === 0 ? COARSE[k / 2] : 0);
    for (let i = 0; i < heights.length; i++) {
      const area = heights[i] * time * radius;
      values[i] += area * FINE[k];
      errors[i] += area * gap;
    }
  }
  return { start, end, values, errors: errors.map(Math.abs) };
}
