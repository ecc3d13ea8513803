import type { Shape, Style } from "../../../core/drawing/shapes.ts";
import type { DraftElement, GateKind, LinkKind } from "../model/tree.ts";
import { isConstant } from "../model/values/index.ts";

/** A symbol hangs from (0, 0), and its inputs leave it at (0, SYMBOL_HEIGHT). */
export const SYMBOL_HEIGHT = 34;

export type SymbolKind = GateKind | LinkKind | "event" | "house" | "transfer" | "undefined";

const DOME = "M-16 34V16A16 16 0 0 1 16 16V34Z";
const SHIELD = "M-17 34V22Q-16 7 0 0Q16 7 17 22V34Q0 22-17 34Z";
const SHIELD_STEM = "M0 28V34";
const BOX = "M-23 0H23V34H-23Z";
const FLAG = "M-17 0H25V34H-17L-27 17Z";

/** The static gates are those of IEC 61025, and the dynamic ones those usual since Dugan's papers. */
const SYMBOLS: Readonly<Record<SymbolKind, { outline: string; marks?: string; word?: string; wordY?: number }>> = {
  and: { outline: DOME },
  or: { outline: SHIELD, marks: SHIELD_STEM },
  vote: { outline: SHIELD, marks: SHIELD_STEM },
  xor: { outline: SHIELD, marks: `${SHIELD_STEM}M-17 34L0 0L17 34` },
  not: { outline: "M-4 4A4 4 0 1 1 4 4A4 4 0 1 1-4 4ZM0 8L15 34H-15Z" },
  pand: { outline: DOME, marks: "M-16 28H16M-8 18H8M4 14L8 18L4 22" },
  por: { outline: SHIELD, marks: `${SHIELD_STEM}M-8 18H8M4 14L8 18L4 22` },
  spare: { outline: BOX, marks: "M-23 19H23M-8 19V34M-3 23V34M-3 23H23M10 23V34", word: "SPARE", wordY: 10 },
  fdep: { outline: FLAG, word: "FDEP" },
  pdep: { outline: FLAG, word: "PDEP" },
  seq: { outline: BOX, marks: "M-13 24H13M8 20L13 24L8 28", word: "SEQ", wordY: 11 },
  mutex: { outline: BOX, marks: "M-5 19L5 29M5 19L-5 29", word: "MUTEX", wordY: 10 },
  inhibit: { outline: "M0 0L16 9V25L0 34L-16 25V9Z" },
  event: { outline: "M0 0A11 11 0 1 1 0 22A11 11 0 1 1 0 0Z" },
  house: { outline: "M0 0L11 8V22H-11V8Z" },
  transfer: { outline: "M0 0L13 22H-13Z" },
  undefined: { outline: "M0 0L15 11L0 22L-15 11Z", word: "?", wordY: 11 },
};

export function symbolKindOf(element: DraftElement | undefined): SymbolKind {
  if (!element) return "undefined";
  if (element.role !== "event") return element.kind;
  const { lifetime } = element;
  const isCertain = lifetime.kind === "probability" && [0, 1].some((value) => isConstant(lifetime.probability, value));
  return isCertain ? "house" : "event";
}

/** `word` replaces the symbol's own: "2/3" on a voting gate. */
export function drawSymbol(kind: SymbolKind, style: Style, word = SYMBOLS[kind].word): Shape[] {
  const { outline, marks, wordY = 18 } = SYMBOLS[kind];
  const shapes: Shape[] = [{ kind: "path", d: outline, strokeWidth: 1.4, ...style }];
  if (marks) shapes.push({ kind: "path", d: marks, stroke: style.stroke, strokeWidth: 1.2 });
  if (word)
    shapes.push({
      kind: "text",
      x: 0,
      y: wordY,
      text: word,
      size: kind === "vote" && word.length < 5 ? 11.5 : 9.5,
      bold: true,
    });
  return shapes;
}
