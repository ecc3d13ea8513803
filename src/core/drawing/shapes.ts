import type { Point } from "../text/layout-comment.ts";
import { emsOf } from "./font.ts";
import type { Paint } from "./palette.ts";

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

export interface Style {
  readonly fill?: Paint;
  readonly stroke?: Paint;
  readonly strokeWidth?: number;
  /** An SVG dash pattern: "4 3". */
  readonly dash?: string;
  readonly opacity?: number;
  /** It shows a computed number, so it dims when that is stale, and hides while a class is guessing. */
  readonly isResult?: boolean;
}

export interface TextShape extends Style, Point {
  readonly kind: "text";
  /** One line, centred vertically on `y`. */
  readonly text: string;
  readonly size?: number;
  readonly anchor?: "start" | "middle" | "end";
  readonly bold?: boolean;
  readonly mono?: boolean;
  /** An outline in this colour, which keeps the text readable over lines. */
  readonly halo?: Paint;
}

/** What diagrams and charts are made of. The page, SVG files and reports all draw the same shapes. */
export type Shape =
  | (Style & Box & { readonly kind: "rect"; readonly radius?: number })
  | (Style & Point & { readonly kind: "circle"; readonly radius: number })
  | (Style & { readonly kind: "path"; readonly d: string })
  | TextShape
  | (Point & { readonly kind: "group"; readonly shapes: readonly Shape[]; readonly opacity?: number });

/** Shapes with the frame that shows them. */
export interface Picture {
  readonly frame: Box;
  readonly shapes: readonly Shape[];
}

export const TEXT_SIZE = 12;
/** No label of a diagram is smaller, but for the lettering inside a symbol. The zoom at which a view opens relies on it. */
export const LABEL_SIZE = 11;

/** The room that a line needs, bold or not. */
export function textWidth(text: string, size = TEXT_SIZE, mono = false): number {
  return emsOf(text, mono ? "mono" : "bold") * size;
}

/** Cuts the text to a width, and ends it with an ellipsis if so. */
export function fitText(text: string, width: number, size = TEXT_SIZE, mono = false): string {
  if (text.length < width && textWidth(text, size, mono) <= width) return text;
  let kept = "";
  let used = size;
  for (const character of text) {
    used += textWidth(character, size, mono);
    if (used > width) break;
    kept += character;
  }
  return `${kept}…`;
}

export function centreOf({ x, y, width, height }: Box): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

export function grow({ x, y, width, height }: Box, margin: number): Box {
  return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
}

export function overlaps(a: Box, b: Box): boolean {
  return a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height && b.y <= a.y + a.height;
}

export function boundsOf(boxes: readonly Box[]): Box {
  if (boxes.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of boxes) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + height);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** A point in a path's syntax. */
export function at({ x, y }: Point): string {
  return `${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`;
}

/** A filled arrowhead at `tip`, pointing away from `from`. */
export function arrowHead(from: Point, tip: Point, fill: Paint, length = 9): Shape {
  const angle = Math.atan2(tip.y - from.y, tip.x - from.x);
  const corner = (turn: number): string =>
    at({ x: tip.x - length * Math.cos(angle + turn), y: tip.y - length * Math.sin(angle + turn) });
  return { kind: "path", d: `M${at(tip)}L${corner(0.4)}L${corner(-0.4)}Z`, fill };
}
