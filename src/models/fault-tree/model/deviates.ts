// The laws of uncertain values, by their tags in Open-PSA.
import { normalQuantile } from "../../../core/numeric/normal.ts";
import type { Random } from "../../../core/numeric/random.ts";

type Numbers = readonly number[];

export interface Deviate {
  /** As in `param x ~ gamma(2,0.5);`. Such a law has two arguments there. */
  readonly galileo?: string;
  readonly arity: readonly [number, number];
  mean(operands: Numbers): number;
  /** Why these arguments are illegal, if they are. */
  flaw(operands: Numbers): string | undefined;
  draw(operands: Numbers, random: Random): number;
}

/** The level of Galileo's error factors. */
export const USUAL_LEVEL = 0.95;

/**
 * The logarithm of a gamma variate of scale 1, which under a tiny shape is itself too small for a double (Marsaglia and
 * Tsang, "A simple method for generating gamma variables", 2000).
 */
function logGamma(shape: number, random: Random): number {
  if (shape < 1) return logGamma(shape + 1, random) - random.exponential(shape);
  const centre = shape - 1 / 3;
  for (;;) {
    const z = random.normal();
    const cube = (1 + z / Math.sqrt(9 * centre)) ** 3;
    if (cube > 0 && -random.exponential(1) < (z * z) / 2 + centre * (1 - cube + Math.log(cube))) {
      return Math.log(centre * cube);
    }
  }
}

let last = { errorFactor: Number.NaN, level: Number.NaN, z: Number.NaN, sigma: Number.NaN };

/** The deviation of the logarithm of a log-normal law, given by its error factor or by μ and σ. */
export function logDeviation(operands: Numbers): number {
  if (operands.length === 2) return operands[1];
  const errorFactor = operands[1];
  const level = operands[2];
  if (last.level !== level || last.errorFactor !== errorFactor) {
    const z = last.level === level ? last.z : normalQuantile(level);
    last = { errorFactor, level, z, sigma: Math.log(errorFactor) / z };
  }
  return last.sigma;
}

function lognormalFlaw([first, second, level]: Numbers): string | undefined {
  if (level === undefined) return second > 0 ? undefined : `the deviation ${second}, which must be above 0`;
  if (!(first > 0)) return `the mean ${first}, which must be above 0`;
  if (!(second >= 1)) return `the error factor ${second}, which must be 1 or more`;
  return level > 0 && level < 1 && level !== 0.5 ? undefined : `the level ${level}, which must lie between 0.5 and 1`;
}

function allPositive(operands: Numbers): string | undefined {
  const wrong = operands.find((operand) => !(operand > 0));
  return wrong === undefined ? undefined : `the argument ${wrong}, which must be above 0`;
}

/** Its operands are a lower bound, then an upper bound and a weight for each bin. */
function binsOf(operands: Numbers): { low: number; high: number; weight: number }[] {
  return Array.from({ length: operands.length >> 1 }, (_, bin) => ({
    low: operands[Math.max(0, 2 * bin - 1)],
    high: operands[2 * bin + 1],
    weight: operands[2 * bin + 2],
  }));
}

function totalWeight(operands: Numbers): number {
  return binsOf(operands).reduce((sum, { weight }) => sum + weight, 0);
}

export const DEVIATES: ReadonlyMap<string, Deviate> = new Map(
  Object.entries<Deviate>({
    "uniform-deviate": {
      galileo: "uniform",
      arity: [2, 2],
      mean: ([low, high]) => (low + high) / 2,
      flaw: ([low, high]) => (low <= high ? undefined : `the lower bound ${low}, which is above the upper, ${high}`),
      draw: ([low, high], random) => low + (high - low) * random.next(),
    },
    "normal-deviate": {
      galileo: "normal",
      arity: [2, 2],
      mean: ([mean]) => mean,
      flaw: ([, deviation]) => (deviation > 0 ? undefined : `the deviation ${deviation}, which must be above 0`),
      draw: ([mean, deviation], random) => mean + deviation * random.normal(),
    },
    "lognormal-deviate": {
      galileo: "lognormal",
      arity: [2, 3],
      mean: (operands) => (operands.length === 3 ? operands[0] : Math.exp(operands[0] + operands[1] ** 2 / 2)),
      flaw: lognormalFlaw,
      draw(operands, random) {
        const sigma = logDeviation(operands);
        const spread = sigma * random.normal();
        return operands.length === 3
          ? operands[0] * Math.exp(spread - (sigma * sigma) / 2)
          : Math.exp(operands[0] + spread);
      },
    },
    "gamma-deviate": {
      galileo: "gamma",
      arity: [2, 2],
      mean: ([shape, scale]) => shape * scale,
      flaw: allPositive,
      draw: ([shape, scale], random) => scale * Math.exp(logGamma(shape, random)),
    },
    "beta-deviate": {
      galileo: "beta",
      arity: [2, 2],
      mean: ([alpha, beta]) => alpha / (alpha + beta),
      flaw: allPositive,
      draw: ([alpha, beta], random) => 1 / (1 + Math.exp(logGamma(beta, random) - logGamma(alpha, random))),
    },
    histogram: {
      arity: [3, Number.POSITIVE_INFINITY],
      mean: (operands) =>
        binsOf(operands).reduce((sum, { low, high, weight }) => sum + (weight * (low + high)) / 2, 0) /
        totalWeight(operands),
      flaw(operands) {
        if (binsOf(operands).some(({ low, high }) => !(low < high))) return "bounds that do not rise";
        if (binsOf(operands).some(({ weight }) => !(weight >= 0))) return "a negative weight";
        return totalWeight(operands) > 0 ? undefined : "no weight above 0";
      },
      draw(operands, random) {
        const bins = binsOf(operands).filter(({ weight }) => weight > 0);
        let left = random.next() * totalWeight(operands);
        let bin = 0;
        while (bin < bins.length - 1 && left >= bins[bin].weight) left -= bins[bin++].weight;
        return bins[bin].low + (bins[bin].high - bins[bin].low) * random.next();
      },
    },
  }),
);
