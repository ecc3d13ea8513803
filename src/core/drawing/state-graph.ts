import type { Point } from "../text/layout-comment.ts";
import type { GraphOutline, Size } from "./graph-layout.ts";
import type { Paint } from "./palette.ts";
import { type Box, fitText, LABEL_SIZE, textWidth } from "./shapes.ts";

export interface StateNode {
  readonly id: string;
  readonly name: string;
  /** Small lines under the name. */
  readonly lines?: readonly string[];
  /** A computed line under those. Its room is the same for any usual number, so the nodes stay where they are. */
  readonly result?: string;
  /** Added to the name and the lines for a hover and a screen reader. */
  readonly hint?: string;
  /** An arrow from nowhere; a string is its label. */
  readonly initial?: boolean | string;
  /** A double border. */
  readonly accepting?: boolean;
  readonly dashed?: boolean;
  /** A thick border in this colour. Say the same in a badge, for those who cannot see it. */
  readonly paint?: Paint;
  readonly fill?: Paint;
  /** From 0 to 1. */
  readonly heat?: number;
  /** A tag on the top right corner. */
  readonly badge?: { readonly text: string; readonly paint?: Paint; readonly isResult?: boolean };
  readonly faded?: boolean;
  /** The centre, where the user has chosen it. */
  readonly position?: Point;
}

export interface StateEdge {
  readonly id: string;
  readonly source: string;
  readonly target: string;
  readonly lines?: readonly string[];
  /** A computed line under the others. */
  readonly result?: string;
  readonly hint?: string;
  readonly dashed?: boolean;
  readonly bold?: boolean;
  readonly paint?: Paint;
  readonly faded?: boolean;
}

/** Any automaton or state space. A node with an empty name and no lines is a small dot, as for a branching point. */
export interface StateGraph {
  readonly nodes: readonly StateNode[];
  readonly edges: readonly StateEdge[];
  /** Titled frames around sets of nodes. */
  readonly groups?: readonly { readonly title: string; readonly nodes: readonly string[]; readonly paint?: Paint }[];
  /** Left out, it is the one that suits the room. */
  /** The groups are models of their own, which hold all the nodes, and stand one under another. */
  readonly isStacked?: boolean;
  readonly direction?: "right" | "down";
}

export const NAME_SIZE = 13;
export const LINE_SIZE = LABEL_SIZE;
export const LINE_HEIGHT = 14;
export const LOOP_HEIGHT = 34;
const MAX_TEXT_WIDTH = 230;
const DOT = 12;

export function around({ x, y }: Point, { width, height }: Size): Box {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

export function shorten(text: string, size = LINE_SIZE): string {
  return fitText(text, MAX_TEXT_WIDTH, size);
}

export function blockSize(lines: readonly string[]): Size {
  const width = Math.max(0, ...lines.map((line) => textWidth(shorten(line), LINE_SIZE)));
  return { width: Math.ceil(width), height: lines.length * LINE_HEIGHT };
}

export function nodeSize({ name, lines = [], result }: StateNode): Size {
  if (name === "" && lines.length === 0) return { width: DOT, height: DOT };
  const block = blockSize(result === undefined ? lines : [...lines, result.length > 10 ? result : "0.000e-00"]);
  const width = Math.max(textWidth(shorten(name, NAME_SIZE), NAME_SIZE), block.width);
  return { width: Math.max(44, 2 * Math.ceil(width / 2) + 28), height: Math.max(44, block.height + (name ? 34 : 18)) };
}

export function edgeLines({ lines = [], result }: StateEdge): readonly string[] {
  return result === undefined ? lines : [...lines, result];
}

/** The room that each node needs with its loops, and each label. Results come to stand under those of dashed edges. */
export function outlineOf({ nodes, edges, direction, groups, isStacked }: StateGraph, room?: Size): GraphOutline {
  const loops = new Map<string, Size>();
  for (const edge of edges.filter(({ source, target }) => source === target)) {
    const [label, before] = [blockSize(edge.lines ?? []), loops.get(edge.source) ?? { width: 0, height: LOOP_HEIGHT }];
    loops.set(edge.source, { width: Math.max(before.width, label.width), height: before.height + label.height });
  }
  return {
    direction,
    room,
    stack: isStacked ? groups?.map((group) => group.nodes) : undefined,
    // A layout starts from its first node.
    nodes: nodes
      .toSorted((a, b) => Number(!a.initial) - Number(!b.initial))
      .map((node) => {
        const [{ width, height }, loop] = [nodeSize(node), loops.get(node.id)];
        return {
          id: node.id,
          body: { width, height },
          width: Math.max(width, loop?.width ?? 0),
          height: height + 1.5 * (loop?.height ?? 0),
        };
      }),
    edges: edges.map(({ id, source, target, lines = [], dashed }) => {
      const { width, height } = blockSize(lines);
      // Rounded up, so that typing in a label seldom moves the nodes.
      return {
        id,
        source,
        target,
        width: 24 * Math.ceil(width / 24),
        height: height && height + (dashed ? LINE_HEIGHT : 4),
      };
    }),
  };
}
