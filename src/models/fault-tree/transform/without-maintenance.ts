import { isMaintenanceLink } from "../model/traits.ts";
import type { FaultTree } from "../model/tree.ts";

/** The same tree, in which nothing is ever worked on and no load is shared. Indices change. */
export function withoutMaintenance<V>(tree: FaultTree<V>): FaultTree<V> {
  let kept = 0;
  const placeOf = tree.elements.map((element) => (isMaintenanceLink(element) ? -1 : kept++));
  const elements = tree.elements
    .filter((_, index) => placeOf[index] >= 0)
    .map((one) =>
      one.role === "event"
        ? { ...one, repair: undefined }
        : { ...one, inputs: one.inputs.map((input) => placeOf[input]) },
    );
  return { ...tree, top: placeOf[tree.top], elements };
}
