// Times and rates as people type and read them. Files and engines hold plain numbers, in the model's unit.
import { formatNumber, isDecimal } from "../../../core/format.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import type { TimeUnit } from "./tree.ts";

const HOUR = 3600;

/** From short to long. A month can be typed, but is no model's unit. */
const SPANS = {
  second: { symbol: "s", seconds: 1, also: ["sec"] },
  minute: { symbol: "min", seconds: 60, also: [] },
  hour: { symbol: "h", seconds: HOUR, also: ["hr"] },
  day: { symbol: "d", seconds: 24 * HOUR, also: [] },
  month: { symbol: "mo", seconds: 730 * HOUR, also: [] },
  year: { symbol: "y", seconds: 8760 * HOUR, also: ["yr"] },
} as const;

type Span = keyof typeof SPANS;

export const TIME_UNITS: readonly TimeUnit[] = ["second", "minute", "hour", "day", "year"];

const SPAN_OF_WORD: ReadonlyMap<string, Span> = new Map(
  Object.entries(SPANS).flatMap(([span, { symbol, also }]) =>
    [symbol, ...[span, ...also].flatMap((word) => [word, `${word}s`])].map((word) => [word, span as Span] as const),
  ),
);

/** One FIT is one failure in 10⁹ hours. */
const FIT_SECONDS = 1e9 * HOUR;
const QUANTITY = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(\/|per\s)?\s*(\p{L}+)$/iu;
const MEAN_TIME = /^(?:mttf|mtbf|mttr|mean)\s*[=:]?\s*(?=[\d.])/i;

export function unitSymbol(unit: TimeUnit): string {
  return SPANS[unit].symbol;
}

export function secondsIn(unit: TimeUnit): number {
  return SPANS[unit].seconds;
}

/** 0.1 × 8760 is 876, and not 876.0000000000001. */
function tidy(value: number, digits = 15): number {
  return Number(value.toPrecision(digits));
}

function secondsOfModel(text: string, unit: TimeUnit | undefined): number {
  if (unit) return secondsIn(unit);
  const cause = `"${text}" has a unit, but the model does not say in which unit its numbers are`;
  throw new InputError({
    code: "bad-option",
    message: `${cause}; add a line such as "//! unit hour" to it`,
    plain: `${cause}; choose its unit of time first`,
  });
}

function spanOf(word: string, text: string): Span {
  const span = SPAN_OF_WORD.get(word.toLowerCase());
  if (span) return span;
  const known = Object.values(SPANS).map(({ symbol }) => symbol);
  throw new InputError(`unknown unit "${word}" in "${text}"; use ${known.join(", ")}`);
}

function refuse(text: string, wanted: string): never {
  const hint = /\d,\d/.test(text) ? " (write a decimal point, not a comma)" : "";
  throw new InputError(`expected ${wanted}, not "${text}"${hint}`);
}

function finite(value: number, text: string): number {
  if (Number.isFinite(value)) return value;
  throw new InputError(`"${text}" is too large to compute with`);
}

/** `8760`, `90s`, `1y` or `14 days`, in the model's unit. Anything else is an InputError. */
export function parseTime(written: string, unit: TimeUnit | undefined): number {
  const text = written.trim();
  if (isDecimal(text)) return Number(text);
  const [, amount, per, word] = QUANTITY.exec(text) ?? [];
  if (amount === undefined || per) return refuse(text, unit ? "a number, or a time such as 8h or 1y" : "a number");
  const { seconds } = SPANS[spanOf(word, text)];
  return finite(tidy((Number(amount) * seconds) / secondsOfModel(text, unit)), text);
}

/** Whether a text is meant for `parseRate`, and is no plain number or formula. `2/y` is a formula if `y` is a parameter. */
export function hasRateUnit(written: string, parameters: readonly string[] = []): boolean {
  const text = written.trim();
  const [, , per, word] = QUANTITY.exec(text) ?? [];
  if (word === undefined) return MEAN_TIME.test(text) && !parameters.includes(/^\w+/.exec(text)?.[0] ?? "");
  if (per === "/") return SPAN_OF_WORD.has(word.toLowerCase()) && !parameters.includes(word);
  return word.toLowerCase() !== "e";
}

