import type { Diagram } from "../../../core/drawing/diagram.ts";
import type { TreeDraft } from "../model/tree.ts";
import { treeDiagram } from "./diagram.ts";
import { layOutTree } from "./layout.ts";
import { outlineOf } from "./outline.ts";

/**
 * Only these groups of elements, each tagged with the number of its group, and the links between them. A subtree
 * that lies within one group is folded, so that the picture shows where the groups meet.
 */
export function partDiagram(draft: TreeDraft, groups: readonly (readonly string[])[]): Diagram {
  const tags = new Map<string, string>();
  for (const [index, names] of groups.entries()) {
    for (const name of names) tags.set(name, [...(tags.get(name) ?? ""), index + 1].join("+"));
  }
  const tiesThem = ([first, ...others]: readonly string[]): boolean =>
    tags.has(first) && others.some((name) => tags.has(name));
  const elements = draft.elements
    .filter((one) => (one.role === "link" ? tiesThem(one.inputs) : tags.has(one.name)))
    // The column has no room for descriptions.
    .map((one) => ({ ...one, description: undefined }))
    .map((one) => (one.role === "event" ? one : { ...one, inputs: one.inputs.filter((input) => tags.has(input)) }));
  const { order, inputs } = outlineOf({ elements, parameters: [] });
  const mixed = new Set<string>();
  // Shared inputs may come before their gates in any one order.
  for (let size = -1; size < mixed.size; ) {
    size = mixed.size;
    for (const name of order.toReversed()) {
      if (inputs.get(name)?.some((input) => mixed.has(input) || tags.get(input) !== tags.get(name))) mixed.add(name);
    }
  }
  const folding = { expanded: [...mixed], collapsed: order.filter((name) => !mixed.has(name)) };
  const layout = layOutTree({ elements, parameters: [] }, new Map(), folding);
  return treeDiagram(draft, layout, {
    node: (name) => (tags.has(name) ? { figure: `operand ${tags.get(name)}` } : undefined),
  });
}
