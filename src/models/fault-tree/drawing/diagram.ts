import type { Diagram, DiagramEdge, DiagramNode } from "../../../core/drawing/diagram.ts";
import type { Paint } from "../../../core/drawing/palette.ts";
import { arrowHead, type Box, centreOf, type Shape } from "../../../core/drawing/shapes.ts";
import { plural } from "../../../core/format.ts";
import { elementRule, elementTitle, KINDS } from "../model/kinds.ts";
import type { DraftElement, TimeUnit, TreeDraft } from "../model/tree.ts";
import type { Tie } from "../model/upkeep.ts";
import { LINE } from "./labels.ts";
import { boxOf, drawNode, hasTagBeside, type NodeMark, subsystemAt, TAB_TOP } from "./node-shapes.ts";
import type { PlacedEdge, PlacedNode, TreeLayout } from "./placed.ts";
import { RAIL } from "./stack.ts";
import { drawBadges, tiesByMember } from "./ties.ts";

export interface TreeMarks {
  readonly node?: (name: string) => NodeMark | undefined;
  /** A colour for the edge, which is then bold. */
  readonly edge?: (gate: string, input: string) => Paint | undefined;
}

const LANE_DROPS = [10, 17, 23];
const SHARED_OFFSETS = [0, 16, 24];

function describeNode(
  { name, slot, hidden, leadsTo }: PlacedNode,
  element: DraftElement | undefined,
  { note }: NodeMark,
  ties: readonly Tie[],
): string {
  if (!element) return `${name} is used, but not defined.`;
  const where = leadsTo === undefined ? "elsewhere" : `on page ${leadsTo + 1}`;
  if (slot) return `${name} again: the same ${elementTitle(element)}, drawn in full ${where}.`;
  const instance = subsystemAt(element) && `It is an instance of ${subsystemAt(element)}.`;
  const inputs = element.role === "event" ? [] : element.inputs;
  const listed = inputs.length > 6 ? plural(inputs.length, "input") : inputs.join(", ");
  const heading = `${name}, ${elementTitle(element)}${listed && ` of ${listed}`}${hidden === undefined ? "" : ", collapsed"}.`;
  return [
    heading,
    element.description,
    elementRule(element),
    instance,
    ...ties.map((tie) => `It is in the ${KINDS[tie.kind].title} ${tie.name}.`),
    note,
    leadsTo !== undefined && `Its inputs are ${where}.`,
  ]
    .filter(Boolean)
    .join("\n");
}

function drawEdge(
  edge: PlacedEdge,
  gate: DraftElement | undefined,
  paint: Paint | undefined,
  from: Box,
  to: Box,
  isToRow: boolean,
): Shape[] {
  const order = gate && gate.role !== "event" ? KINDS[gate.kind].order : "none";
  const side = edge.lane === 0 ? 0 : Math.sign(centreOf(to).x - centreOf(from).x) || 1;
  const start = { x: centreOf(from).x + side * 6 * edge.lane, y: from.y + from.height - (edge.lane === 0 ? 0 : 3) };
  const end = isToRow
    ? { x: to.x, y: centreOf(to).y }
    : { x: centreOf(to).x - side * SHARED_OFFSETS[edge.lane], y: to.y };
  const bar = from.y + from.height + LANE_DROPS[edge.lane];
  // An input that the user has put level with its gate, or above, is reached round the side.
  const aside = end.x > start.x ? to.x - 8 : to.x + to.width + 8;
  const across = end.y > bar ? `H${end.x}` : `H${aside}V${end.y - 12}H${end.x}`;
  const route = isToRow ? `H${end.x - RAIL + 2}V${end.y}H${end.x}` : `${across}V${end.y}`;
  const stroke = paint ?? "wire";
  const isDependent = order === "first" && edge.index > 0;
  const dash = isDependent || (gate?.role === "link" && order !== "first") ? "5 3" : undefined;
  const shapes: Shape[] = [
    { kind: "path", d: `M${start.x} ${start.y}V${bar}${route}`, stroke, strokeWidth: paint ? 2.6 : 1.3, dash },
  ];
  if (isDependent)
    shapes.push(arrowHead(isToRow ? { ...end, x: end.x - 9 } : { ...end, y: end.y - 9 }, end, stroke, 7));
  if (order === "all") {
    const x = end.x + (isToRow ? -7 : side < 0 ? 5.5 : -5.5);
    shapes.push({ kind: "text", x, y: end.y - 6, text: String(edge.index + 1), size: 9.5, fill: "muted" });
  }
  return shapes;
}

