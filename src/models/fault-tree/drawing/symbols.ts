import type { Shape, Style } from "../../../core/drawing/shapes.ts";
import { KINDS, type KindSymbol } from "../model/kinds.ts";
import type { DraftElement, OperatorKind } from "../model/tree.ts";
import { isConstant } from "../model/values/index.ts";

/** A symbol hangs from (0, 0), and its inputs leave it at (0, SYMBOL_HEIGHT). */
export const SYMBOL_HEIGHT = 34;

export type SymbolKind = OperatorKind | keyof typeof LEAF_SYMBOLS;

const LEAF_SYMBOLS = {
  event: { outline: "M0 0A11 11 0 1 1 0 22A11 11 0 1 1 0 0Z" },
  house: { outline: "M0 0L11 8V22H-11V8Z" },
  undeveloped: { outline: "M0 0L15 11L0 22L-15 11Z" },
  page: { outline: "M0 0L17 27H-17Z", wordY: 19.5 },
  transfer: { outline: "M0 0L13 22H-13Z" },
  undefined: { outline: "M0 0L15 11L0 22L-15 11Z", word: "?", wordY: 11 },
} satisfies Record<string, KindSymbol>;

function symbolOf(kind: SymbolKind): KindSymbol {
  return kind in LEAF_SYMBOLS ? LEAF_SYMBOLS[kind as keyof typeof LEAF_SYMBOLS] : KINDS[kind as OperatorKind].symbol;
}

export function symbolKindOf(element: DraftElement | undefined): SymbolKind {
  if (!element) return "undefined";
  if (element.role !== "event") return element.kind;
  const { lifetime } = element;
  if (element.attributes?.some(({ key }) => key === "undeveloped")) return "undeveloped";
  const isCertain = lifetime.kind === "probability" && [0, 1].some((value) => isConstant(lifetime.probability, value));
  return isCertain ? "house" : "event";
}

/** `word` replaces the symbol's own: "2/3" on a voting gate. */
export function drawSymbol(kind: SymbolKind, style: Style, word = symbolOf(kind).word): Shape[] {
  const { outline, marks, wordY = 18 } = symbolOf(kind);
  const shapes: Shape[] = [{ kind: "path", d: outline, strokeWidth: 1.4, ...style }];
  if (marks) shapes.push({ kind: "path", d: marks, stroke: style.stroke, strokeWidth: 1.2 });
  if (word)
    shapes.push({
      kind: "text",
      x: 0,
      y: wordY,
      text: word,
      size: (kind === "vote" && word.length < 5) || (kind === "page" && word.length < 3) ? 11.5 : 9.5,
      bold: true,
    });
  return shapes;
}
