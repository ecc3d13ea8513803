import { InputError } from "../../../core/runtime/errors.ts";
import type { Measure } from "./measures.ts";
import { checkedMeasure, MEASURE_TABLE } from "./measures.ts";
import type { FaultTreeResult } from "./query.ts";

export type Comparison = "<" | "<=" | ">" | ">=";

/** Such as `mttf>1.5`. */
export interface Requirement {
  readonly measure: Measure;
  readonly comparison: Comparison;
  readonly threshold: number;
  /** The threshold as written, for exact arithmetic. */
  readonly decimal: string;
  /** It is about the long run, whatever the mission time. */
  readonly isLongRun?: boolean;
  /** It is about the mission time, though its measure has a long run too. */
  readonly isAtMission?: boolean;
}

const ROUNDING = 1e-9;

const REQUIREMENT =
  /^\s*([^\s<>=]+)\s*([<>]=?)\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(?:\s+(in the long run)|\s+(at the mission time))?\s*$/i;

export function parseRequirement(text: string): Requirement {
  const match = REQUIREMENT.exec(text);
  if (!match) {
    throw new InputError(
      `cannot read the requirement "${text}"; write a measure, <, <=, > or >=, and a number: mttf>1.5`,
    );
  }
  const measure = checkedMeasure(match[1]);
  if (MEASURE_TABLE[measure].dimension === "list") {
    throw new InputError(`a requirement needs a number, and ${measure} is a list`);
  }
  if (match[4] && MEASURE_TABLE[measure].time !== "optional") throw new InputError(`${measure} has no long run`);
  if (match[5] && MEASURE_TABLE[measure].time === "ignored") throw new InputError(`${measure} has no time`);
  const isAtMission = match[5] !== undefined && MEASURE_TABLE[measure].time === "optional";
  const [comparison, decimal] = [match[2] as Comparison, match[3]];
  return {
    measure,
    comparison,
    threshold: Number(decimal),
    decimal,
    ...(match[4] && { isLongRun: true }),
    ...(isAtMission && { isAtMission }),
  };
}

/** The words that end a requirement and say when it is judged. */
export function spellWhen({ isLongRun, isAtMission }: Pick<Requirement, "isLongRun" | "isAtMission">): string {
  return isLongRun ? " in the long run" : isAtMission ? " at the mission time" : "";
}

/** Where it may be judged at a time or in the long run and does not say which, it goes by whether a time was given. */
export function sayingWhen(requirement: Requirement, hasTime: boolean): Requirement {
  if (MEASURE_TABLE[requirement.measure].time !== "optional" || spellWhen(requirement) !== "") return requirement;
  return { ...requirement, ...(hasTime ? { isAtMission: true } : { isLongRun: true }) };
}

/** Those that an entry must meet. Only where they ask for both has a measure entries with and without a time. */
export function requirementsOn(
  { measure, time }: Pick<FaultTreeResult, "measure" | "time">,
  requirements: readonly Requirement[],
): Requirement[] {
  const own = requirements.filter((requirement) => requirement.measure === measure);
  const lasting = own.filter(({ isLongRun }) => isLongRun);
  return time === undefined && lasting.length > 0 ? lasting : own.filter(({ isLongRun }) => !isLongRun);
}

export function satisfies(value: number, { comparison, threshold }: Requirement): boolean {
  if (value === threshold) return comparison.endsWith("=");
  return comparison.startsWith("<") ? value < threshold : value > threshold;
}

/** A computed 3.0000000000000004 is no more than 3. Near 1, it is the complement of a probability that has the digits. */
function withoutRounding(value: number, { measure, threshold }: Requirement): number {
  const { dimension, isPerEvent, complement } = MEASURE_TABLE[measure];
  // Whether such a measure is 1 has been settled by its complement: see `isNearlyCertain`.
  if (complement && threshold === 1) return value;
  const scale = dimension === "probability" && !isPerEvent ? Math.min(threshold, 1 - threshold) : threshold;
  const slack = ROUNDING * Math.abs(scale) + 2 * Number.EPSILON * Math.abs(threshold);
  return Math.abs(value - threshold) <= slack ? threshold : value;
}

/** Whether a requirement turns on the last digits of a probability near 1, which only its complement has. */
export function isNearlyCertain(
  { measure, max, interval }: FaultTreeResult,
  requirements: readonly Requirement[],
): boolean {
  if (!MEASURE_TABLE[measure].complement || interval || max === undefined || max < 1 - ROUNDING) return false;
  return requirements.some((requirement) => requirement.measure === measure && requirement.threshold === 1);
}

/** A probability that is 1 just where its complement is 0. No number moves by more than its rounding. */
export function settledBy(result: FaultTreeResult, complement: FaultTreeResult): FaultTreeResult {
  const settle = (near: number, rest?: number): number =>
    rest === undefined ? near : rest === 0 ? 1 : Math.min(near, 1 - Number.EPSILON / 2);
  const { value, min = Number.NaN, max = Number.NaN } = result;
  return {
    ...result,
    ...(value !== undefined && { value: settle(value, complement.max) }),
    min: settle(min, complement.max),
    max: settle(max, complement.min),
  };
}

/** Whether a result meets all the requirements on its measure. Undefined if there is none, or its bounds cannot tell. */
export function verdictOn(result: FaultTreeResult, requirements: readonly Requirement[]): boolean | undefined {
  const { min = result.value, max = result.value, bounds } = result;
  const verdicts = requirementsOn(result, requirements).map((requirement) => {
    const ends = bounds ?? [min, max].map((end) => end && withoutRounding(end, requirement));
    const met = ends.filter((end) => end !== undefined && satisfies(end, requirement)).length;
    return bounds && met === 1 ? undefined : met === 2;
  });
  if (verdicts.includes(false)) return false;
  return verdicts.length === 0 || verdicts.includes(undefined) ? undefined : true;
}
