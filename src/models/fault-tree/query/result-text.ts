import { formatNumber } from "../../../core/format.ts";
import type { TimeUnit } from "../model/tree.ts";
import { formatQuantity } from "../model/units.ts";
import type { Measure } from "./measures.ts";
import { MEASURE_TABLE } from "./measures.ts";
import type { FaultTreeResult } from "./query.ts";

type Numbers = Pick<FaultTreeResult, "value" | "min" | "max" | "bounds" | "interval"> & { readonly measure?: Measure };

/** A probability, with more digits where rounding would make it look certain. */
export function formatFigure(value: number, digits = 4): string {
  const text = formatNumber(value, digits);
  if (text !== "1" || value >= 1) return text;
  return value > 1 - 5e-8 ? "≈1" : formatFigure(value, digits + 1);
}

/** Rounded away from the middle, so that what is shown still contains the true value. */
function formatOutward([low, high]: readonly [number, number], digits: number): string {
  const round = (value: number, direction: number): string => {
    const nearest = Number(value.toPrecision(digits));
    const unit = 10 ** (Math.floor(Math.log10(Math.abs(value))) - digits + 1);
    return formatNumber((nearest - value) * direction < 0 ? nearest + direction * unit : nearest, digits);
  };
  if (low === Infinity) return formatNumber(low);
  return `${round(low, -1)} to ${round(high, 1)}`;
}

/** The least and the greatest that a result may be. */
export function spanOf({ value, min, max, bounds, interval }: Numbers): readonly [number, number] | undefined {
  if (bounds ?? interval) return bounds ?? interval;
  const [low, high] = [min ?? value, max ?? value];
  return low === undefined || high === undefined ? undefined : [low, high];
}

/** The `value`, unless `min` and `max` differ in the digits shown: tiny probabilities have one as they agree absolutely. */
export function soleValue({ value, min, max }: Numbers, digits: number): number | undefined {
  const isSpread = min !== undefined && max !== undefined && max - min > Math.abs(min) * 10 ** (1 - digits);
  return isSpread ? undefined : value;
}

/** A result for people, and how good it is. There is none while an entry has no number yet. */
export function resultText(
  result: Numbers,
  digits = 4,
  unit?: TimeUnit,
): { text: string; quality: string } | undefined {
  const dimension = result.measure ? MEASURE_TABLE[result.measure].dimension : "";
  const shown = plainText(result, digits);
  if (!shown || !unit) return shown;
  const value = result.bounds || result.interval ? undefined : soleValue(result, digits);
  if (value !== undefined && dimension !== "probability" && dimension !== "")
    return { ...shown, text: formatQuantity(value, dimension, unit, digits) };
  // Both ends of a range stay in the model's unit.
  const suffix = { time: ` ${unit}s`, rate: ` per ${unit}` }[dimension as string];
  return { ...shown, text: shown.text + (suffix ?? "") };
}

function plainText(result: Numbers, digits: number): { text: string; quality: string } | undefined {
  const { min, max, bounds, interval } = result;
  const value = soleValue(result, digits);
  const format =
    result.measure && MEASURE_TABLE[result.measure].dimension !== "probability" ? formatNumber : formatFigure;
  if (bounds) return { text: formatOutward(bounds, digits), quality: "sound bounds" };
  if (interval) return { text: formatOutward(interval, Math.min(digits, 3)), quality: "simulated, 95% interval" };
  if (value !== undefined) return { text: format(value, digits), quality: "exact to the digits shown" };
  if (min === undefined || max === undefined) return undefined;
  return { text: `${format(min, digits)} to ${format(max, digits)}`, quality: "range over the choices" };
}
