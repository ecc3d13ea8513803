import type { Diagram, DiagramEdge, DiagramNode } from "../../../core/drawing/diagram.ts";
import type { Paint } from "../../../core/drawing/palette.ts";
import {
  arrowHead,
  type Box,
  centreOf,
  fitText,
  LABEL_SIZE,
  type Shape,
  textWidth,
} from "../../../core/drawing/shapes.ts";
import { plural } from "../../../core/format.ts";
import { elementRule, elementTitle, KINDS } from "../model/kinds.ts";
import type { DraftElement, TreeDraft } from "../model/tree.ts";
import { captionOf, labelHeight, NAME_LINE, NAME_SIZE, STEM } from "./labels.ts";
import type { PlacedEdge, PlacedNode, TreeLayout } from "./layout.ts";
import { drawSymbol, symbolKindOf } from "./symbols.ts";

/** What an analysis, a trace or a problem shows on one element. */
export interface NodeMark {
  /** Under the name: a probability, or a state such as "failed". */
  readonly figure?: string;
  /** Stands in where the figure is too long for the box. */
  readonly shortFigure?: string;
  readonly isResult?: boolean;
  /** From 0 to 1. */
  readonly heat?: number;
  readonly tone?: "accent" | "danger" | "warning" | "good";
  readonly isDashed?: boolean;
  readonly isFaded?: boolean;
  /** A tag on the corner. */
  readonly badge?: { readonly text: string; readonly paint: Paint };
  /** A sentence more for the hover. */
  readonly note?: string;
}

export interface TreeMarks {
  readonly node?: (name: string) => NodeMark | undefined;
  /** A colour for the edge, which is then bold. */
  readonly edge?: (gate: string, input: string) => Paint | undefined;
}

const LANE_DROPS = [10, 17, 23];
const SHARED_OFFSETS = [0, 16, 24];

function drawTag(text: string, paint: Paint, x: number, y: number): Shape[] {
  const width = Math.max(15, textWidth(text, LABEL_SIZE) + 8);
  return [
    { kind: "rect", x: x - width / 2, y: y - 7.5, width, height: 15, radius: 7.5, fill: paint },
    { kind: "text", x, y, text, size: LABEL_SIZE, bold: true, fill: "surface" },
  ];
}

function symbolWord(element: DraftElement | undefined): string | undefined {
  return element?.role === "gate" && element.kind === "vote"
    ? `${element.threshold}/${element.inputs.length}`
    : undefined;
}

function drawNode(node: PlacedNode, element: DraftElement | undefined, lineCount: number, mark: NodeMark): Shape[] {
  const { width, height, lines, slot, hidden } = node;
  const { tone, figure, heat, badge, isResult } = mark;
  const x = width / 2;
  const box = { kind: "rect", x: 0, y: 0, width, height: labelHeight(lineCount), radius: 5 } as const;
  const fill: Paint = tone ? `${tone}-soft` : "surface";
  const dash = mark.isDashed || slot || !element ? "3 2.5" : undefined;
  const shapes: Shape[] = [{ ...box, fill }];
  if (heat !== undefined && !slot) shapes.push({ ...box, fill: "heat", opacity: 0.75 * heat, isResult: true });
  shapes.push({ ...box, stroke: tone ?? "wire", strokeWidth: tone ? 1.8 : 1, dash });
  const firstLine = box.height / 2 - ((lines.length - (figure ? 0 : 1)) * NAME_LINE) / 2;
  for (const [index, text] of lines.entries()) {
    shapes.push({
      kind: "text",
      x,
      y: firstLine + index * NAME_LINE,
      text,
      size: NAME_SIZE,
      bold: !slot,
      fill: slot ? "muted" : "ink",
    });
  }
  if (figure) {
    const text = textWidth(figure, LABEL_SIZE) <= width - 2 ? figure : (mark.shortFigure ?? figure);
    // A number cannot be cut short as a name can, so in the last resort it shrinks.
    const size = LABEL_SIZE * Math.min(1, (width + 4) / textWidth(text, LABEL_SIZE));
    shapes.push({ kind: "text", x, y: firstLine + lines.length * NAME_LINE + 0.5, text, size, isResult });
  }
  const symbol = drawSymbol(
    slot ? "transfer" : symbolKindOf(element),
    { fill, stroke: tone ?? "ink" },
    slot ? "" : symbolWord(element),
  );
  shapes.push({ kind: "path", d: `M${x} ${box.height}v${STEM}`, stroke: "wire", strokeWidth: 1.3 });
  shapes.push({ kind: "group", x, y: box.height + STEM, shapes: symbol });
  const caption = slot ? undefined : captionOf(element);
  if (caption)
    shapes.push({
      kind: "text",
      x,
      y: height - 4,
      text: fitText(caption, width + 4, LABEL_SIZE),
      size: LABEL_SIZE,
      fill: "muted",
    });
  if (hidden !== undefined) shapes.push(...drawTag(`+${hidden || ""}`, "muted", x, height + 9));
  if (badge)
    shapes.push(
      ...drawTag(badge.text, badge.paint, width - Math.max(3, textWidth(badge.text, LABEL_SIZE) / 2 - 4), -3),
    );
  return mark.isFaded ? [{ kind: "group", x: 0, y: 0, opacity: 0.35, shapes }] : shapes;
}

