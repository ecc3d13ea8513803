import { deleteStatement, insertAt, type TextEdit } from "../source/edits.ts";
import type { Range } from "../source/range.ts";

const REST_OF_LINE = /[ \t]*(?:\/\/.*)?(?=[\r\n]|$)/y;

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** A statement on a new line after another, indented alike. A comment that ends the line stays with it. */
export function insertAfter(text: string, range: Range, statement: string): TextEdit {
  const indent = /^[ \t]*/.exec(text.slice(lineStart(text, range.start), range.start))?.[0];
  REST_OF_LINE.lastIndex = range.end;
  return insertAt(range.end + (REST_OF_LINE.exec(text)?.[0].length ?? 0), `\n${indent}${statement}`);
}

/** Deletes a statement that has its line to itself together with the comment that ends the line. */
export function removeStatement(text: string, { start, end }: Range): TextEdit {
  REST_OF_LINE.lastIndex = end;
  const isFirst = text.slice(lineStart(text, start), start).trim() === "";
  return deleteStatement(text, { start, end: end + ((isFirst && REST_OF_LINE.exec(text)?.[0].length) || 0) });
}

/** A parser's message, for a piece that was typed into a field and not into the text. */
export function aboutField(message: string): string {
  return message.replace(/^(syntax|type) error: /, "").replace("found the end of the text", "but it ends there");
}

/** Removes items of a list, each with a separator beside it. At least one item must stay. */
export function removeItems(items: readonly Range[], isGone: (index: number) => boolean): TextEdit[] {
  const firstKept = items.findIndex((_, index) => !isGone(index));
  return items.flatMap((item, index) => {
    if (!isGone(index)) return [];
    const [start, end] = index < firstKept ? [item.start, items[index + 1].start] : [items[index - 1].end, item.end];
    return [{ range: { start, end }, text: "" }];
  });
}

/** The list has two or more items. */
export function removeItem(items: readonly Range[], index: number): TextEdit {
  return removeItems(items, (other) => other === index)[0];
}

/** The first of `spell(0)`, `spell(1)`, and so on that is not taken. */
export function firstFreeName(taken: Iterable<string>, spell: (attempt: number) => string): string {
  const names = new Set(taken);
  let attempt = 0;
  while (names.has(spell(attempt))) attempt++;
  return spell(attempt);
}
