/** Where the other points lie. One side is for the edge of a domain, or for a function with a kink at the point. */
export type Side = "both" | "left" | "right";

const HALVINGS = 7;

/** The points at which `derivativeFrom` needs the function: `at`, then pairs that close in on it from `reach` away. */
export function stencil(at: number, reach: number, side: Side): number[] {
  const steps = Array.from({ length: HALVINGS }, (_, level) => reach / 2 ** level);
  return [at, ...steps.flatMap((step) => [side === "right" ? at : at - step, side === "left" ? at : at + step])];
}

/**
 * Ridders' method ("Accurate computation of F'(x) and F'(x)F''(x)", 1982): difference quotients, extrapolated to a step
 * of 0. Of all entries of the tableau it takes the one that agrees best with its neighbours, and that is its `error`.
 */
export function derivativeFrom(
  points: readonly number[],
  values: readonly number[],
  side: Side,
): { value: number; error: number } {
  let best = { value: Number.NaN, error: Number.POSITIVE_INFINITY };
  let previous: number[] = [];
  for (let i = 1; i < points.length; i += 2) {
    const row = [(values[i + 1] - values[i]) / (points[i + 1] - points[i])];
    for (const [order, coarse] of previous.entries()) {
      const gain = (side === "both" ? 4 : 2) ** (order + 1);
      const value = row[order] + (row[order] - coarse) / (gain - 1);
      const error = Math.max(Math.abs(value - row[order]), Math.abs(value - coarse));
      if (error < best.error) best = { value, error };
      row.push(value);
    }
    previous = row;
  }
  return best;
}
