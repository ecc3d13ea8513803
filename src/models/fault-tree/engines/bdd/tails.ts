/** A probability and its complement. Each has full relative accuracy, which `1 - p` would lose. */
export type Split = readonly [yes: number, no: number];

/** Failed and working, after this much cumulative hazard. */
export function splitByHazard(hazard: number): Split {
  return [-Math.expm1(-hazard), Math.exp(-hazard)];
}

export function poissonMass(count: number, mean: number): number {
  if (count === 0 || mean === Number.POSITIVE_INFINITY) return Math.exp(-mean);
  return Math.exp(count * Math.log(mean) - mean - logFactorial(count));
}

/** P(N ≥ count) and P(N < count) for a Poisson N. The smaller tail is summed, away from the mean. */
export function poissonTails(count: number, mean: number): Split {
  let sum = 0;
  if (mean < count) {
    for (let n = count, term = poissonMass(n, mean); term > 1e-17 * sum; term *= mean / ++n) sum += term;
    return [sum, 1 - sum];
  }
  for (let n = count - 1, term = poissonMass(n, mean); term > 1e-17 * sum; term *= n-- / mean) sum += term;
  return [1 - sum, sum];
}

function logFactorial(n: number): number {
  if (n >= 50) return (n + 0.5) * Math.log(n) - n + 0.5 * Math.log(2 * Math.PI) + (1 - 1 / (30 * n * n)) / (12 * n);
  let product = 1;
  for (let factor = 2; factor <= n; factor++) product *= factor;
  return Math.log(product);
}
