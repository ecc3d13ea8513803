import type { Point } from "../text/layout-comment.ts";
import type { GraphLayout, Size } from "./graph-layout.ts";
import { type Box, centreOf } from "./shapes.ts";
import { type LoopSide, pointsOf, type Route, routeBent, routeLoop, routeThrough } from "./state-edges.ts";
import { around, blockSize, LINE_HEIGHT, type StateEdge } from "./state-graph.ts";

/** An edge's way between two boxes, which move while they are dragged. */
export type Router = (source: Box, target: Box) => Route;

const LANE = 30;
const BENDS = [0, 1, -1, 2, -2, 3, -3, 4.5, -4.5];
const LABEL_SHARES = [0.5, 0.38, 0.62, 0.27, 0.73];
const LOOP_SIDES: readonly LoopSide[] = ["over", "under", "right", "left"];
const LOOP_RISES = [0, 26, 52, 84, 120];
/** Above this many edges the picture is a thicket anyway, and each takes the first way that is its own. */
const MAX_SEARCHED_EDGES = 120;
/** What a label's square pixel on a node or another label costs, against a pixel of line through a label. */
const COVERED = 4;
const THROUGH_NODE = 60;
const THROUGH_LABEL = 12;

/** The area that a box has in common with others. */
function overlap(box: Box, others: readonly Box[]): number {
  let area = 0;
  for (const other of others) {
    const width = Math.min(box.x + box.width, other.x + other.width) - Math.max(box.x, other.x);
    const height = Math.min(box.y + box.height, other.y + other.height) - Math.max(box.y, other.y);
    if (width > 0 && height > 0) area += width * height;
  }
  return area;
}

/** How often one of the points lies in one of the boxes. */
function hits(points: readonly Point[], boxes: readonly Box[]): number {
  let count = 0;
  for (const { x, y, width, height } of boxes)
    for (const point of points) if (x < point.x && point.x < x + width && y < point.y && point.y < y + height) count++;
  return count;
}

interface Way {
  readonly route: (source: Box, target: Box, label: Size) => Route;
  /** No two edges between the same nodes share one. */
  readonly lane: string;
  /** Rises with the distance from the plainest way. */
  readonly detour: number;
}

const LOOPS = LOOP_RISES.flatMap((rise) =>
  LOOP_SIDES.map(
    (side, rank): Way => ({
      route: (box, _, label) => routeLoop(box, side, rise, label),
      lane: side + rise,
      detour: rank + rise / 6,
    }),
  ),
);

/** `forth` is 1 or -1 by the direction of travel, as an edge's left is the right of one that comes back. */
function curves(bends: readonly number[], forth: number): Way[] {
  return bends.flatMap((bend, rank) =>
    LABEL_SHARES.flatMap((share) =>
      [0, 1, -1].map(
        (side, aside): Way => ({
          route: (source, target, label) =>
            routeBent(source, target, bend * LANE, share, bend < 0 ? -side : side, label),
          lane: String(forth * bend),
          detour: 10 * rank + 20 * Math.abs(share - 0.5) + aside,
        }),
      ),
    ),
  );
}

/** An edge that has others beside it starts with a bend, to the left of its travel. */
const CURVES = [BENDS, [1, -1, 0, ...BENDS.slice(3)]].map((bends) => [curves(bends, -1), curves(bends, 1)]);

function waysOf({ source, target }: StateEdge, hasTwins: boolean): readonly Way[] {
  return source === target ? LOOPS : CURVES[Number(hasTwins)][Number(source < target)];
}

/** A result may come to stand under the label of a dashed edge at any time, and must not make it move. */
function roomFor({ lines = [], dashed }: StateEdge): Size {
  const { width, height } = blockSize(lines);
  return lines.length === 0 ? { width, height } : { width: width + 4, height: height + 2 + (dashed ? LINE_HEIGHT : 0) };
}

/**
 * Gives each edge, in turn, the plainest way on which its label meets no node and no earlier label, and its line
 * crosses none. `obstacles` are what else is drawn. Edges keep the layout's way, if there is one, while their ends do.
 */
export function chooseRouters(
  edges: readonly StateEdge[],
  boxes: ReadonlyMap<string, Box>,
  obstacles: readonly Box[],
  layout?: GraphLayout,
): Map<StateEdge, Router> {
  const [nodes, labels, lines] = [[...boxes.values()], [...obstacles], [] as Point[]];
  const pairOf = ({ source, target }: StateEdge): string => JSON.stringify([source, target].sort());
  const counts = new Map<string, number>();
  for (const edge of edges) counts.set(pairOf(edge), (counts.get(pairOf(edge)) ?? 0) + 1);
  const isSearched = edges.length <= MAX_SEARCHED_EDGES;
  const [routers, lanes] = [new Map<StateEdge, Router>(), new Set<string>()];
  const planned = (edge: StateEdge): boolean => layout?.waypoints.has(edge.id) ?? false;
  // Short edges have the fewest places for a label, so they choose first. Loops have the most.
  const lengthOf = ({ source, target }: StateEdge): number => {
    const [a, b] = [centreOf(boxes.get(source) as Box), centreOf(boxes.get(target) as Box)];
    return source === target ? Number.MAX_VALUE : Math.hypot(a.x - b.x, a.y - b.y);
  };
  for (const edge of edges.toSorted((a, b) => Number(planned(b)) - Number(planned(a)) || lengthOf(a) - lengthOf(b))) {
    const [source, target, pair] = [boxes.get(edge.source) as Box, boxes.get(edge.target) as Box, pairOf(edge)];
    const bystanders = isSearched ? nodes.filter((node) => node !== source && node !== target) : [];
    const room = roomFor(edge);
    const costOf = (route: Route, limit: number): number => {
      const box = around(route.label, room);
      const covered = COVERED * (overlap(box, nodes) + overlap(box, labels));
      if (covered >= limit) return covered;
      const points = pointsOf(route);
      return (
        covered + THROUGH_NODE * hits(points, bystanders) + THROUGH_LABEL * (hits(points, labels) + hits(lines, [box]))
      );
    };
    const ways = waysOf(edge, (counts.get(pair) ?? 0) > 1);
    let [best, least] = [ways[0], Infinity];
    for (const way of ways) {
      if (way.detour >= least || lanes.has(pair + way.lane)) continue;
      const cost = way.detour + (isSearched && !planned(edge) ? costOf(way.route(source, target, room), least) : 0);
      if (cost < least) [best, least] = [way, cost];
    }
    const via = layout?.waypoints.get(edge.id);
    const isUnmoved = (now: Box, then: Box): boolean => Math.hypot(now.x - then.x, now.y - then.y) < 1;
    const router: Router = (from, to) =>
      via && isUnmoved(from, source) && isUnmoved(to, target)
        ? routeThrough(from, to, via)
        : best.route(from, to, room);
    routers.set(edge, router);
    lanes.add(pair + best.lane);
    if (!isSearched) continue;
    const route = router(source, target);
    labels.push(around(route.label, room));
    lines.push(...pointsOf(route));
  }
  return routers;
}
