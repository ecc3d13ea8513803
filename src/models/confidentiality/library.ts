import { type RunOptions, runOnSource, type Source } from "../../core/answer.ts";
import { type ConfidentialityAnswer, type ConfidentialityQuery, check } from "./check.ts";

export type { Attack, AttackRun } from "./attack.ts";
export type { ConfidentialityAnswer, ConfidentialityQuery, ConfidentialityVerdict } from "./check.ts";
export type { SecurityCondition, SecurityDefinition } from "./definitions.ts";

/** Whether a multi-threaded program or an explicit Kripke structure (`.mt`) leaks, with a shortest attack if it does. */
export function checkConfidentiality(
  source: Source,
  options: ConfidentialityQuery & RunOptions = {},
): ConfidentialityAnswer {
  return runOnSource(source, options, (text, context) => check(text, options, context));
}
