import { type Diagram, diagramBounds } from "../../../core/drawing/diagram.ts";
import type { GraphLayout } from "../../../core/drawing/graph-layout.ts";
import { stateDiagram } from "../../../core/drawing/state-diagram.ts";
import type { StateGraph, StateNode } from "../../../core/drawing/state-graph.ts";
import type { Point } from "../../../core/text/layout-comment.ts";

const ASPECT = 2;
/** How far a branching point lies along the way to its targets, and how far to the side. */
const FORK_SHARE = 0.55;
const FORK_ASIDE = 40;

/** The modules' graphs as one diagram: from left to right with their tops level, in rows about as wide as a screen is. */
export function sideBySide(graphs: readonly StateGraph[], layouts: readonly GraphLayout[]): Diagram {
  const [centres, waypoints] = [new Map<string, Point>(), new Map<string, Point>()];
  const boxes = graphs.map((graph, i) => {
    const nodes = graph.nodes.map((node) => ({ ...node, position: undefined }));
    return diagramBounds(stateDiagram({ ...graph, nodes }, layouts[i]));
  });
  const rowWidth = Math.sqrt(ASPECT * boxes.reduce((area, { width, height }) => area + width * height, 0));
  let [left, top, bottom] = [0, 0, 0];
  for (const [i, box] of boxes.entries()) {
    if (i > 1 && left + box.width / 2 > rowWidth) [left, top] = [0, bottom];
    const moved = ({ x, y }: Point): Point => ({ x: x - box.x + left, y: y - box.y + top });
    for (const [id, point] of layouts[i].centres) centres.set(id, moved(point));
    for (const [id, point] of layouts[i].waypoints) waypoints.set(id, moved(point));
    left += box.width;
    bottom = Math.max(bottom, top + box.height);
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
