import { formatNumber } from "../../../core/format.ts";
import type { MarkovResult } from "../query.ts";

export const DIGITS = 6;
const MOST_DIGITS = 15;

/** A chance near 1 gets the digits that tell it from 1. */
export function formatChance(chance: number, digits = DIGITS): string {
  const nines = chance > 0.9 && chance < 1 ? Math.floor(-Math.log10(1 - chance)) : 0;
  return formatNumber(chance, Math.min(MOST_DIGITS, Math.max(digits, nines + digits / 2)));
}

export function formatSpan(min: number, max: number, digits: number): string {
  const [low, high] = [min, max].map((value) => formatNumber(value, digits));
  return low === high ? low : `${low} to ${high}`;
}

/** A truth value, a number, or the range over the initial states. An estimate has the digits that mean something. */
export function formatResult({ value, min = Number.NaN, max = Number.NaN, interval }: MarkovResult): string {
  if (typeof value === "boolean") return String(value);
  if (value === undefined) return formatSpan(min, max, 4);
  return interval ? `≈ ${formatNumber(value, 3)}` : formatNumber(value, DIGITS);
}

/** How good a result is. */
export function accuracyOf({ value, interval }: MarkovResult): string {
  if (interval) return `simulated: ${formatSpan(...interval, 4)} with 95% confidence`;
  if (value === undefined) return "over the initial states";
  return typeof value === "boolean" ? "at the start" : "to about 6 digits";
}
