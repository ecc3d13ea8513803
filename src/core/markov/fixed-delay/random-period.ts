import { POINTS, TERMS, toCoefficients } from "../../numeric/legendre.ts";
import { lastTerm, type PoissonWindow, poissonWindow } from "../../numeric/poisson-series.ts";
import { integrate } from "../../numeric/quadrature.ts";
import type { Context } from "../../runtime/context.ts";
import type { OpenChain } from "../model/chain.ts";
import { Evolution, type Outcome } from "../transient/evolution.ts";
import { type DelayLaw, meanDelay } from "./delay-law.ts";

/** A density is followed down to e^-DEPTH of its peak. */
const DEPTH = 100;
const POISSON_CUT = 1e-60;
/** Beyond this many steps in the longest delay, their counts are too many to list. */
const MAX_LISTED_STEPS = 200_000;
/** In a stiff region, outcomes rarer than this are accurate only beside it. */
const STIFF_FLOOR = 1e-24;

const LOBATTO_WEIGHTS = POINTS.map((_, point) => {
  const coefficients = new Float64Array(TERMS);
  toCoefficients(new Float64Array(TERMS).fill(1, point, point + 1), coefficients, 0);
  return coefficients[0];
});

/** A law over a variable in which its density is smooth. */
interface Shape {
  /** From the shortest delay that counts to the longest, in panels on which the density is nearly a polynomial. */
  readonly breaks: readonly number[];
  readonly delay: (x: number) => number;
  /** Up to a factor. */
  readonly density: (x: number) => number;
}

function shapeOf(law: DelayLaw): Shape {
  if (law.name === "uniform") {
    // Over the logarithm of the share of the range, as a fast rate does all its work in the first moments.
    const breaks = Array.from({ length: DEPTH / 4 + 1 }, (_, i) => 4 * i - DEPTH);
    return { breaks, delay: (x) => law.low + (law.high - law.low) * Math.exp(x), density: Math.exp };
  }
  const { scale, shape, stages } = law;
  const logDensity = (x: number): number => stages * (x - Math.expm1(x));
  const width = (x: number): number => Math.min(2 / Math.sqrt(stages), 6 / (stages * Math.abs(Math.expm1(x))));
  const breaks = [0];
  for (let x = 0; logDensity(x) > -DEPTH; breaks.unshift(x)) x -= width(x);
  // The longest delays weigh in the mean by their length.
  for (let x = 0; logDensity(x) + x / shape > -DEPTH; breaks.push(x)) x += width(x) / 2;
  return {
    breaks,
    delay: (x) => scale * (stages * Math.exp(x)) ** (1 / shape),
    density: (x) => Math.exp(logDensity(x)),
  };
}

/** Like `Evolution.over`, for a time that is drawn from the law. */
export function overRandomDelay(
  chain: OpenChain,
  law: DelayLaw,
  starts: number,
  context: Context,
): (start: number) => Outcome {
  const [evolution, shape] = [new Evolution(chain, context), shapeOf(law)];
  const { rate } = evolution;
  if (rate * shape.delay(shape.breaks[shape.breaks.length - 1]) <= MAX_LISTED_STEPS) {
    return evolution.byWalking(rate * meanDelay(law), stepCounts(shape, rate, context));
  }
  const { size } = chain;
  const isNarrow = starts * size > 4096;
  const outcomesAt = new Map<number, (start: number) => Outcome>();
  return (start) => {
    const integrand = (x: number): Float64Array => {
      const outcomeOf = outcomesAt.get(x) ?? evolution.over(shape.delay(x), isNarrow ? 1 : starts);
      // Only small regions keep the squared matrices for their other starts.
      if (!isNarrow && size <= 64) outcomesAt.set(x, outcomeOf);
      const { distribution, occupancy } = outcomeOf(start);
      return Float64Array.from([...distribution, ...occupancy, 1], (value) => value * shape.density(x));
    };
    const sums = integrate(integrand, shape.breaks, context, STIFF_FLOOR);
    const means = sums.map((sum) => Math.max(0, sum) / sums[2 * size]);
    return { low: 0, high: size, distribution: means.subarray(0, size), occupancy: means.subarray(size, 2 * size) };
  };
}

/** The chance of each count of Poisson steps within the delay: the mean of `ψ_i(τ)`, by Lobatto's rule. */
function stepCounts({ breaks, delay, density }: Shape, rate: number, context: Context): PoissonWindow {
  const weights = new Float64Array(lastTerm(rate * delay(breaks[breaks.length - 1]), POISSON_CUT) + 2);
  const addPanel = (start: number, end: number): void => {
    const [least, most] = [rate * delay(start), rate * delay(end)];
    // Each ψ_i is as wide as the root of its mean, and near 0 it is a power of the delay.
    if (most - least > 4 * Math.sqrt(1 + least) || (most > 1e-12 && most > 8 * least)) {
      addPanel(start, (start + end) / 2);
      addPanel((start + end) / 2, end);
      return;
    }
    context.checkpoint();
    for (const [i, point] of POINTS.entries()) {
      const x = start + (end - start) * point;
      const share = (end - start) * LOBATTO_WEIGHTS[i] * density(x);
      const window = poissonWindow(Math.max(Number.MIN_VALUE, rate * delay(x)), POISSON_CUT);
      for (let j = 0; j < window.weights.length; j++) weights[window.first + j] += share * window.weights[j];
    }
  };
  for (let i = 1; i < breaks.length; i++) addPanel(breaks[i - 1], breaks[i]);
  const total = weights.reduce((sum, weight) => sum + weight);
  return { first: 0, weights: weights.map((weight) => weight / total) };
}
