import { InputError } from "../../../../core/runtime/errors.ts";
import type { Range } from "../../../../core/source/range.ts";
import type { Word } from "./statements.ts";

/** `KEY=VALUE`, with or without blanks around the `=`. */
export interface Setting extends Range {
  /** In lower case. */
  readonly key: string;
  readonly value: Range;
}

export function startsSetting(words: readonly Word[], index: number): boolean {
  const [word, next] = [words[index], words[index + 1]];
  if (!word || word.isQuoted) return false;
  return word.text.includes("=") || (next !== undefined && !next.isQuoted && next.text.startsWith("="));
}

/** The setting that begins at `words[index]`, and the index of the word after it. */
export function readSetting(text: string, words: readonly Word[], index: number): { setting: Setting; next: number } {
  const first = words[index];
  if (!startsSetting(words, index)) {
    const hint = index > 1 && !first.isQuoted ? " (a value has no blanks)" : "";
    throw new InputError(`expected KEY=VALUE, found '${first.text}'${hint}`, first);
  }
  const key = first.text.split("=")[0].toLowerCase();
  let last = first.text.includes("=") ? index : index + 1;
  let start = text.indexOf("=", words[last].start) + 1;
  if (start === words[last].end) {
    last++;
    if (!words[last] || startsSetting(words, last)) throw new InputError(`${key}= has no value`, first);
    start = words[last].start;
  }
  // Blanks are harmless inside the brackets of a matrix.
  let open = openBrackets(words[last].text);
  while (open > 0 && last + 1 < words.length) open += openBrackets(words[++last].text);
  const { end } = words[last];
  return { setting: { key, value: { start, end }, start: first.start, end }, next: last + 1 };
}

/** All that follows the name of a basic event. */
export function readSettings(text: string, words: readonly Word[]): Setting[] {
  const settings: Setting[] = [];
  for (let index = 1; index < words.length; ) {
    const { setting, next } = readSetting(text, words, index);
    settings.push(setting);
    index = next;
  }
  return settings;
}

export function readCount(text: string, range: Range, what: string): number {
  const written = text.slice(range.start, range.end);
  if (/^\d+(\.0*)?$/.test(written)) return Number(written);
  throw new InputError(`${what} must be counted in whole numbers, not '${written}'`, range);
}

function openBrackets(word: string): number {
  return word.includes("[") || word.includes("]") ? word.split("[").length - word.split("]").length : 0;
}

/** The items of `[a,b]`, which may be lists themselves. */
export function listItems(text: string, list: Range): Range[] {
  const { start, end } = trim(text, list);
  if (text[start] !== "[" || text[end - 1] !== "]") {
    throw new InputError(
      `expected a list in [brackets], found '${text.slice(start, Math.min(end, start + 40))}'`,
      list,
    );
  }
  const items: Range[] = [];
  let [itemStart, depth] = [start + 1, 0];
  for (let offset = itemStart; offset < end; offset++) {
    if (offset === end - 1 || (depth === 0 && text[offset] === ",")) {
      items.push(trim(text, { start: itemStart, end: offset }));
      itemStart = offset + 1;
    }
    if (text[offset] === "[") depth++;
    if (text[offset] === "]") depth--;
  }
  return items;
}

function trim(text: string, range: Range): Range {
  const written = text.slice(range.start, range.end);
  const start = range.end - written.trimStart().length;
  return { start, end: start + written.trim().length };
}
