import type { Point } from "../text/layout-comment.ts";

/** A pair of nodes, by their indices, that at least one edge joins. */
export type Link = readonly [number, number];

const THROUGH_NODE = 20;
const CROSSING = 4;
/** The first node is where a run starts, and is looked for at the top left. */
const FIRST_FROM_CORNER = 0.3;

function turn(a: Point, b: Point, c: Point): number {
  return Math.sign((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x));
}

function untidiness(cells: readonly Point[], count: number, links: readonly Link[]): number {
  let cost = FIRST_FROM_CORNER * (cells[0].x + cells[0].y);
  for (const [i, link] of links.entries()) {
    const [a, b] = [cells[link[0]], cells[link[1]]];
    cost += (a.x - b.x) ** 2 + (a.y - b.y) ** 2;
    for (let node = 0; node < count; node++) {
      const c = cells[node];
      if (turn(a, b, c) === 0 && (c.x - a.x) * (c.x - b.x) + (c.y - a.y) * (c.y - b.y) < 0) cost += THROUGH_NODE;
    }
    for (let other = 0; other < i; other++) {
      const [c, d] = [cells[links[other][0]], cells[links[other][1]]];
      if (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0) cost += CROSSING;
    }
  }
  return cost;
}

/** The column and row of each of a few nodes. Cells are swapped for as long as that shortens or untangles the links. */
export function placeInGrid(count: number, links: readonly Link[], columns: number, rows: number): Point[] {
  let cells = Array.from({ length: columns * rows }, (_, i) => ({ x: i % columns, y: Math.floor(i / columns) }));
  let least = untidiness(cells, count, links);
  for (let before = Infinity; least < before; ) {
    before = least;
    for (let node = 0; node < count; node++)
      for (let other = node + 1; other < cells.length; other++) {
        const swapped = cells.with(node, cells[other]).with(other, cells[node]);
        const cost = untidiness(swapped, count, links);
        if (cost < least) [cells, least] = [swapped, cost];
      }
  }
  return cells.slice(0, count);
}
