import type { Point } from "../text/layout-comment.ts";
import { type Box, boundsOf, centreOf, grow, type Picture, type Shape } from "./shapes.ts";

export interface DiagramNode extends Box {
  /** Unique among the nodes and edges of its diagram. */
  readonly id: string;
  /** The short name, which search finds and renaming edits. */
  readonly name: string;
  /** What a screen reader says, and a hover shows. */
  readonly description: string;
  /** In the node's own coordinates. Called only for nodes in view. */
  readonly draw: () => Shape[];
  /** Its description for people, if it can have one: edited over `box`, of which it fills the top `height`. */
  readonly prose?: { readonly text: string; readonly box: Box; readonly height: number };
  /** From 0 to 1: the shade that stands for the node when it is too small to draw. */
  readonly heat?: number;
  /** Where, in the node's own coordinates, a new edge is dragged from. Absent if none can start here. */
  readonly port?: Point;
}

export interface DiagramEdge {
  readonly id: string;
  readonly source: string;
  readonly target: string;
  readonly description: string;
  /** The first shape is the line itself, a path. The boxes are passed in because nodes move while dragged. */
  readonly draw: (source: Box, target: Box) => Shape[];
}

export interface Diagram {
  readonly nodes: readonly DiagramNode[];
  readonly edges: readonly DiagramEdge[];
  /** Drawn behind all else: frames around groups, and their titles. */
  readonly backdrop?: readonly Shape[];
  /** Room taken by what lies outside the nodes, such as loops and labels. */
  readonly extent?: readonly Box[];
}

export function diagramBounds({ nodes, extent = [] }: Diagram): Box {
  return boundsOf([...nodes, ...extent]);
}

export function centresOf({ nodes }: Diagram): Map<string, Point> {
  return new Map(nodes.map((node) => [node.id, centreOf(node)]));
}

export function diagramPicture(diagram: Diagram): Picture {
  const boxes = new Map(diagram.nodes.map((node) => [node.id, node]));
  const edges = diagram.edges.flatMap((edge) => {
    const [source, target] = [boxes.get(edge.source), boxes.get(edge.target)];
    return source && target ? edge.draw(source, target) : [];
  });
  const nodes = diagram.nodes.map(({ x, y, draw }): Shape => ({ kind: "group", x, y, shapes: draw() }));
  return { frame: grow(diagramBounds(diagram), 24), shapes: [...(diagram.backdrop ?? []), ...edges, ...nodes] };
}
