import type { Uncertainty } from "../../query/query.ts";

/** Null if a sample has no number. */
export function summaryOf(samples: Float64Array): Uncertainty | null {
  const count = samples.length;
  let sum = 0;
  for (const sample of samples) {
    if (Number.isNaN(sample)) return null;
    sum += sample - (Number.isFinite(samples[0]) ? samples[0] : 0);
  }
  // Counted from the first sample, so that equal samples have just their value as the mean.
  const mean = Number.isFinite(sum) ? samples[0] + sum / count : Number.POSITIVE_INFINITY;
  const sorted = samples.toSorted();
  // Scaled, since the squares of tiny probabilities would vanish.
  const scale = Math.max(sorted[count - 1] - mean, mean - sorted[0]);
  let squares = 0;
  for (const sample of scale > 0 ? samples : []) squares += ((sample - mean) / scale) ** 2;
  const deviation = Number.isFinite(mean) ? scale * Math.sqrt(squares / (count - 1)) : mean;
  const [p5, p50, p95] = [0.05, 0.5, 0.95].map((level) => quantile(sorted, level));
  return { mean, deviation, p5, p50, p95, samples: count };
}

function quantile(sorted: Float64Array, level: number): number {
  const place = (sorted.length - 1) * level;
  const [low, high] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return low === high ? low : low + (high - low) * (place - Math.floor(place));
}

const MOST_BINS = 2000;

/**
 * For each sample, which of about √N bins its draw falls in. They narrow towards both ends, down to single samples,
 * since under a heavy tail the few outermost carry most of the variance.
 */
export function binsOf(draws: Float64Array): Uint16Array {
  const total = draws.length;
  const widest = Math.max(2, Math.sqrt(total), total / 1000);
  const sorted = draws.toSorted();
  const edges: number[] = [];
  for (let rank = 0; rank < total; rank += Math.ceil(Math.min(widest, (rank + 1) / 2, (total - rank) / 3)))
    edges.push(sorted[rank]);
  const count = edges.length;
  return Uint16Array.from(draws, (draw) => {
    let [low, high] = [0, count - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (edges[middle] <= draw) low = middle;
      else high = middle - 1;
    }
    return low;
  });
}

/**
 * The share of the variance that knowing one draw would remove: its first-order Sobol index, Var E[Y | X] / Var Y.
 * It is the variance between the bins, less what chance alone would put there (Kelley's ε²).
 */
export function varianceShare(samples: Float64Array, { mean, deviation }: Uncertainty, bins: Uint16Array): number {
  const [sums, counts] = [new Float64Array(MOST_BINS), new Float64Array(MOST_BINS)];
  for (let i = 0; i < samples.length; i++) {
    sums[bins[i]] += (samples[i] - mean) / deviation;
    counts[bins[i]]++;
  }
  let [between, used] = [0, 0];
  for (let bin = 0; bin < sums.length; bin++) {
    if (counts[bin] === 0) continue;
    between += sums[bin] ** 2 / counts[bin];
    used++;
  }
  if (used === samples.length) return 0;
  const within = (samples.length - 1 - between) / (samples.length - used);
  return Math.min(1, Math.max(0, 1 - within));
}
