export function normalDensity(z: number): number {
  return Math.exp(-0.5 * z * z) / Math.sqrt(2 * Math.PI);
}

/** P(Z ≤ z) and P(Z > z) for a standard normal Z. */
export function normalTails(z: number): readonly [below: number, above: number] {
  const tail = upperNormalTail(Math.abs(z));
  return z < 0 ? [tail, 1 - tail] : [1 - tail, tail];
}

/** A power series near the mean, and Laplace's continued fraction further out. */
function upperNormalTail(z: number): number {
  if (z < 3) {
    let sum = 0;
    for (let n = 3, term = z; term > 1e-17 * sum; term *= (z * z) / n, n += 2) sum += term;
    return 0.5 - normalDensity(z) * sum;
  }
  let fraction = z;
  for (let n = 80; n > 0; n--) fraction = z + n / fraction;
  return normalDensity(z) / fraction;
}

/** The z with P(Z ≤ z) = `level`, by Newton's method on the logarithm of the tail, which is concave. */
export function normalQuantile(level: number): number {
  const tail = Math.min(level, 1 - level);
  let z = Math.sqrt(-2 * Math.log(tail));
  for (let round = 0; round < 12; round++) {
    const above = normalTails(z)[1];
    z += (Math.log(above / tail) * above) / normalDensity(z);
  }
  return level < 0.5 ? -z : z;
}
