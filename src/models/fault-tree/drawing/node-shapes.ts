import type { Paint } from "../../../core/drawing/palette.ts";
import { type Box, fitText, LABEL_SIZE, type Shape, textWidth } from "../../../core/drawing/shapes.ts";
import type { DraftElement, TimeUnit } from "../model/tree.ts";
import { captionOf, FOOT, LINE, NAME_SIZE, ROW_SYMBOL, STEM } from "./labels.ts";
import type { PlacedNode } from "./placed.ts";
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

/** From the middle of the widest symbol to a text beside it. */
const SYMBOL_REACH = 30;

/** How far an instance's tag stands over its box. */
export const TAB_TOP = -12.5;

export function hasTagBeside({ comesFrom, width }: PlacedNode): boolean {
  return comesFrom !== undefined && width > 4 * SYMBOL_REACH;
}

/** The subsystem of which the element is an instance's output. */
export function subsystemAt(element: DraftElement | undefined): string | undefined {
  return element?.copy?.subsystems.find(
    (_, depth) => element.copy?.path.slice(0, depth + 1).join(".") === element.name,
  );
}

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

/** The label box, in the node's own coordinates. The rest of the node is its symbol. */
export function boxOf({ width, height, isRow }: PlacedNode): Box {
  return { x: 0, y: 0, width: isRow ? width - ROW_SYMBOL : width, height: isRow ? height : height - FOOT };
}

function drawPageSymbol(index: number): Shape[] {
  return drawSymbol("page", { fill: "accent-soft", stroke: "accent" }, String(index + 1));
}

/** The description, the name and the figure. A row has its caption on the figure's line. */
function drawTexts(node: PlacedNode, mark: NodeMark, caption: string | undefined): Shape[] {
  const { prose, lines, slot, isRow } = node;
  const { figure, isResult } = mark;
  const { width, height } = boxOf(node);
  const beside = isRow ? caption : undefined;
  const x = width / 2;
  const count = prose.length + lines.length;
  const first = height / 2 - ((count - (figure || beside ? 0 : 1)) * LINE) / 2;
  const fill = slot ? "muted" : "ink";
  const shapes = [...prose, ...lines].map((text, index): Shape => {
    const isName = index >= prose.length;
    const size = isName ? NAME_SIZE : LABEL_SIZE;
    return { kind: "text", x, y: first + index * LINE, text, size, bold: isName && !slot, fill };
  });
  const y = first + count * LINE + 0.5;
  const room = beside ? Math.max(width / 2, width - textWidth(beside, LABEL_SIZE) - 12) : width - 2;
  const text = figure && (textWidth(figure, LABEL_SIZE) <= room ? figure : (mark.shortFigure ?? figure));
  if (text) {
    // A number cannot be cut short as a name can, so in the last resort it shrinks.
    const size = LABEL_SIZE * Math.min(1, (width + 4) / textWidth(text, LABEL_SIZE));
    shapes.push({ kind: "text", ...(beside ? { x: width - 4, anchor: "end" } : { x }), y, text, size, isResult });
  }
  if (beside) {
    const fitted = fitText(beside, width - 8 - textWidth(text ?? "", LABEL_SIZE), LABEL_SIZE);
    shapes.push({ kind: "text", x: 4, y, text: fitted, anchor: "start", size: LABEL_SIZE, fill });
  }
  return shapes;
}

export function drawNode(
  node: PlacedNode,
  element: DraftElement | undefined,
  mark: NodeMark,
  unit?: TimeUnit,
): Shape[] {
  const { width, height, slot, hidden, isRow, leadsTo, comesFrom, part } = node;
  const { tone, heat, badge } = mark;
  const x = width / 2;
  const box = { kind: "rect", ...boxOf(node), radius: 5 } as const;
  const fill: Paint = tone ? `${tone}-soft` : "surface";
  const dash = mark.isDashed || slot || !element ? "3 2.5" : undefined;
  const caption = slot ? undefined : captionOf(element, unit);
  const shapes: Shape[] = [{ ...box, fill }];
  if (heat !== undefined && !slot) shapes.push({ ...box, fill: "heat", opacity: 0.75 * heat, isResult: true });
  shapes.push({ ...box, stroke: tone ?? "wire", strokeWidth: tone ? 1.8 : 1, dash }, ...drawTexts(node, mark, caption));

  const kind = slot ? "transfer" : symbolKindOf(element);
  const symbol =
    leadsTo === undefined
      ? drawSymbol(kind, { fill, stroke: tone ?? "ink" }, slot ? "" : symbolWord(element))
      : drawPageSymbol(leadsTo);
  const wire = (d: string): Shape => ({ kind: "path", d, stroke: "wire", strokeWidth: 1.3 });
  const [middle, foot] = [width - ROW_SYMBOL / 2 + 2, box.height + STEM];
  if (isRow)
    shapes.push(wire(`M${box.width} ${height / 2}H${middle}`), {
      kind: "group",
      x: middle,
      y: height / 2 - (leadsTo === undefined ? 11 : 15),
      shapes: symbol,
    });
  else shapes.push(wire(`M${x} ${box.height}v${STEM}`));
  if (comesFrom !== undefined)
    shapes.push(wire(`M${x} ${foot + 15}h-42`), {
      kind: "group",
      x: x - 46,
      y: foot,
      shapes: drawPageSymbol(comesFrom),
    });
  if (!isRow) shapes.push({ kind: "group", x, y: foot, shapes: symbol });
  const small = { kind: "text", size: LABEL_SIZE, fill: "muted" } as const;
  if (part) shapes.push({ ...small, x: x + SYMBOL_REACH, y: foot + 17, text: part, anchor: "start" });
  const subsystem = slot ? undefined : subsystemAt(element);
  if (subsystem !== undefined && !part) {
    // A tab on the corner, as on a folder. A page has no room over its head, so there it stands beside the symbol.
    const isBeside = hasTagBeside(node);
    const [left, y] = isBeside ? [x + SYMBOL_REACH, foot + 15] : [2, TAB_TOP + 7.5];
    const text = fitText(subsystem, box.width - left - 10, LABEL_SIZE);
    shapes.push(...drawTag(text, "muted", left + textWidth(text, LABEL_SIZE) / 2, y));
  }
  if (caption && !isRow) shapes.push({ ...small, x, y: height - 4, text: fitText(caption, width + 4, LABEL_SIZE) });
  if (hidden !== undefined) shapes.push(...drawTag(`+${hidden || ""}`, "muted", x, height + 9));
  if (badge)
    shapes.push(
      ...drawTag(badge.text, badge.paint, box.width - Math.max(3, textWidth(badge.text, LABEL_SIZE) / 2 - 4), -3),
    );
  return mark.isFaded ? [{ kind: "group", x: 0, y: 0, opacity: 0.35, shapes }] : shapes;
}