function describeNode(
  { name, slot, hidden }: PlacedNode,
  element: DraftElement | undefined,
  { note }: NodeMark,
): string {
  if (!element) return `${name} is used, but not defined.`;
  if (slot) return `${name} again: the same ${elementTitle(element)}, drawn in full elsewhere.`;
  const inputs = element.role === "event" ? [] : element.inputs;
  const listed = inputs.length > 6 ? plural(inputs.length, "input") : inputs.join(", ");
  const heading = `${name}, ${elementTitle(element)}${listed && ` of ${listed}`}${hidden === undefined ? "" : ", collapsed"}.`;
  return [heading, elementRule(element), note].filter(Boolean).join("\n");
}

function drawEdge(
  edge: PlacedEdge,
  gate: DraftElement | undefined,
  paint: Paint | undefined,
  from: Box,
  to: Box,
): Shape[] {
  const order = gate && gate.role !== "event" ? KINDS[gate.kind].order : "none";
  const side = edge.lane === 0 ? 0 : Math.sign(centreOf(to).x - centreOf(from).x) || 1;
  const start = { x: centreOf(from).x + side * 6 * edge.lane, y: from.y + from.height - (edge.lane === 0 ? 0 : 3) };
  const end = { x: centreOf(to).x - side * SHARED_OFFSETS[edge.lane], y: to.y };
  const bar = from.y + from.height + LANE_DROPS[edge.lane];
  // An input that the user has put level with its gate, or above, is reached round the side.
  const aside = end.x > start.x ? to.x - 8 : to.x + to.width + 8;
  const route = end.y > bar ? `H${end.x}` : `H${aside}V${end.y - 12}H${end.x}`;
  const stroke = paint ?? "wire";
  const isDependent = order === "first" && edge.index > 0;
  const dash = isDependent || (gate?.role === "link" && order !== "first") ? "5 3" : undefined;
  const shapes: Shape[] = [
    { kind: "path", d: `M${start.x} ${start.y}V${bar}${route}V${end.y}`, stroke, strokeWidth: paint ? 2.6 : 1.3, dash },
  ];
  if (isDependent) shapes.push(arrowHead({ x: end.x, y: end.y - 9 }, end, stroke, 7));
  if (order === "all") {
    const x = end.x + (side < 0 ? 5.5 : -5.5);
    shapes.push({ kind: "text", x, y: end.y - 6, text: String(edge.index + 1), size: 9, fill: "muted" });
  }
  return shapes;
}

export function treeDiagram(draft: TreeDraft, layout: TreeLayout, marks: TreeMarks = {}): Diagram {
  const elements = new Map(draft.elements.map((element) => [element.name, element]));
  const nodes = layout.nodes.map((node): DiagramNode => {
    const { id, name, x, y, width, height } = node;
    const [element, mark] = [elements.get(name), marks.node?.(name) ?? {}];
    const port = element && element.role !== "event" && !node.slot ? { x: width / 2, y: height } : undefined;
    const draw = (): Shape[] => drawNode(node, element, layout.lineCount, mark);
    return {
      id,
      name,
      x,
      y,
      width,
      height,
      port,
      heat: mark.heat,
      draw,
      get description(): string {
        return describeNode(node, element, mark);
      },
    };
  });
  const painted = layout.edges.map((edge) => ({ edge, paint: marks.edge?.(edge.gate, edge.input) }));
  // Edges of one gate share its bar, so the coloured ones go on top.
  const edges = [...painted.filter(({ paint }) => !paint), ...painted.filter(({ paint }) => paint)].map(
    ({ edge, paint }): DiagramEdge => ({
      id: edge.id,
      source: edge.gate,
      target: edge.target,
      description: `${edge.input} is input ${edge.index + 1} of ${edge.gate}`,
      draw: (from, to) => drawEdge(edge, elements.get(edge.gate), paint, from, to),
    }),
  );
  return { nodes, edges };
}
