import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import type { Point } from "../text/layout-comment.ts";
import { type Link, placeInGrid } from "./grid-layout.ts";

export interface Size {
  readonly width: number;
  readonly height: number;
}

interface Sized extends Size {
  readonly id: string;
}

/** A pane of a small screen, and about the shape of a figure in a report. */
export const USUAL_ROOM: Size = { width: 640, height: 392 };

/** All that a layout depends on. An edge's size is that of its label. */
export interface GraphOutline {
  /** Left out, it is the one in which the graph fills `room` best. */
  readonly direction?: "right" | "down";
  readonly room?: Size;
  /** Sets of nodes with no edges between them, to be laid out one under another in this order. */
  readonly stack?: readonly (readonly string[])[];
  /** A node's size includes its loops, and `body` does not. */
  readonly nodes: readonly (Sized & { readonly body?: Size })[];
  readonly edges: readonly (Sized & { readonly source: string; readonly target: string })[];
}

export interface GraphLayout {
  readonly centres: ReadonlyMap<string, Point>;
  /** For each edge, the point that it bends through and where its label has room. */
  readonly waypoints: ReadonlyMap<string, Point>;
}

// Beyond this many nodes and edges the layered layout takes many seconds.
const MAX_LAYERED_SIZE = 900;
// Up to this many, both directions are tried.
const MAX_TURNED_SIZE = 150;
// Up to this many nodes, and twice as many edges, a graph that is too long either way is folded into a grid.
const MAX_FOLDED_NODES = 8;
const GAP = 30;
// Room for two frames and a title.
const STACK_GAP = 58;
/** Below this zoom, labels cannot be read. */
export const LEAST_ZOOM = 0.92;

/** The zoom at which something of this size fills the room. */
export function zoomFor({ width, height }: Size, room: Size): number {
  return Math.min(room.width / width, room.height / height);
}

export function layOutGraph(outline: GraphOutline): GraphLayout {
  const { direction, room = USUAL_ROOM, nodes, edges } = outline;
  if (outline.stack) return layOutStack(outline, outline.stack);
  const size = nodes.length + edges.length;
  if (size > MAX_LAYERED_SIZE) return layOutByDistance(outline);
  const [upright, extent] = layOutInLayers(outline);
  if (direction || size > MAX_TURNED_SIZE || !(zoomFor(extent, room) < 1)) return upright;
  // Left to right reads best, so a turn has to gain something.
  const turned = layOutInLayers({ ...outline, direction: "down" });
  const layered = zoomFor(turned[1], room) > 1.1 * zoomFor(extent, room) ? turned : ([upright, extent] as const);
  const zoom = zoomFor(layered[1], room);
  const links = edges.filter(({ source, target }) => source !== target);
  if (zoom >= LEAST_ZOOM || nodes.length < 4 || nodes.length > MAX_FOLDED_NODES || links.length > 2 * nodes.length)
    return layered[0];
  const [folded] = [2, 3, 4]
    .map((columns) => layOutInGrid(outline, columns))
    .sort((a, b) => zoomFor(b[1], room) - zoomFor(a[1], room));
  return zoomFor(folded[1], room) > Math.min(LEAST_ZOOM, 1.1 * zoom) ? folded[0] : layered[0];
}

