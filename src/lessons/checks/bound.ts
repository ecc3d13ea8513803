import { parseRational, toNumber } from "../../core/algebra/rational.ts";
import { formatNumber } from "../../core/format.ts";
import type { Rule } from "../exercise.ts";
import { refuse } from "./rules.ts";

const WORDS = { "<": "below", "<=": "at most", "=": "", ">=": "at least", ">": "above" };

/** `SUBJECT >= 5`, or `SUBJECT < 0.1 at 10` for a measure at a time. */
export interface Bound {
  readonly subject: string;
  readonly comparison: keyof typeof WORDS;
  readonly threshold: number;
  readonly time?: number;
}

/** A lesson gives a wanted value to four or five figures. */
const EQUAL_WITHIN = 1e-4;
/** An attempt that is exactly on a bound must not fail by rounding. */
const ROUNDING = 1e-9;

export function readBound(rule: Rule): Bound {
  const match = /^(.*?[^\s<>=])\s*([<>]=?|=)\s*([\d./e+-]+)(?:\s+at\s+([\d./e+-]+))?$/i.exec(rule.value);
  const [threshold, time] = [match?.[3], match?.[4] ?? "0"].map((text) => parseRational(text ?? ""));
  if (!match || !threshold || !time) return refuse(rule, 'expected a comparison with a number, such as "mttf >= 5"');
  const comparison = match[2] as Bound["comparison"];
  return { subject: match[1], comparison, threshold: toNumber(threshold), time: match[4] ? toNumber(time) : undefined };
}

export function holds(value: number, { comparison, threshold }: Bound): boolean {
  const tolerance = comparison === "=" ? EQUAL_WITHIN : ROUNDING;
  if (Math.abs(value - threshold) <= tolerance * Math.abs(threshold)) return comparison.endsWith("=");
  return comparison.startsWith("<") ? value < threshold : comparison.startsWith(">") && value > threshold;
}

/** "Unreliability at time 1 must be at most 0.1". */
export function describeBound(subject: string, { comparison, threshold, time }: Bound): string {
  const words = [
    subject,
    time === undefined ? "" : `at time ${time}`,
    "must be",
    WORDS[comparison],
    showValue(threshold),
  ];
  return words.filter((word) => word !== "").join(" ");
}

export function showValue(value: number): string {
  return formatNumber(value, 5);
}
