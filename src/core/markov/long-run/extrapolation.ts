/** The share of the largest product that is added to the diagonal, as the steps are nearly parallel. */
const RIDGE = 1e-11;
/** Larger factors would magnify rounding into the promised digits. */
const MAX_GAIN = 1000;

/**
 * Reduced rank extrapolation: the factors with sum 1 that make the shortest combination of these steps of an iteration.
 * The same combination of its iterates is then near the limit. Nothing if they would be too large.
 */
export function extrapolationFactors(steps: readonly Float64Array[]): number[] | undefined {
  const dot = (u: Float64Array, v: Float64Array): number => {
    let sum = 0;
    for (let i = 0; i < u.length; i++) sum += u[i] * v[i];
    return sum;
  };
  const products = steps.map((u) => [...steps.map((v) => dot(u, v)), 1]);
  const largest = Math.max(...products.map((row, i) => row[i]));
  for (let ridge = RIDGE; ridge < 1e-2; ridge *= 100) {
    const rows = products.map((row, i) => row.with(i, row[i] + ridge * largest));
    // The matrix is positive definite, so Gauss and Jordan need no pivoting.
    for (const [i, pivot] of rows.entries()) {
      for (const row of rows) {
        const factor = row[i] / pivot[i];
        for (let j = i; row !== pivot && j < row.length; j++) row[j] -= factor * pivot[j];
      }
    }
    const solution = rows.map((row, i) => row[rows.length] / row[i]);
    const total = solution.reduce((sum, value) => sum + value);
    const factors = solution.map((value) => value / total);
    if (factors.reduce((sum, factor) => sum + Math.abs(factor), 0) <= MAX_GAIN) return factors;
  }
  return undefined;
}

/** Writes the combination into `into`, which may be one of the vectors. */
export function combine(vectors: readonly Float64Array[], factors: readonly number[], into: Float64Array): void {
  const sums = new Float64Array(1024);
  for (let start = 0; start < into.length; start += sums.length) {
    const count = Math.min(sums.length, into.length - start);
    sums.fill(0);
    for (let k = 0; k < vectors.length; k += 2) {
      const [u, v, p, q] = [vectors[k], vectors[k + 1] ?? vectors[k], factors[k], factors[k + 1] ?? 0];
      for (let i = 0; i < count; i++) sums[i] += p * u[start + i] + q * v[start + i];
    }
    into.set(sums.subarray(0, count), start);
  }
}
