import { emsOf } from "../../../core/drawing/font.ts";
import { fitText, LABEL_SIZE, textWidth } from "../../../core/drawing/shapes.ts";
import { isDecimal, withoutNoise } from "../../../core/format.ts";
import { formulaCaption } from "../model/formula-text.ts";
import { houseState } from "../model/house.ts";
import { lifetimeRow } from "../model/keys.ts";
import type { DraftElement, TimeUnit, TreeDraft } from "../model/tree.ts";
import { formatRate } from "../model/units.ts";
import { SYMBOL_HEIGHT } from "./symbols.ts";

export const NAME_SIZE = 12;
export const LINE = 13;
export const STEM = 5;
/** What a node has under its box. */
export const FOOT = STEM + SYMBOL_HEIGHT;
/** What a row has beside its box, for the symbol. */
export const ROW_SYMBOL = 38;
const ONE_LINE_WIDTH = 62;
const MAX_NAME_WIDTH = 124;
const MOST_PROSE_LINES = 8;
/** Six blocks, or three columns of rows, fill the width of a page. */
const WIDTHS = { block: 110, head: 250, row: 174, plain: 60, rated: 74, plainRow: 116 };

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** What a node's box says, and the size of the node with its symbol. */
export interface Label extends Size {
  /** The description. */
  readonly prose: readonly string[];
  /** The name. */
  readonly lines: readonly string[];
  /** In a stack, the symbol stands beside the box and not under it. */
  readonly isRow?: boolean;
}

function widest(lines: readonly string[]): number {
  return Math.max(...lines.map((line) => textWidth(line, NAME_SIZE)));
}

/** A name in one line or, if it is long and has a seam, in the two that are most even. */
function nameLines(name: string, oneLine: number, most: number): string[] {
  const shown = name.slice(0, 80);
  let best = [shown];
  if (widest(best) > oneLine) {
    for (const { index } of shown.matchAll(/(?<=[ _.-])(?=[^ _.-])|(?<=\p{Ll})(?=\p{Lu}\p{Ll})/gu)) {
      const lines = [shown.slice(0, index).trimEnd(), shown.slice(index)];
      if (widest(lines) < widest(best)) best = lines;
    }
  }
  return best.map((line) => fitText(line, most, NAME_SIZE));
}

function proseWidth(text: string): number {
  return emsOf(text, "regular") * LABEL_SIZE;
}

const BLANK_WIDTH = proseWidth(" ");

/** Breaks at blanks and after hyphens, and within a word that no line holds. What is too long ends in an ellipsis. */
export function wrapProse(text: string, width: number): string[] {
  const lines = [""];
  let used = 0;
  const add = (part: string, size: number): void => {
    if (used > 0 && used + size > width) {
      lines.push("");
      used = 0;
    }
    lines[lines.length - 1] += part;
    used += size;
  };
  // No box holds twice as many characters as it has pixels across.
  for (const word of text.slice(0, 2 * width).split(/\s+/)) {
    const pieces = word.includes("-") || word.includes("/") ? word.split(/(?<=\p{L}[-/])(?=\p{L})/u) : [word];
    for (const piece of pieces) {
      const size = proseWidth(piece);
      if (size <= width) add(piece, size);
      else for (const character of piece) add(character, proseWidth(character));
    }
    lines[lines.length - 1] += " ";
    used += BLANK_WIDTH;
  }
  const kept = lines.slice(0, MOST_PROSE_LINES).map((line) => line.trim());
  if (lines.length > kept.length || text.length > 2 * width) kept.push(fitText(`${kept.pop()}…`, width, LABEL_SIZE));
  return kept.filter((line) => line !== "");
}

/** The labels of one draft, each worked out once. A box has room for the description, the name and a figure. */
export class Labels {
  private readonly descriptions = new Map<string, string>();
  private readonly known = { block: new Map<string, Label>(), row: new Map<string, Label>() };
  /** A rate with its unit needs more room than a bare one. */
  private readonly rated = new Set<string>();
  /** The room for a formula in words. */
  private readonly worded = new Map<string, number>();

  constructor({ elements, about }: TreeDraft) {
    for (const { name, description } of elements) if (description) this.descriptions.set(name, description);
    for (const element of about?.unit ? elements : [])
      if (element.role === "event" && element.lifetime.kind === "exponential") this.rated.add(element.name);
    for (const element of elements) {
      if (element.role !== "event" || element.lifetime.kind !== "formula") continue;
      const width = textWidth(formulaCaption(element.lifetime.formula, about?.unit), LABEL_SIZE);
      this.worded.set(element.name, 2 * Math.ceil(width / 2));
    }
  }

  block(name: string): Label {
    const label = this.known.block.get(name) ?? this.over(name, WIDTHS.block);
    this.known.block.set(name, label);
    return label;
  }

  /** At the head of a page there is room for a wider box. */
  head(name: string): Label {
    return this.over(name, WIDTHS.head);
  }

  row(name: string): Label {
    const label = this.known.row.get(name) ?? this.beside(name);
    this.known.row.set(name, label);
    return label;
  }

  private over(name: string, wanted: number): Label {
    const description = this.descriptions.get(name);
    const oneLine = description ? wanted - 8 : ONE_LINE_WIDTH;
    const lines = nameLines(name, oneLine, Math.max(oneLine, MAX_NAME_WIDTH));
    const least = this.rated.has(name) ? WIDTHS.rated : WIDTHS.plain;
    const width = Math.max(
      description ? wanted : least,
      this.worded.get(name) ?? 0,
      2 * Math.ceil(widest(lines) / 2) + 8,
    );
    const prose = description ? wrapProse(description, width - 8) : [];
    return { prose, lines, width, height: (prose.length + lines.length) * LINE + 19 + FOOT };
  }

  private beside(name: string): Label {
    const description = this.descriptions.get(name);
    const lines = nameLines(name, WIDTHS.row - 8, WIDTHS.row - 8);
    const isWide = description || this.worded.has(name);
    const width = isWide ? WIDTHS.row : Math.max(WIDTHS.plainRow, Math.ceil(widest(lines)) + 8);
    const prose = description ? wrapProse(description, width - 8) : [];
    return { prose, lines, isRow: true, width: width + ROW_SYMBOL, height: (prose.length + lines.length) * LINE + 19 };
  }
}

/** The few characters under an event's symbol. */
export function captionOf(element: DraftElement | undefined, unit: TimeUnit | undefined): string | undefined {
  if (element?.role !== "event") return undefined;
  const { lifetime } = element;
  const isOn = houseState(element);
  if (isOn !== undefined) return String(isOn);
  if (lifetime.kind === "formula") return formulaCaption(lifetime.formula, unit);
  if (unit && lifetime.kind === "exponential" && isDecimal(lifetime.rate.text))
    return `λ ${formatRate(Number(lifetime.rate.text), unit, 3)}`;
  const row = lifetimeRow(lifetime);
  return withoutNoise(row.caption?.(lifetime) ?? row.title);
}
