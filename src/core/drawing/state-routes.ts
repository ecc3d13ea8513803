import type { Point } from "../text/layout-comment.ts";
import type { GraphLayout } from "./graph-layout.ts";
import { type Box, centreOf, grow } from "./shapes.ts";
import { type LoopSide, pointsOf, type Route, routeBent, routeLoop, routeThrough } from "./state-edges.ts";
import { around, blockSize, edgeLines, LINE_HEIGHT, type StateEdge } from "./state-graph.ts";

/** An edge's way between two boxes, which move while they are dragged. */
export type Router = (source: Box, target: Box) => Route;

const CELL = 128;
const LANE = 30;
const BENDS = [0, 1, -1, 2, -2, 3, -3, 4.5, -4.5];
const LABEL_SHARES = [0.5, 0.38, 0.62, 0.27, 0.73];
const LOOP_SIDES: readonly LoopSide[] = ["over", "under", "right", "left"];
const LOOP_RISES = [0, 26, 52, 84, 120];
/** Above this many edges the picture is a thicket anyway, and each takes the first way that is its own. */
const MAX_SEARCHED_EDGES = 150;
/** What a label's square pixel on a node or another label costs, against a pixel of line through a label. */
const COVERED = 4;
const THROUGH_NODE = 60;
const THROUGH_LABEL = 12;

/** Boxes in a grid of cells, so that a query meets only those nearby. */
class Occupancy {
  private readonly cells = new Map<number, Box[]>();

  add(box: Box): void {
    for (const key of keysOf(box)) this.cells.set(key, [...(this.cells.get(key) ?? []), box]);
  }

  /** The area that the box has in common with those added. */
  overlap(box: Box): number {
    let area = 0;
    for (const other of new Set(keysOf(box).flatMap((key) => this.cells.get(key) ?? []))) {
      const width = Math.min(box.x + box.width, other.x + other.width) - Math.max(box.x, other.x);
      const height = Math.min(box.y + box.height, other.y + other.height) - Math.max(box.y, other.y);
      if (width > 0 && height > 0) area += width * height;
    }
    return area;
  }

  /** How many of the points lie in a box other than those ignored. */
  hits(points: readonly Point[], ...ignored: Box[]): number {
    const holds = (box: Box, { x, y }: Point): boolean =>
      box.x < x && x < box.x + box.width && box.y < y && y < box.y + box.height && !ignored.includes(box);
    return points.filter((point) =>
      this.cells.get(keyOf(Math.floor(point.x / CELL), Math.floor(point.y / CELL)))?.some((box) => holds(box, point)),
    ).length;
  }
}

function keyOf(column: number, row: number): number {
  return column * 65_536 + row;
}

function keysOf({ x, y, width, height }: Box): number[] {
  const [left, top] = [Math.floor(x / CELL), Math.floor(y / CELL)];
  const keys: number[] = [];
  for (let column = 0; column <= width / CELL + 1; column++)
    for (let row = 0; row <= height / CELL + 1; row++) keys.push(keyOf(left + column, top + row));
  return keys;
}

interface Way {
  readonly router: Router;
  /** No two edges between the same nodes share one. */
  readonly lane: string;
  /** Rises with the distance from the plainest way. */
  readonly detour: number;
}

/** An edge that has others beside it starts with a bend, to the left of its travel. */
function* waysOf(edge: StateEdge, hasTwins: boolean): Generator<Way> {
  if (edge.source === edge.target) {
    for (const rise of LOOP_RISES)
      for (const [rank, side] of LOOP_SIDES.entries())
        yield { router: (box) => routeLoop(box, side, rise, edge), lane: side + rise, detour: rank + rise / 6 };
    return;
  }
  const forth = edge.source < edge.target ? 1 : -1;
  for (const [rank, bend] of (hasTwins ? [1, -1, 0, ...BENDS.slice(3)] : BENDS).entries())
    for (const share of LABEL_SHARES)
      for (const side of [0, 1, -1])
        yield {
          router: (source, target) => routeBent(source, target, bend * LANE, share, bend < 0 ? -side : side, edge),
          lane: String(forth * bend),
          detour: 10 * rank + 20 * Math.abs(share - 0.5) + Math.abs(side) + (side < 0 ? 1 : 0),
        };
}

/** A result may come to stand under a label at any time, and must not make it move. */
function roomFor({ lines = [], result, dashed }: StateEdge, { label }: Route): Box {
  const { width, height } = blockSize(lines);
  const spare = dashed || result !== undefined ? LINE_HEIGHT : 0;
  return grow(around(label, { width: Math.max(width, spare * 4), height: height + spare }), lines.length > 0 ? 3 : 0);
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
  const [nodes, labels, lines] = [new Occupancy(), new Occupancy(), new Occupancy()];
  for (const box of boxes.values()) nodes.add(box);
  for (const box of obstacles) labels.add(box);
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
    const costOf = (route: Route): number => {
      const [room, points] = [roomFor(edge, route), pointsOf(route)];
      const covered = edgeLines(edge).length > 0 ? COVERED * (nodes.overlap(room) + labels.overlap(room)) : 0;
      const crossings = THROUGH_NODE * nodes.hits(points, source, target) + THROUGH_LABEL * labels.hits(points);
      return covered + crossings + THROUGH_LABEL * lines.overlap(room);
    };
    const ways = [...waysOf(edge, (counts.get(pair) ?? 0) > 1)];
    let [best, least] = [ways[0], Infinity];
    for (const way of ways) {
      if (way.detour >= least || lanes.has(pair + way.lane)) continue;
      const cost = way.detour + (isSearched && !planned(edge) ? costOf(way.router(source, target)) : 0);
      if (cost < least) [best, least] = [way, cost];
    }
    const via = layout?.waypoints.get(edge.id);
    const isUnmoved = (now: Box, then: Box): boolean => Math.hypot(now.x - then.x, now.y - then.y) < 1;
    const router: Router = (from, to) =>
      via && isUnmoved(from, source) && isUnmoved(to, target) ? routeThrough(from, to, via) : best.router(from, to);
    routers.set(edge, router);
    lanes.add(pair + best.lane);
    if (!isSearched) continue;
    const route = router(source, target);
    labels.add(roomFor(edge, route));
    for (const point of pointsOf(route)) lines.add({ ...point, width: 1, height: 1 });
  }
  return routers;
}
