import { hasRepair, isCoherentTree, isStaticTree } from "../../model/traits.ts";
import type { FaultTree } from "../../model/tree.ts";
import { hasNegation } from "../../query/goal.ts";
import type { Observation } from "../observation.ts";

/** Whether the observation can tell apart the signals of one instant. */
export function seesOrder({ goal, condition, stops }: Observation): boolean {
  return stops && (condition !== undefined || hasNegation(goal));
}

/** With repair, `not` or `xor`, gates follow their inputs at once under both semantics, and nothing signals. */
export function hasSignals(tree: FaultTree<unknown>): boolean {
  return !hasRepair(tree) && isCoherentTree(tree);
}

/** In a static tree the semantics differ only within an instant: under coral, `A & !Top` can hold for one step. */
export function agreesWithStorm(tree: FaultTree<unknown>, observation: Observation): boolean {
  return isStaticTree(tree) && !(seesOrder(observation) && hasSignals(tree));
}
