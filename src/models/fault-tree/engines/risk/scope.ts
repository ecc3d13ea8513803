import { NO_RISK, NO_TOP } from "../../model/risk.ts";
import type { FaultTree } from "../../model/tree.ts";
import { MEASURE_TABLE, type Measure } from "../../query/measures.ts";
import { measuresOf } from "../../query/plan.ts";
import type { FaultTreeQuery } from "../../query/query.ts";

/** Whether a query needs more than the engines for one tree. */
export function isRiskQuery(tree: FaultTree, query: FaultTreeQuery): boolean {
  const { risk = NO_RISK, elements, top } = tree;
  if ((query.uncertainty ?? query.sequence ?? query.initiator) !== undefined) return true;
  if (risk.substitutions.length > 0 || (risk.alignments.length > 0 && query.phases !== false)) return true;
  return (tree.risk !== undefined && elements[top].name === NO_TOP) || measuresOf(tree, query).some(isAboutSequences);
}

export function isAboutSequences(measure: Measure): boolean {
  return MEASURE_TABLE[measure].isAboutSequences === true;
}
