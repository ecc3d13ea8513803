import type { Measure } from "../../query/measures.ts";

export const PASSAGE_MEASURES: readonly Measure[] = [
  "unreliability",
  "reliability",
  "failure-probability",
  "mttf",
  "vttf",
  "conditional-mttf",
];
/** Those that only these engines have. */
export const SERVICE_MEASURES: readonly Measure[] = [
  "mean-unavailability",
  "failures",
  "failure-frequency",
  "mtbf",
  "mean-downtime",
  "cost",
];

export const IMPORTANCE_AT_A_TIME: readonly Measure[] = ["birnbaum", "fussell-vesely", "criticality", "raw", "rrw"];
