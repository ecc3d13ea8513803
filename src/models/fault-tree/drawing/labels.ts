import { fitText, textWidth } from "../../../core/drawing/shapes.ts";
import { lifetimeRow } from "../model/keys.ts";
import type { DraftElement } from "../model/tree.ts";
import { SYMBOL_HEIGHT } from "./symbols.ts";

export const NAME_SIZE = 12;
export const NAME_LINE = 13;
export const STEM = 5;
const MIN_WIDTH = 60;
const ONE_LINE_WIDTH = 62;
const MAX_TEXT_WIDTH = 124;

function boldWidth(text: string): number {
  return textWidth(text, NAME_SIZE);
}

/** A name in one line or, if it is long and has a seam, in the two that are most even. */
export function nameLines(name: string): string[] {
  const shown = name.slice(0, 80);
  let best = [shown];
  const widthOf = (lines: readonly string[]): number => Math.max(...lines.map(boldWidth));
  if (boldWidth(shown) > ONE_LINE_WIDTH) {
    for (const { index } of shown.matchAll(/(?<=[ _.-])(?=[^ _.-])|(?<=\p{Ll})(?=\p{Lu}\p{Ll})/gu)) {
      const lines = [shown.slice(0, index).trimEnd(), shown.slice(index)];
      if (widthOf(lines) < widthOf(best)) best = lines;
    }
  }
  return best.map((line) => fitText(line, MAX_TEXT_WIDTH, NAME_SIZE));
}

export function nodeWidth(lines: readonly string[]): number {
  return Math.max(MIN_WIDTH, 2 * Math.ceil(Math.max(...lines.map(boldWidth)) / 2) + 8);
}

/** The label box has room for the name and, under it, a figure. */
export function labelHeight(lineCount: number): number {
  return lineCount * NAME_LINE + 19;
}

export function nodeHeight(lineCount: number): number {
  return labelHeight(lineCount) + STEM + SYMBOL_HEIGHT;
}

/** The few characters under an event's symbol. */
export function captionOf(element: DraftElement | undefined): string | undefined {
  if (element?.role !== "event") return undefined;
  const { lifetime } = element;
  const row = lifetimeRow(lifetime);
  return row.caption?.(lifetime) ?? row.title;
}
