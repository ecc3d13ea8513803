import type { FaultTreeResult } from "../query/query.ts";
import { type Requirement, satisfies } from "../query/requirement.ts";
import { spanOf } from "../query/result-text.ts";

export type Verdict = "met" | "not met" | "too close to call";

/** What the exact engines promise, relatively. */
const ACCURACY = 1e-6;

/**
 * How the entries of a measure stand to a requirement. It is too close to call if the threshold lies within their
 * interval, their bounds or their accuracy. Where choices matter, it must hold for all of them.
 */
export function verdictOf(results: readonly FaultTreeResult[], requirement: Requirement): Verdict | undefined {
  const verdicts = results.map((result) => verdictOfOne(result, requirement));
  if (verdicts.includes("not met")) return "not met";
  if (verdicts.includes(undefined)) return undefined;
  return verdicts.includes("too close to call") ? "too close to call" : "met";
}

function verdictOfOne(result: FaultTreeResult, requirement: Requirement): Verdict | undefined {
  const span = spanOf(result);
  if (!span) return undefined;
  const worst = span[requirement.comparison.startsWith("<") ? 1 : 0];
  const ends = (result.bounds ?? result.interval) ? span : [worst * (1 - ACCURACY), worst * (1 + ACCURACY)];
  const met = ends.filter((end) => satisfies(end, requirement)).length;
  return met === 2 ? "met" : met === 0 ? "not met" : "too close to call";
}