/** Columns and rows are as far apart as the labels between them need. The edges find their ways later. */
function layOutInGrid({ nodes, edges }: GraphOutline, columns: number): [GraphLayout, Size] {
  const ends = edges
    .map((edge) => ({
      edge,
      link: [edge.source, edge.target].map((id) => nodes.findIndex((node) => node.id === id)).sort(),
    }))
    .filter(({ link }) => link[0] >= 0 && link[0] !== link[1]);
  const links = [...new Map(ends.map(({ link: [a, b] }): [string, Link] => [`${a} ${b}`, [a, b]])).values()];
  const cells = placeInGrid(nodes.length, links, columns, Math.ceil(nodes.length / columns));
  const middles = (axis: "x" | "y", side: "width" | "height"): [number[], number] => {
    const found: number[] = [];
    let end = 0;
    for (let line = 0; line <= Math.max(...cells.map((cell) => cell[axis])); line++) {
      const between = ends.filter(({ link: [a, b] }) => cells[a][axis] < line !== cells[b][axis] < line);
      const gap = line === 0 ? 0 : 1.6 * GAP + Math.max(0, ...between.map(({ edge }) => edge[side]));
      const size = Math.max(
        0,
        ...nodes.filter((_, i) => cells[i][axis] === line).map((node) => (node.body ?? node)[side]),
      );
      found.push(end + gap + size / 2);
      end += gap + size;
    }
    return [found, end];
  };
  const [[xs, width], [ys, height]] = [middles("x", "width"), middles("y", "height")];
  const centres = new Map(nodes.map(({ id }, i) => [id, { x: xs[cells[i].x], y: ys[cells[i].y] }]));
  // Loops go to the outside.
  const loops = Math.max(...nodes.map((node) => node.height - (node.body ?? node).height)) / 2;
  return [
    { centres, waypoints: new Map() },
    { width, height: height + loops },
  ];
}

function layOutStack({ nodes, edges }: GraphOutline, stack: readonly (readonly string[])[]): GraphLayout {
  const [centres, waypoints] = [new Map<string, Point>(), new Map<string, Point>()];
  let top = 0;
  for (const ids of stack) {
    const [part, { height }] = layOutInLayers({ nodes: nodes.filter(({ id }) => ids.includes(id)), edges });
    for (const [id, { x, y }] of part.centres) centres.set(id, { x, y: y + top });
    for (const [id, { x, y }] of part.waypoints) waypoints.set(id, { x, y: y + top });
    top += height + STACK_GAP;
  }
  return { centres, waypoints };
}

function layOutInLayers({ direction = "right", nodes, edges }: GraphOutline): [GraphLayout, Size] {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ rankdir: direction === "right" ? "LR" : "TB", nodesep: GAP, ranksep: 44, edgesep: 16 });
  // By index, because dagre keeps ids as keys of plain objects, where `__proto__` would do harm.
  const keys = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  for (const [index, { width, height }] of nodes.entries()) graph.setNode(`n${index}`, { width, height });
  const labels = new Map<string, EdgeLabel>();
  for (const [index, { id, source, target, width, height }] of edges.entries()) {
    const [from, to] = [keys.get(source), keys.get(target)];
    if (!from || !to || from === to) continue;
    const label: EdgeLabel = { width: Math.max(1, width), height: Math.max(1, height), labelpos: "c" };
    labels.set(id, label);
    graph.setEdge(from, to, label, `e${index}`);
  }
  if (nodes.length > 0) layout(graph);
  const point = ({ x = 0, y = 0 }: { x?: number; y?: number }): Point => ({ x, y });
  const centres = new Map(nodes.map(({ id }, index) => [id, point(graph.node(`n${index}`))]));
  const waypoints = new Map([...labels].map(([id, label]) => [id, point(label)]));
  const { width = 0, height = 0 } = graph.graph();
  return [
    { centres, waypoints },
    { width, height },
  ];
}

/** Linear time: each node goes in the layer of its distance from the first. */
function layOutByDistance({ direction = "right", nodes, edges }: GraphOutline): GraphLayout {
  const successors = new Map<string, string[]>(nodes.map(({ id }) => [id, []]));
  for (const { source, target } of edges) successors.get(source)?.push(target);
  const cell = { x: 0, y: 0 };
  for (const { width, height } of nodes) [cell.x, cell.y] = [Math.max(cell.x, width), Math.max(cell.y, height)];
  const centres = new Map<string, Point>();
  let depth = 0;
  for (const { id: root } of nodes) {
    for (let layer = centres.has(root) ? [] : [root]; layer.length > 0; depth++) {
      for (const [index, id] of layer.entries()) {
        const across = index - (layer.length - 1) / 2;
        const [column, row] = direction === "right" ? [depth * 2, across] : [across, depth * 2];
        centres.set(id, { x: column * (cell.x + GAP), y: row * (cell.y + GAP) });
      }
      layer = [...new Set(layer.flatMap((id) => successors.get(id) ?? []))].filter((id) => !centres.has(id));
    }
  }
  return { centres, waypoints: new Map() };
}
