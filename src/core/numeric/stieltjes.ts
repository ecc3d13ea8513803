import type { Context } from "../runtime/context.ts";
import { POINTS, TERMS, toCoefficients } from "./legendre.ts";

/** The probabilities that a lifetime has ended by a time, and that it has not. Each has its own digits. */
export type Distribution = (time: number) => readonly [ended: number, lasting: number];

/** A numerical method could not reach its accuracy. The caller has another method to fall back on. */
export class Unsettled extends Error {}

export interface Integral {
  readonly distribution: Distribution;
  /** Adds its values at a time, which are not negative, to the zeros in `into`. */
  integrand(time: number, into: Float64Array): void;
  /** From the lower end to the upper, which is finite. No feature may hide between two points of a first panel. */
  readonly breaks: readonly number[];
  /** An error that is small beside this does not count. */
  readonly floor: number;
  /** Whether to throw `Unsettled` where rounding of the distribution hides its growth. */
  readonly isGuarded?: boolean;
}

const TOLERANCE = 3e-9;
/** Samples may come from tables or other integrals. What is below this share of them is their noise. */
const NOISE = 2e-8;
const ROUNDING = 1e-14;
const MOST_PANELS = 300;
/** A panel at an end, where singularities and fast decays lie, is cut this near to the end. */
const NEAR_END = 0.2;
const MIDDLE = TERMS / 2 - 2;

/** Row `k` gives the Legendre coefficient `k` from the values at `POINTS`. */
const ROWS = new Float64Array(TERMS * TERMS);
for (let point = 0; point < TERMS; point++) {
  const column = new Float64Array(TERMS);
  toCoefficients(new Float64Array(TERMS).fill(1, point, point + 1), column, 0);
  for (let k = 0; k < TERMS; k++) ROWS[k * TERMS + point] = column[k];
}

interface Panel {
  readonly start: number;
  readonly end: number;
  /** For each component: its integral, the estimated error, and what rounding may add. */
  readonly numbers: Float64Array;
}

/**
 * Adds ∫ g dF to `sums`, with an error that is small beside each total. It needs no density: on each panel both
 * functions are interpolated at Lobatto's points, and the polynomials are integrated exactly.
 */
export function addIntegral(integral: Integral, sums: Float64Array, context: Context): void {
  const { breaks, floor } = integral;
  const count = sums.length;
  const samples = new Float64Array((TERMS + 1) * count);
  const panelOf = (start: number, end: number): Panel => measure(integral, start, end, samples, count);
  const panels = breaks.slice(1).map((end, i) => panelOf(breaks[i], end));
  const totals = new Float64Array(3 * count);
  for (;;) {
    totals.fill(0);
    for (const { numbers } of panels) for (let i = 0; i < totals.length; i++) totals[i] += numbers[i];
    let [worst, excess] = [-1, 1];
    for (let i = 0; i < count; i++) {
      const share = totals[3 * i + 1] / (TOLERANCE * (sums[i] + Math.abs(totals[3 * i]) + floor) + totals[3 * i + 2]);
      if (share > excess) [worst, excess] = [3 * i + 1, share];
    }
    if (worst < 0) break;
    if (panels.length >= MOST_PANELS) throw new Unsettled();
    context.checkpoint();
    const panel = panels.reduce((best, other) => (other.numbers[worst] > best.numbers[worst] ? other : best));
    const { start, end } = panel;
    const side = +(end === breaks[breaks.length - 1]) - +(start === breaks[0]);
    const cut = start + (end - start) * (0.5 + side * (0.5 - NEAR_END));
    panels.splice(panels.indexOf(panel), 1, panelOf(start, cut), panelOf(cut, end));
  }
  for (let i = 0; i < count; i++) {
    sums[i] += Math.max(0, totals[3 * i]);
    if (integral.isGuarded && totals[3 * i + 2] > NOISE * (sums[i] + floor)) throw new Unsettled();
  }
}

function measure(
  { distribution, integrand }: Integral,
  start: number,
  end: number,
  samples: Float64Array,
  count: number,
): Panel {
  const numbers = new Float64Array(3 * count);
  const [first, last] = [distribution(start), distribution(end)];
  // The smaller side has the digits.
  const side = last[0] <= first[1] ? 0 : 1;
  const level = Math.min(last[0], first[1]);
  const growth = Math.abs(last[side] - first[side]);
  if (level === 0) return { start, end, numbers };
  const grown = new Float64Array(TERMS);
  const values = samples.subarray(TERMS * count);
  for (let point = 0; point < TERMS; point++) {
    const time = point === TERMS - 1 ? end : start + (end - start) * POINTS[point];
    grown[point] = (1 - 2 * side) * (distribution(time)[side] - first[side]);
    integrand(time, values.fill(0));
    for (let i = 0; i < count; i++) samples[i * TERMS + point] = values[i];
  }
  const weights = weightsOf(grown);
  const roughness = roughnessOf(grown, 0, NOISE * level);
  const beyond = roughness * decayOf(grown, 0, roughness);
  for (let i = 0; i < count; i++) {
    const at = i * TERMS;
    let [sum, least, most] = [0, samples[at], 0];
    for (let point = 0; point < TERMS; point++) {
      const value = samples[at + point];
      sum += weights[point] * value;
      if (value < least) least = value;
      if (value > most) most = value;
    }
    if (most === 0) continue;
    const own = roughnessOf(samples, at, NOISE * most);
    numbers[3 * i] = sum;
    // The rule has twice the order of the polynomials, so it errs by their tails together, or by far later terms.
    numbers[3 * i + 1] = 2 * own * roughness + growth * own * decayOf(samples, at, own) + (most - least) * beyond;
    numbers[3 * i + 2] = ROUNDING * level * most;
  }
  return { start, end, numbers };
}

const series = new Float64Array(TERMS);
const later = new Float64Array(TERMS + 2);

/** The integral of P_j dP_k over a panel is 2 if k - j is positive and odd, and else 0. */
function weightsOf(grown: Float64Array): Float64Array {
  toCoefficients(grown, series, 0);
  for (let k = TERMS - 1; k > 0; k--) later[k] = series[k] + later[k + 2];
  const weights = new Float64Array(TERMS);
  for (let j = 0; j < TERMS - 1; j++) {
    for (let point = 0; point < TERMS; point++) weights[point] += 2 * later[j + 1] * ROWS[j * TERMS + point];
  }
  return weights;
}

/** The size of the coefficients `k` and `k + 1`. */
function sizeAt(k: number, values: Float64Array, at: number): number {
  let [even, odd] = [0, 0];
  for (let point = 0; point < TERMS; point++) {
    even += ROWS[k * TERMS + point] * values[at + point];
    odd += ROWS[(k + 1) * TERMS + point] * values[at + point];
  }
  return Math.abs(even) + Math.abs(odd);
}

function roughnessOf(values: Float64Array, at: number, noise: number): number {
  return Math.max(0, sizeAt(TERMS - 2, values, at) - noise);
}

/** By how much the coefficients fall in as many terms again. */
function decayOf(values: Float64Array, at: number, roughness: number): number {
  return roughness === 0 ? 0 : Math.min(1, (roughness / sizeAt(MIDDLE, values, at)) ** 2);
}
