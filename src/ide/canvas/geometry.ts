import type { DiagramNode } from "../../core/drawing/diagram.ts";
import { type Box, centreOf, grow, overlaps } from "../../core/drawing/shapes.ts";
import type { Point } from "../../core/text/layout-comment.ts";
import type { Direction } from "./canvas-props.ts";

export const STEPS: Readonly<Record<Direction, Point>> = {
  left: { x: -1, y: 0 },
  right: { x: 1, y: 0 },
  up: { x: 0, y: -1 },
  down: { x: 0, y: 1 },
};

export function nodeAt(nodes: readonly DiagramNode[], point: Point): DiagramNode | undefined {
  return nodes.findLast((node) => overlaps(grow(node, 4), { ...point, width: 0, height: 0 }));
}

/** The nearest node in a direction, where straight ahead counts as nearer than aslant. */
export function nearestTowards(nodes: readonly DiagramNode[], from: Box, direction: Direction): string | undefined {
  const [origin, step] = [centreOf(from), STEPS[direction]];
  let best: { id?: string; cost: number } = { cost: Infinity };
  for (const node of nodes) {
    const { x, y } = centreOf(node);
    const ahead = (x - origin.x) * step.x + (y - origin.y) * step.y;
    const cost = ahead + 2 * Math.abs((x - origin.x) * step.y + (y - origin.y) * step.x);
    if (ahead > 1 && cost < best.cost) best = { id: node.id, cost };
  }
  return best.id;
}

/** A spot at or to the right of `wanted` with room for a new node. */
export function freeSpot(nodes: readonly DiagramNode[], wanted: Point): Point {
  const row = nodes.filter((node) => node.y < wanted.y + 50 && node.y + node.height > wanted.y - 50);
  let { x } = wanted;
  for (const node of row.toSorted((a, b) => a.x - b.x)) {
    if (node.x < x + 110 && node.x + node.width > x - 110) x = node.x + node.width + 110;
  }
  return { x: Math.round(x), y: Math.round(wanted.y) };
}

/** All the boxes as one path, which a browser draws far faster than a shape for each. */
export function boxesPath(boxes: readonly Box[]): string {
  return boxes.map(({ x, y, width, height }) => `M${x} ${y}h${width}v${height}h${-width}z`).join("");
}
