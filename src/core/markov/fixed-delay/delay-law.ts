import type { Random } from "../../numeric/random.ts";

export const LAW_NAMES = ["uniform", "erlang", "weibull"] as const;
export type LawName = (typeof LAW_NAMES)[number];

/**
 * The law of a random delay. Erlang's and Weibull's are both of Stacy's family: the delay is `scale · G^(1/shape)`,
 * where `G` is a sum of `stages` exponentials of rate 1.
 */
export type DelayLaw =
  | { readonly name: "uniform"; readonly low: number; readonly high: number }
  | { readonly name: "erlang" | "weibull"; readonly scale: number; readonly shape: number; readonly stages: number };

/** The law with PRISM-GSMP's parameters, or else what they must be. */
export function delayLaw(name: LawName, parameters: readonly number[]): DelayLaw | string {
  const [a, b] = parameters;
  const isPair = parameters.length === 2 && parameters.every(Number.isFinite);
  if (name === "uniform") {
    return isPair && a >= 0 && a < b ? { name, low: a, high: b } : "uniform(a, b) needs 0 ≤ a < b";
  }
  if (name === "erlang") {
    const isValid = isPair && a > 0 && b > 0 && Number.isInteger(b);
    return isValid ? { name, scale: 1 / a, shape: 1, stages: b } : "erlang(rate, k) needs a positive rate and int k";
  }
  if (!(isPair && a > 0 && b > 0)) return "weibull(scale, shape) needs two positive numbers";
  const law = { name, scale: a, shape: b, stages: 1 };
  return Number.isFinite(meanDelay(law)) ? law : "the mean of this weibull delay is too large for a double";
}

export function meanDelay(law: DelayLaw): number {
  if (law.name === "uniform") return (law.low + law.high) / 2;
  return law.scale * (law.name === "erlang" ? law.stages : factorial(1 / law.shape));
}

/** Γ(x + 1), by Stirling's series from 20 places further up. */
function factorial(x: number): number {
  const z = x + 20;
  let logarithm = (z + 0.5) * Math.log(z) - z + Math.log(2 * Math.PI) / 2;
  logarithm += 1 / (12 * z) - 1 / (360 * z ** 3) + 1 / (1260 * z ** 5);
  for (let i = 1; i <= 20; i++) logarithm -= Math.log(x + i);
  return Math.exp(logarithm);
}

export function drawDelay(law: DelayLaw, random: Random): number {
  if (law.name === "uniform") return law.low + (law.high - law.low) * random.next();
  return law.scale * (law.stages === 1 ? random.exponential(1) ** (1 / law.shape) : drawGamma(law.stages, random));
}

/** Marsaglia and Tsang (2000), in constant time for any number of stages. */
function drawGamma(stages: number, random: Random): number {
  const centre = stages - 1 / 3;
  for (;;) {
    const normal = Math.sqrt(2 * random.exponential(1)) * Math.cos(2 * Math.PI * random.next());
    const cube = (1 + normal / Math.sqrt(9 * centre)) ** 3;
    if (cube > 0 && -random.exponential(1) < normal ** 2 / 2 + centre * (1 - cube + Math.log(cube))) {
      return centre * cube;
    }
  }
}
