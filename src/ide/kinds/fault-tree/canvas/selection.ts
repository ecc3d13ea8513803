import { slotOfId, type TreeLayout } from "../../../../models/fault-tree/drawing/index.ts";
import type { Direction } from "../../../canvas/canvas-props.ts";

/** The element that a node or an edge stands for. */
export function elementOfId(id: string): string {
  return slotOfId(id)?.input ?? id;
}

/** The edge that leads down to a node, or the edge itself. */
export function edgeAbove({ edges }: TreeLayout, id: string): TreeLayout["edges"][number] | undefined {
  return edges.find((edge) => edge.id === id || (edge.target === id && edge.lane === 0));
}

/** Up is the gate, down the first input, and sideways the next input of the same gate. */
export function treeNeighbour(layout: TreeLayout, id: string, direction: Direction): string | undefined {
  if (direction === "down") return layout.edges.find((edge) => edge.gate === id)?.target;
  const above = edgeAbove(layout, id);
  if (direction === "up" || !above) return direction === "up" ? above?.gate : undefined;
  const siblings = layout.edges.filter((edge) => edge.gate === above.gate && edge.lane === 0);
  return siblings[siblings.indexOf(above) + (direction === "left" ? -1 : 1)]?.target;
}
