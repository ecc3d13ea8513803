import type { Range } from "./range.ts";

/** Edits that are applied together refer to the same text, and do not overlap. */
export interface TextEdit {
  readonly range: Range;
  readonly text: string;
}

export function insertAt(offset: number, text: string): TextEdit {
  return { range: { start: offset, end: offset }, text };
}

/** Insertions at one offset keep their order. */
function sortEdits(edits: readonly TextEdit[]): TextEdit[] {
  return edits.toSorted((a, b) => a.range.start - b.range.start || a.range.end - b.range.end);
}

export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  const pieces: string[] = [];
  let offset = 0;
  for (const edit of sortEdits(edits)) {
    if (edit.range.start < offset) throw new Error(`text edits overlap at offset ${edit.range.start}`);
    pieces.push(text.slice(offset, edit.range.start), edit.text);
    offset = edit.range.end;
  }
  return pieces.join("") + text.slice(offset);
}

/** The edits that turn the edited text back into `text`. */
export function invertEdits(text: string, edits: readonly TextEdit[]): TextEdit[] {
  let shift = 0;
  return sortEdits(edits).map(({ range, text: inserted }) => {
    const start = range.start + shift;
    shift += inserted.length - (range.end - range.start);
    return { range: { start, end: start + inserted.length }, text: text.slice(range.start, range.end) };
  });
}

/** One edit that covers all that differs, or none. */
export function editsBetween(before: string, after: string): TextEdit[] {
  if (before === after) return [];
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let tail = 0;
  while (tail < shorter - start && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  return [{ range: { start, end: before.length - tail }, text: after.slice(start, after.length - tail) }];
}

/** Deletes a statement, and its line too if nothing else stands there. */
export function deleteStatement(text: string, range: Range): TextEdit {
  const isBlank = (offset: number): boolean => text[offset] === " " || text[offset] === "\t";
  let { start, end } = range;
  while (isBlank(end)) end++;
  while (isBlank(start - 1)) start--;
  const lineBreak = /^(\r\n?|\n|$)/.exec(text.slice(end, end + 2));
  const isAlone = lineBreak && (start === 0 || text[start - 1] === "\n" || text[start - 1] === "\r");
  return { range: isAlone ? { start, end: end + lineBreak[0].length } : { start: range.start, end }, text: "" };
}
