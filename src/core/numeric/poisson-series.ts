/** Weights below this share of the largest one do not show in a sum of doubles. */
export const NEGLIGIBLE_WEIGHT = 1e-20;

/** Near the least weight that doubles hold with all their digits. */
export const SMALLEST_WEIGHT = 1e-300;

/** The Poisson probabilities of `first`, `first + 1`, and so on. */
export interface PoissonWindow {
  readonly first: number;
  readonly weights: Float64Array;
}

/** All weights of at least `cut` times the largest, from the mode outward: e^(-mean) itself is 0 beyond a mean of 745. */
export function poissonWindow(mean: number, cut = NEGLIGIBLE_WEIGHT): PoissonWindow {
  const mode = Math.floor(mean);
  const first = firstTerm(mean, cut);
  const weights = new Float64Array(lastTerm(mean, cut) - first + 1);
  weights[mode - first] = 1;
  for (let i = mode; i > first; i--) weights[i - 1 - first] = (weights[i - first] * i) / mean;
  for (let i = mode + 1; i - first < weights.length; i++) weights[i - first] = (weights[i - 1 - first] * mean) / i;
  const total = weights.reduce((sum, weight) => sum + weight);
  return { first, weights: weights.map((weight) => weight / total) };
}

export function firstTerm(mean: number, cut = NEGLIGIBLE_WEIGHT): number {
  let term = Math.floor(mean);
  for (let weight = term / mean; weight >= cut; weight *= term / mean) term--;
  return term;
}

export function lastTerm(mean: number, cut = NEGLIGIBLE_WEIGHT): number {
  let term = Math.floor(mean);
  for (let weight = mean / (term + 1); weight >= cut; weight *= mean / (term + 1)) term++;
  return term;
}

/** Whether all weights up to `term` underflow. It takes constant time, however large the mean. */
export function liesBeyond(mean: number, term: number): boolean {
  return mean === Number.POSITIVE_INFINITY || mean - 40 * Math.sqrt(mean) > term;
}

/**
 * The function `a ↦ Σ_i ψ_i(a)·c_i` with the Poisson weights `ψ_i(a) = e^(-a)·a^i/i!`. The last coefficient repeats for
 * ever. The weights sum to 1, so nothing overflows, as the monomial coefficients `c_i/i!` would underflow.
 */
export class PoissonSeries {
  readonly coefficients: Float64Array;
  private readonly largest: number;

  constructor(coefficients: Float64Array) {
    this.coefficients = coefficients;
    let largest = 0;
    for (let i = 0; i < coefficients.length; i++) largest = Math.max(largest, Math.abs(coefficients[i]));
    this.largest = largest;
  }

  /** Terms are added until the rest cannot show, which takes longer where the coefficients near the mode are small. */
  at(mean: number): number {
    const { coefficients, largest } = this;
    const last = coefficients.length - 1;
    if (liesBeyond(mean, last)) return coefficients[last];
    const mode = Math.floor(mean);
    let [sum, size, total] = [0, 0, 0];
    for (let direction = 1; direction >= -1; direction -= 2) {
      let weight = direction > 0 ? 1 : mode / mean;
      for (let i = direction > 0 ? mode : mode - 1; weight > SMALLEST_WEIGHT; i += direction) {
        if (weight * largest <= NEGLIGIBLE_WEIGHT * size && weight < NEGLIGIBLE_WEIGHT) break;
        const term = weight * coefficients[Math.min(i, last)];
        sum += term;
        size += Math.abs(term);
        total += weight;
        weight *= direction > 0 ? mean / (i + 1) : i / mean;
      }
    }
    return sum / total;
  }
}
