import { houseEvent } from "../model/house.ts";
import type { FaultTree, TreeElement } from "../model/tree.ts";
import { parseValue } from "../model/values/index.ts";

/** Assumptions that are tried without changing the document. Names that the tree no longer has are passed over. */
export interface WhatIf {
  /** Events that have failed from the start. */
  readonly failed: readonly string[];
  /** Events that never fail by themselves. */
  readonly perfect: readonly string[];
  /** The element whose failure is measured, in place of the top's. */
  readonly top?: string;
}

export const NO_WHAT_IF: WhatIf = { failed: [], perfect: [] };

/** Each event that is assumed failed or perfect becomes a coin that always falls one way. */
export function assume(tree: FaultTree, { failed, perfect }: WhatIf): FaultTree {
  const chances = new Map([
    ...perfect.map((name) => [name, "0"] as const),
    ...failed.map((name) => [name, "1"] as const),
  ]);
  if (chances.size === 0) return tree;
  const elements = tree.elements.map((element): TreeElement => {
    const chance = chances.get(element.name);
    if (element.role !== "event" || chance === undefined) return element;
    if (element.house) return houseEvent(element, chance === "1");
    const { name, range, description, attributes } = element;
    const lifetime = { kind: "probability", probability: parseValue(chance) } as const;
    return { role: "event", name, range, description, attributes, lifetime };
  });
  return { ...tree, elements };
}
