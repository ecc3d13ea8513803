import { slotOfId, type TreeLayout, type TreePicture } from "../../../../models/fault-tree/drawing/index.ts";
import { findElement, inputsOf } from "../../../../models/fault-tree/editing/index.ts";
import type { Direction } from "../../../canvas/canvas-props.ts";

/** The element that a node or an edge stands for. */
export function elementOfId(id: string): string {
  return slotOfId(id)?.input ?? id;
}

/** Up is the gate, down the first input, and sideways the next input. A shared node stays with the gate `cameBy`. */
export function treeNeighbour(
  { edges }: TreeLayout,
  id: string,
  direction: Direction,
  cameBy?: string,
): string | undefined {
  if (direction === "down") return edges.find((edge) => edge.gate === id)?.target;
  const leading = edges.filter((edge) => edge.target === id);
  const above = leading.find(({ gate }) => gate === cameBy) ?? leading.find(({ lane }) => lane === 0);
  if (direction === "up" || !above) return direction === "up" ? above?.gate : undefined;
  const siblings = edges.filter((edge) => edge.gate === above.gate);
  return siblings[siblings.indexOf(above) + (direction === "left" ? -1 : 1)]?.target;
}

/** At the edge of a page, up and down lead on to the gate or the input that is drawn on another. */
export function pageNeighbour({ draft, pages }: TreePicture, id: string, direction: Direction): string | undefined {
  if (!pages) return undefined;
  if (direction === "up") return pages.parents.get(id);
  if (direction !== "down") return undefined;
  return slotOfId(id)?.input ?? inputsOf(findElement(draft, id)).find((input) => pages.parents.get(input) === id);
}
