import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import type { Point } from "../text/layout-comment.ts";

export interface Size {
  readonly width: number;
  readonly height: number;
}

interface Sized extends Size {
  readonly id: string;
}

/** A pane of a small screen, and about the shape of a figure in a report. */
export const USUAL_ROOM: Size = { width: 720, height: 440 };

/** All that a layout depends on. An edge's size is that of its label. */
export interface GraphOutline {
  /** Left out, it is the one in which the graph fills `room` best. */
  readonly direction?: "right" | "down";
  readonly room?: Size;
  readonly nodes: readonly Sized[];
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
const GAP = 30;

/** The zoom at which something of this size fills the room. */
export function zoomFor({ width, height }: Size, room: Size): number {
  return Math.min(room.width / width, room.height / height);
}

export function layOutGraph(outline: GraphOutline): GraphLayout {
  const { direction, room = USUAL_ROOM, nodes, edges } = outline;
  const size = nodes.length + edges.length;
  if (size > MAX_LAYERED_SIZE) return layOutByDistance(outline);
  const [upright, extent] = layOutInLayers(outline);
  if (direction || size > MAX_TURNED_SIZE || !(zoomFor(extent, room) < 1)) return upright;
  // Left to right reads best, so a turn has to gain something.
  const [turned, turnedExtent] = layOutInLayers({ ...outline, direction: "down" });
  return zoomFor(turnedExtent, room) > 1.1 * zoomFor(extent, room) ? turned : upright;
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
