// What the IDE and the report show of sequences, and of uncertain results.
import type { ChartSpec } from "../../../core/drawing/line-chart.ts";
import { formatNumber } from "../../../core/format.ts";
import type { FormatId } from "../formats/format.ts";
import type { TimeUnit } from "../model/tree.ts";
import { formatQuantity } from "../model/units.ts";
import { MEASURE_TABLE } from "../query/measures.ts";
import type { FaultTreeResult } from "../query/query.ts";
import { type Requirement, satisfies } from "../query/requirement.ts";
import { resultText, spanOf } from "../query/result-text.ts";

/** For after "Frequency". Open-PSA does not say what unit an initiator's frequency has. */
export function frequencyUnit(format: FormatId, unit: TimeUnit | undefined): string {
  return unit && format !== "open-psa" ? ` per ${unit}` : "";
}

export function isSameEntry(one: FaultTreeResult, other: FaultTreeResult): boolean {
  return (["measure", "initiator", "sequence", "consequence"] as const).every((key) => one[key] === other[key]);
}

export function outcomeLabel({ measure, consequence, sequence }: FaultTreeResult): string {
  return measure === "consequences" ? `Frequency of ${consequence}` : `Probability of ${sequence}`;
}

/** The largest consequences, or else sequences, but for those that an initiator usually ends in: there all is well. */
export function mainOutcomes(results: readonly FaultTreeResult[]): FaultTreeResult[] {
  const sizeOf = (result: FaultTreeResult): number => spanOf(result)?.[1] ?? 0;
  const sequences = results.filter(({ measure }) => measure === "sequences");
  const sums = results.filter(({ measure }) => measure === "consequences");
  const usual = sequences.filter((result) => sizeOf(result) > 0.5);
  const names = new Set(usual.map(({ consequence, sequence }) => consequence ?? sequence));
  const all = (sums.length > 0 ? sums : sequences).toSorted((a, b) => sizeOf(b) - sizeOf(a));
  const rare = all.filter((one) => (sums.length > 0 ? !names.has(one.consequence) : !usual.includes(one)));
  return rare.length > 0 ? rare : all;
}

/** The figures of an initiator's sequences, by name. */
export function sequenceFigures(
  results: readonly FaultTreeResult[],
  initiator: string | undefined,
): Map<string, { value: string; frequency?: string }> {
  const own = results.filter((one) => one.measure === "sequences" && one.initiator === initiator);
  return new Map(
    own.map((one) => {
      const frequency = one.frequency === undefined ? undefined : formatNumber(one.frequency);
      return [one.sequence ?? "", { value: resultText(one)?.text ?? "", frequency }];
    }),
  );
}

/** From the 5th percentile to the 95th. Samples give no more than three digits. */
export function rangeText({ measure, uncertainty }: FaultTreeResult, unit?: TimeUnit): string | undefined {
  if (!uncertainty) return undefined;
  const { dimension } = MEASURE_TABLE[measure];
  const hasUnit = unit && !MEASURE_TABLE[measure].isAboutSequences && (dimension === "time" || dimension === "rate");
  const spell = (value: number): string =>
    hasUnit ? formatQuantity(value, dimension, unit, 3) : formatNumber(value, 3);
  return `${spell(uncertainty.p5)} to ${spell(uncertainty.p95)}`;
}

/** "in 93% of 2,000 samples", never rounded to all or none. */
export function holdingShare(values: readonly number[], requirement: Requirement): string {
  const count = values.filter((value) => satisfies(value, requirement)).length;
  const percent = Math.min(99.9, Math.max(0.1, Math.round((1000 * count) / values.length) / 10));
  const share = count === values.length ? "all" : count === 0 ? "none" : `${percent}%`;
  return `in ${share} of ${values.length.toLocaleString("en-US")} samples`;
}

/** A share of the variance is a rough estimate. */
export function shareText(share: number): string {
  return share < 0.01 ? "<1%" : `${Math.round(100 * share)}%`;
}

const BINS = 32;
/** So that one far sample does not squeeze all others into a bin. Those beyond count in the outer bins. */
const TAIL = 0.002;

/** Undefined unless the samples differ. */
export function histogramOf(
  values: readonly number[],
  title: string,
  requirements: readonly Requirement[] = [],
): ChartSpec | undefined {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  const cut = Math.floor(TAIL * sorted.length);
  const [low, high] = [sorted[cut], sorted[sorted.length - 1 - cut]];
  if (!(high - low > 1e-9 * Math.abs(high))) return undefined;
  const log = low > 0 && high > 10 * low;
  const [stretch, shrink] = log ? [Math.log, Math.exp] : [Number, Number];
  const step = (stretch(high) - stretch(low)) / BINS;
  const counts = new Array<number>(BINS).fill(0);
  for (const value of sorted)
    counts[Math.min(BINS - 1, Math.floor((stretch(Math.max(low, value)) - stretch(low)) / step))]++;
  const points = [...counts, 0].map(
    (count, bin) => [shrink(stretch(low) + bin * step), (100 * count) / values.length] as const,
  );
  const limits = requirements.filter(({ threshold }) => threshold >= low && threshold <= high);
  return {
    x: { title, log, domain: [low, high] },
    y: { title: "% of samples" },
    series: [{ name: "samples", steps: true, points, band: points.map(([x, share]) => [x, 0, share]) }],
    marks: limits.map(({ threshold, comparison, decimal }) => ({
      x: threshold,
      label: comparison + decimal,
      paint: "danger",
    })),
  };
}
