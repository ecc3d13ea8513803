/** A function on one step of time, scaled to [0, 1], is kept as this many coefficients of Legendre polynomials. */
export const TERMS = 16;

/** The values of the Legendre polynomials of [0, 1] at `x`. */
export function legendreAt(x: number, into = new Float64Array(TERMS)): Float64Array {
  const u = 2 * x - 1;
  into[0] = 1;
  into[1] = u;
  for (let k = 2; k < TERMS; k++) into[k] = ((2 * k - 1) * u * into[k - 1] - (k - 1) * into[k - 2]) / k;
  return into;
}

/** The points of Gauss and Lobatto, by Newton's method from Chebyshev's. Both ends are among them. */
export const POINTS: readonly number[] = Array.from({ length: TERMS }, (_, point) => {
  let u = -Math.cos((Math.PI * point) / (TERMS - 1));
  for (let round = 0; round < 12; round++) {
    const p = legendreAt((u + 1) / 2);
    u -= (u * p[TERMS - 1] - p[TERMS - 2]) / (TERMS * p[TERMS - 1]);
  }
  return (u + 1) / 2;
});

const TO_VALUES = new Float64Array(TERMS * TERMS);
const TO_COEFFICIENTS = new Float64Array(TERMS * TERMS);
POINTS.forEach((x, point) => {
  const p = legendreAt(x);
  const weight = 1 / (TERMS * (TERMS - 1) * p[TERMS - 1] ** 2);
  for (let k = 0; k < TERMS; k++) {
    TO_VALUES[point * TERMS + k] = p[k];
    TO_COEFFICIENTS[k * TERMS + point] = weight * p[k] * (k === TERMS - 1 ? k : 2 * k + 1);
  }
});

function transform(matrix: Float64Array, from: Float64Array, fromAt: number, to: Float64Array, toAt: number): void {
  for (let row = 0; row < TERMS; row++) {
    let sum = 0;
    for (let column = 0; column < TERMS; column++) sum += matrix[row * TERMS + column] * from[fromAt + column];
    to[toAt + row] = sum;
  }
}

/** The values at `POINTS` of the polynomial that starts at `coefficients[at]`. */
export function toValues(coefficients: Float64Array, at: number, values: Float64Array): void {
  transform(TO_VALUES, coefficients, at, values, 0);
}

/** The polynomial through values at `POINTS`. Its first coefficient is its mean. */
export function toCoefficients(values: Float64Array, coefficients: Float64Array, at: number): void {
  transform(TO_COEFFICIENTS, values, 0, coefficients, at);
}

export function valueAtEnd(coefficients: Float64Array, at: number): number {
  let sum = 0;
  for (let k = TERMS - 1; k >= 0; k--) sum += coefficients[at + k];
  return sum;
}

/** The size of the last coefficients, which tells how far the polynomial is from the function that it stands for. */
export function tailOf(coefficients: Float64Array, at: number): number {
  return Math.abs(coefficients[at + TERMS - 1]) + Math.abs(coefficients[at + TERMS - 2]);
}

/** Integration takes coefficient `k` into `k + 1` times this, and into `k - 1` times minus this. */
const INTEGRAL = Float64Array.from({ length: TERMS + 1 }, (_, k) => 1 / (4 * k + 2));
const ratios = new Float64Array(TERMS);
const sums = new Float64Array(TERMS);

/**
 * One step of y' = g - rate·y from y = `start`, by Radau collocation, which is stable however large the rate is.
 * In this basis its equations are tridiagonal. The polynomial at `series[at]` is g before, and y afterwards.
 */
export function relax(series: Float64Array, at: number, start: number, rate: number, step: number): void {
  const z = rate * step;
  const last = TERMS - 1;
  let pivot = 1 + z / 2;
  ratios[0] = (z * INTEGRAL[1]) / pivot;
  sums[0] = (start + step * (series[at] / 2 - series[at + 1] * INTEGRAL[1])) / pivot;
  for (let k = 1; k < last; k++) {
    const below = z * INTEGRAL[k - 1];
    const inflow = step * (series[at + k - 1] * INTEGRAL[k - 1] - series[at + k + 1] * INTEGRAL[k + 1]);
    pivot = 1 / (1 + below * ratios[k - 1]);
    ratios[k] = z * INTEGRAL[k + 1] * pivot;
    sums[k] = (inflow - below * sums[k - 1]) * pivot;
  }
  const below = z * INTEGRAL[last - 1];
  const inflow = step * (series[at + last - 1] * INTEGRAL[last - 1] + series[at + last] * INTEGRAL[last]);
  let coefficient = (inflow - below * sums[last - 1]) / (1 + z * INTEGRAL[last] + below * ratios[last - 1]);
  series[at + last] = coefficient;
  for (let k = last - 1; k >= 0; k--) {
    coefficient = sums[k] + ratios[k] * coefficient;
    series[at + k] = coefficient;
  }
}

/** By how much to change a step whose error was `excess` times the tolerance. */
export function stepFactor(excess: number): number {
  return excess > 1 ? Math.max(0.25, 0.7 * excess ** (-1 / 8)) : Math.min(3, 0.9 * excess ** (-1 / TERMS));
}
