/**
 * What the runs have shown about one request, in five numbers: either the count, the mean and the sums of the second
 * to fourth powers of the deviations of a quantity, or the four cells of a two-by-two table.
 */
export type Tally = number[];

export type Interval = [low: number, high: number];

export interface Estimate {
  readonly value: number;
  readonly interval: Interval;
}

/** The normal quantiles for 95%, and for three intervals that must hold together at 95%. */
const Z = 1.959963984540054;
const Z_OF_THREE = 2.393979799818509;

export function emptyTally(): Tally {
  return [0, 0, 0, 0, 0];
}

export function addSample(tally: Tally, sample: number): void {
  mergeMoments(tally, [1, sample, 0, 0, 0]);
}

/** Pébay's update of central moments, in which nothing cancels. One infinite sample makes the mean infinite. */
export function mergeMoments(into: Tally, [m, otherMean, b2, b3, b4]: Tally): void {
  const [n, mean, a2, a3] = into;
  if (m === 0) return;
  const total = n + m;
  const gap = otherMean - mean;
  const step = gap / total;
  into[0] = total;
  into[1] = Number.isFinite(gap) ? mean + m * step : Number.POSITIVE_INFINITY;
  into[2] += b2 + n * m * gap * step;
  into[3] += b3 + n * m * (n - m) * gap * step ** 2 + 3 * step * (n * b2 - m * a2);
  into[4] += b4 + n * m * (n * n - n * m + m * m) * gap * step ** 3;
  into[4] += 6 * step ** 2 * (n * n * b2 + m * m * a2) + 4 * step * (n * b3 - m * a3);
}

export function addCase(tally: Tally, condition: boolean, outcome: boolean): void {
  tally[(condition ? 2 : 0) + (outcome ? 1 : 0)]++;
}

export function mergeCases(into: Tally, other: Tally): void {
  for (let cell = 0; cell < into.length; cell++) into[cell] += other[cell];
}

/** Wilson's interval with the correction for continuity. With no hit in n runs, it reaches up to about 4.8/n. */
export function proportion(hits: number, runs: number, z = Z): Estimate {
  const lowest = (count: number): number => {
    if (count === 0) return 0;
    const shifted = count - 0.5;
    return (shifted + (z * z) / 2 - z * Math.sqrt(shifted * (1 - shifted / runs) + (z * z) / 4)) / (runs + z * z);
  };
  return { value: hits / runs, interval: [lowest(hits), 1 - lowest(runs - hits)] };
}

/** A measure of P(condition), P(outcome | condition) and P(outcome | not), monotone in each of the three. */
export function fromTable(
  [neither, outcomeOnly, conditionOnly, both]: Tally,
  measure: (q: number, given: number, otherwise: number) => number,
): Estimate {
  const [met, unmet] = [conditionOnly + both, neither + outcomeOnly];
  const q = proportion(met, met + unmet, Z_OF_THREE);
  const given = proportion(both, met, Z_OF_THREE);
  const otherwise = proportion(outcomeOnly, unmet, Z_OF_THREE);
  const corners = q.interval
    .flatMap((a) => given.interval.flatMap((b) => otherwise.interval.map((c) => measure(a, b, c))))
    .filter((corner) => !Number.isNaN(corner));
  return {
    value: measure(q.value, given.value, otherwise.value),
    interval: [Math.min(...corners), Math.max(...corners)],
  };
}

export function meanOf([count, mean, squares]: Tally): Estimate {
  return around(count === 0 ? Number.NaN : mean, Math.sqrt(squares / (count - 1) / count), count);
}

export function varianceOf([count, mean, squares, , fourths]: Tally): Estimate {
  const error = Math.sqrt(Math.max(0, fourths / count - (squares / count) ** 2) / count);
  return around(Number.isFinite(mean) ? squares / (count - 1) : mean, error, count);
}

const FEWEST_SAMPLES = 10;

/** For a quantity that is not negative. A handful of samples says nothing of its spread. */
function around(value: number, error: number, count: number): Estimate {
  if (value === Number.POSITIVE_INFINITY) return { value, interval: [value, value] };
  if (count < FEWEST_SAMPLES) return { value, interval: [0, Number.POSITIVE_INFINITY] };
  // Student's quantile, by the first terms of Fisher's expansion.
  const freedom = count - 1;
  const t = Z + (Z ** 3 + Z) / (4 * freedom) + (5 * Z ** 5 + 16 * Z ** 3 + 3 * Z) / (96 * freedom ** 2);
  return { value, interval: [Math.max(0, value - t * error), value + t * error] };
}
