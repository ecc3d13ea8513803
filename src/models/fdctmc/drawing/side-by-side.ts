import { type Diagram, diagramBounds } from "../../../core/drawing/diagram.ts";
import {
  type GraphLayout,
  type GraphOutline,
  LEAST_ZOOM,
  type Size,
  USUAL_ROOM,
  zoomFor,
} from "../../../core/drawing/graph-layout.ts";
import { stateDiagram } from "../../../core/drawing/state-diagram.ts";
import { outlineOf, type StateGraph, type StateNode } from "../../../core/drawing/state-graph.ts";
import type { Point } from "../../../core/text/layout-comment.ts";

const MAX_HALF_WIDTH_NODES = 5;
/** A row may be this much wider than the room: most of a neighbour is better than none. */
const OVERHANG = 1.15;
/** How far a branching point lies along the way to its targets, and how far to the side. */
const FORK_SHARE = 0.55;
const FORK_ASIDE = 40;

/** The top left corners of boxes in rows of at most this width, and the size of them all. */
function inRows(boxes: readonly Size[], rowWidth: number): Size & { corners: Point[] } {
  let [left, top, width, height] = [0, 0, 0, 0];
  const corners = boxes.map((box) => {
    if (left > 0 && left + box.width > rowWidth) [left, top] = [0, height];
    left += box.width;
    [width, height] = [Math.max(width, left), Math.max(height, top + box.height)];
    return { x: left - box.width, y: top };
  });
  return { corners, width, height };
}

/** The rows that fill the room best. If even those are too small to read, they are about a room wide, to be scrolled down. */
function bestRows(boxes: readonly Size[], room: Size): Point[] {
  const widths = boxes.map((_, i) => boxes.slice(0, i + 1).reduce((sum, { width }) => sum + width, 0));
  const [best] = widths.map((width) => inRows(boxes, width)).sort((a, b) => zoomFor(b, room) - zoomFor(a, room));
  return (best && zoomFor(best, room) >= LEAST_ZOOM ? best : inRows(boxes, (OVERHANG * room.width) / LEAST_ZOOM))
    .corners;
}

/** Of several automata, the small ones are laid out for half the width, so that two can stand side by side. */
export function outlinesOf(graphs: readonly StateGraph[], room = USUAL_ROOM): GraphOutline[] {
  const half = { ...room, width: room.width / 2 };
  return graphs.map((graph) =>
    outlineOf(graph, graphs.length > 1 && graph.nodes.length <= MAX_HALF_WIDTH_NODES ? half : room),
  );
}

/** The automata's graphs as one diagram, in rows that suit the room. */
export function sideBySide(graphs: readonly StateGraph[], layouts: readonly GraphLayout[], room = USUAL_ROOM): Diagram {
  const [centres, waypoints] = [new Map<string, Point>(), new Map<string, Point>()];
  const boxes = graphs.map((graph, i) => {
    const nodes = graph.nodes.map((node) => ({ ...node, position: undefined }));
    return diagramBounds(stateDiagram({ ...graph, nodes }, layouts[i]));
  });
  for (const [i, corner] of bestRows(boxes, room).entries()) {
    const moved = ({ x, y }: Point): Point => ({ x: x - boxes[i].x + corner.x, y: y - boxes[i].y + corner.y });
    for (const [id, point] of layouts[i].centres) centres.set(id, moved(point));
    for (const [id, point] of layouts[i].waypoints) waypoints.set(id, moved(point));
  }
  const whole = {
    nodes: graphs.flatMap((graph) => graph.nodes.map((node) => withForkPlaced(graph, node))),
    edges: graphs.flatMap((graph) => graph.edges),
    groups: graphs.flatMap((graph) => graph.groups ?? []),
  };
  return stateDiagram(whole, { centres, waypoints });
}

/** Between states that the user has placed, a branching point follows them until it is placed itself. */
function withForkPlaced({ nodes, edges }: StateGraph, node: StateNode): StateNode {
  if (node.name !== "" || node.position) return node;
  const placeOf = (id?: string): Point[] => nodes.flatMap((other) => (other.id === id && other.position) || []);
  const [from] = placeOf(edges.find(({ target }) => target === node.id)?.source);
  const ends = edges.filter(({ source }) => source === node.id).flatMap(({ target }) => placeOf(target));
  if (!from || ends.length === 0) return node;
  const [dx, dy] = (["x", "y"] as const).map(
    (axis) => ends.reduce((sum, end) => sum + end[axis], 0) / ends.length - from[axis],
  );
  const length = Math.hypot(dx, dy);
  const [sideX, sideY] = length < 1 ? [0, 3] : [-dy / length, dx / length];
  return {
    ...node,
    position: { x: from.x + FORK_SHARE * dx + FORK_ASIDE * sideX, y: from.y + FORK_SHARE * dy + FORK_ASIDE * sideY },
  };
}
