import type { Random } from "../../../../core/numeric/random.ts";
import type { Lifetime } from "../../model/tree.ts";

/** Draws the age at which an event fails, given that it has lived to this age. */
export type LifetimeSampler = (age: number, random: Random) => number;

/** Undefined for a lifetime that is a Markov chain, which the successor function runs itself. */
export function samplerOf(lifetime: Lifetime<number>): LifetimeSampler | undefined {
  if (lifetime.kind === "weibull") {
    const { shape, scale } = lifetime;
    return (age, random) => {
      const hazard = (age / scale) ** shape + random.exponential(1);
      return Number.isFinite(hazard) ? scale * hazard ** (1 / shape) : age;
    };
  }
  if (lifetime.kind !== "lognormal") return undefined;
  const { mean, stddev } = lifetime;
  return (age, random) => Math.exp(mean + stddev * normalAbove((Math.log(age) - mean) / stddev, random));
}

/** By rejection: from Box and Muller's normal near the mean, and by Marsaglia's method in the tail. */
function normalAbove(least: number, random: Random): number {
  for (;;) {
    const squaredRadius = 2 * random.exponential(1);
    if (least < 0.5) {
      const z = Math.sqrt(squaredRadius) * Math.cos(2 * Math.PI * random.next());
      if (z >= least) return z;
    } else {
      const z = Math.hypot(least, Math.sqrt(squaredRadius));
      if (!(random.next() * z > least)) return z;
    }
  }
}