/** `1e-6`, `120 FIT`, `2/y`, or a mean time (`5y`, `MTTF 5000`), as a rate in the model's unit, to 12 digits. */
export function parseRate(written: string, unit: TimeUnit | undefined): number {
  const text = written.trim();
  if (isDecimal(text)) return Number(text);
  const isMean = MEAN_TIME.test(text);
  const [, amount, per, word = ""] = QUANTITY.exec(text) ?? [];
  if (amount === undefined && !isMean) return refuse(text, "a rate such as 1e-6, 120 FIT or 2/y, or a mean time");
  if (per || word.toLowerCase() === "fit") {
    const seconds = per ? SPANS[spanOf(word, text)].seconds : FIT_SECONDS;
    return finite(tidy((Number(amount) * secondsOfModel(text, unit)) / seconds, 12), text);
  }
  const mean = parseTime(text.replace(MEAN_TIME, ""), unit);
  if (!(mean > 0)) throw new InputError(`a mean time must be above 0, and "${text}" is not`);
  return finite(tidy(1 / mean, 12), text);
}

/** "12.4 years", "8 hours": in the longest unit of which there are two, or exactly one. */
export function formatTime(time: number, unit: TimeUnit | undefined, digits = 4): string {
  if (!unit || !Number.isFinite(time)) return formatNumber(time, digits);
  const amountIn = (other: TimeUnit): number => tidy((time * secondsIn(unit)) / secondsIn(other));
  const fits = (other: TimeUnit): boolean => {
    const amount = Math.abs(amountIn(other));
    // Engineers count to thousands of hours: 1000 hours is not 41.67 days.
    if (other === "day" && unit !== "day" && unit !== "year") return Number.isInteger(amount) && amount >= 2;
    return amount >= (other === unit || other === "year" ? 1 : 2) || amount === 1;
  };
  const shown = time === 0 ? unit : (TIME_UNITS.findLast(fits) ?? "second");
  const amount = formatNumber(amountIn(shown), digits);
  return `${amount} ${shown}${amount === "1" ? "" : "s"}`;
}

/** For a field, where nothing may be lost: "1y", "14d", "1000h". `parseTime` gives the same number back. */
export function spellTime(time: number, unit: TimeUnit | undefined): string {
  if (!unit) return String(time);
  const spell = (other: TimeUnit): string => `${tidy((time * secondsIn(unit)) / secondsIn(other))}${unitSymbol(other)}`;
  const exact = [unit, ...TIME_UNITS].map(spell).filter((text) => parseTime(text, unit) === time);
  const figures = (text: string): number => text.replace(/\p{L}+$/u, "").length;
  return exact.reduce((best, text) => (figures(text) < figures(best) ? text : best), exact[0] ?? String(time));
}

/** The amount and the words after it, as a data sheet would have the rate. */
function rateParts(rate: number, unit: TimeUnit): [amount: number, suffix: string] {
  const per = (seconds: number): number => tidy((rate * seconds) / secondsIn(unit), 10);
  const isRound = (amount: number): boolean => amount === tidy(amount, 4);
  const own: [number, string] = [rate, `/${unitSymbol(unit)}`];
  const fit: [number, string] = [per(FIT_SECONDS), " FIT"];
  const isFit = fit[0] >= 0.001 && fit[0] < 1e4;
  const others = ["year", "hour", "day"] as const;
  const ways = [
    ...(isFit && unit === "hour" ? [fit, own] : isFit ? [own, fit] : [own]),
    ...others.map((other): [number, string] => [per(secondsIn(other)), `/${unitSymbol(other)}`]),
  ];
  return ways.find(([amount]) => isRound(amount)) ?? ways[0];
}

/** "120 FIT", "2/y", "3e-4/h". */
export function formatRate(rate: number, unit: TimeUnit | undefined, digits = 4): string {
  if (!unit || rate === 0 || !Number.isFinite(rate)) return formatNumber(rate, digits);
  const [amount, suffix] = rateParts(rate, unit);
  return formatNumber(amount, digits) + suffix;
}

/** For a field: as `formatRate`, if `parseRate` gives the same number back. */
export function spellRate(rate: number, unit: TimeUnit | undefined): string | undefined {
  const text = formatRate(rate, unit, 12);
  return Number.isFinite(rate) && parseRate(text, unit) === rate ? text : undefined;
}

/** The title of an axis, whose numbers are plain ones in the model's unit. */
export function axisTitle(title: string, dimension: string | undefined, unit: TimeUnit | undefined): string {
  const suffixes: Record<string, string> = { time: `${unit}s`, rate: `per ${unit}`, "time squared": `${unit}s²` };
  const suffix = unit && dimension && suffixes[dimension];
  return suffix ? `${title} (${suffix})` : title;
}

/** A number by the dimension of its measure. */
export function formatQuantity(value: number, dimension: string, unit: TimeUnit | undefined, digits = 4): string {
  if (dimension === "time") return formatTime(value, unit, digits);
  if (dimension === "rate") return formatRate(value, unit, digits);
  const suffix = dimension === "time squared" && unit && Number.isFinite(value) ? ` ${unitSymbol(unit)}²` : "";
  return formatNumber(value, digits) + suffix;
}
