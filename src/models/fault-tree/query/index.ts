// What can be asked of a tree, and the shape of the answers.

export { elementFinder } from "./goal.ts";
export {
  checkedMeasure,
  HEADLINE_MEASURES,
  IMPORTANCE_MEASURES,
  MEASURE_TABLE,
  MEASURES,
  type Measure,
  measureLabel,
  SHARE_MEASURES,
  systemMeasures,
} from "./measures.ts";
export { type Plan, parseTimes, planQuery, requirementsOf } from "./plan.ts";

export {
  ENGINES,
  type FaultTreeAnswer,
  type FaultTreeQuery,
  type FaultTreeResult,
  type FunctionKeys,
} from "./query.ts";
export { REDUCTIONS, type Reduction } from "./reductions.ts";
export { type Comparison, parseRequirement, type Requirement, verdictOn } from "./requirement.ts";
export { resultText, soleValue, spanOf } from "./result-text.ts";
