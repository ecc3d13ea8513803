import type { Series } from "../../../../core/drawing/line-chart.ts";
import type { FaultTreeResult } from "../../../../models/fault-tree/query/index.ts";
import { spanOf } from "../../../../models/fault-tree/query/index.ts";

export type Sample = readonly [x: number, result: FaultTreeResult];

/** A line where the numbers are exact, and a band where they are a range, bounds or an interval. */
export function seriesOver(name: string, samples: readonly Sample[]): Series {
  const band = samples.flatMap(([x, result]) => {
    const span = spanOf(result);
    return span ? [[x, ...span] as const] : [];
  });
  const points = samples.map(([x, { value = Number.NaN }]) => [x, value] as const);
  return { name, points, band: band.some(([, low, high]) => high > low * (1 + 1e-5)) ? band : [] };
}