/** Where in its box the description ends, and the name begins. */
function proseFoot(node: PlacedNode): number {
  const { prose, lines } = node;
  return prose.length === 0 ? 0 : boxOf(node).height / 2 + ((prose.length - lines.length - 1) * LINE) / 2;
}

/** A class, as thousands are made after each edit: a literal with a getter is slow to make, and slow to read. */
class TreeNode implements DiagramNode {
  readonly id: string;
  readonly name: string;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly port: DiagramNode["port"];
  readonly heat: number | undefined;
  readonly draw: () => Shape[];
  private readonly placed: PlacedNode;
  private readonly element: DraftElement | undefined;
  private readonly mark: NodeMark;
  private readonly ties: readonly Tie[];

  constructor(
    node: PlacedNode,
    element: DraftElement | undefined,
    mark: NodeMark,
    ties: readonly Tie[],
    unit: TimeUnit | undefined,
  ) {
    this.id = node.id;
    this.name = node.name;
    this.x = node.x;
    this.y = node.y;
    this.width = node.width;
    this.height = node.height;
    const hasPort = element && element.role !== "event" && !node.slot && !node.isRow;
    this.port = hasPort ? { x: node.width / 2, y: node.height } : undefined;
    this.heat = mark.heat;
    this.draw = () => [
      ...drawNode(node, element, mark, unit),
      ...(mark.isFaded ? [] : drawBadges(node, ties, element?.role === "gate")),
    ];
    this.placed = node;
    this.element = element;
    this.mark = mark;
    this.ties = ties;
  }

  get description(): string {
    return describeNode(this.placed, this.element, this.mark, this.ties);
  }

  get prose(): DiagramNode["prose"] {
    const { placed, element } = this;
    return element && { text: element.description ?? "", box: boxOf(placed), height: proseFoot(placed) };
  }
}

export function treeDiagram(draft: TreeDraft, layout: TreeLayout, marks: TreeMarks = {}): Diagram {
  const elements = new Map(draft.elements.map((element) => [element.name, element]));
  const memberships = tiesByMember(draft);
  const nodes = layout.nodes.map(
    (node) =>
      new TreeNode(
        node,
        elements.get(node.name),
        marks.node?.(node.name) ?? {},
        (!node.slot && memberships.get(node.name)) || [],
        draft.about?.unit,
      ),
  );
  const rows = new Set(layout.nodes.filter(({ isRow }) => isRow).map(({ id }) => id));
  const painted = layout.edges.map((edge) => ({ edge, paint: marks.edge?.(edge.gate, edge.input) }));
  // Edges of one gate share its bar, so the coloured ones go on top.
  const edges = [...painted.filter(({ paint }) => !paint), ...painted.filter(({ paint }) => paint)].map(
    ({ edge, paint }): DiagramEdge => ({
      id: edge.id,
      source: edge.gate,
      target: edge.target,
      description: `${edge.input} is input ${edge.index + 1} of ${edge.gate}`,
      draw: (from, to) => drawEdge(edge, elements.get(edge.gate), paint, from, to, rows.has(edge.target)),
    }),
  );
  // The transfer symbol at the head of a page, and the rails of a stack, lie outside their nodes.
  const extent = layout.nodes.flatMap(({ x, y, width, isRow, comesFrom }) =>
    isRow || comesFrom !== undefined ? [{ x: isRow ? x - RAIL : x + width / 2 - 64, y, width: 0, height: 0 }] : [],
  );
  const tags = layout.nodes
    .filter((node) => subsystemAt(elements.get(node.name)) !== undefined && !hasTagBeside(node))
    .map(({ x, y }) => ({ x, y: y + TAB_TOP, width: 0, height: 0 }));
  return { nodes, edges, extent: [...extent, ...tags] };
}
