import { hasNegation } from "../goal.ts";
import type { FaultTree } from "../model.ts";
import { isCoherentTree, isStaticTree } from "../traits.ts";
import type { Observation } from "./observation.ts";

export function hasRepair({ elements }: FaultTree<unknown>): boolean {
  return elements.some((element) => element.role === "event" && element.repair !== undefined);
}

/** Whether the observation can tell apart the signals of one instant. */
export function seesOrder({ goal, condition, stops }: Observation): boolean {
  return stops && (condition !== undefined || hasNegation(goal));
}

/**
 * In a static tree the semantics differ only within an instant: under coral, `A & !Top` can hold for one step. With
 * repair, `not` or `xor`, gates follow their inputs at once under both.
 */
export function agreesWithStorm(tree: FaultTree<unknown>, observation: Observation): boolean {
  return isStaticTree(tree) && (!seesOrder(observation) || hasRepair(tree) || !isCoherentTree(tree));
}
