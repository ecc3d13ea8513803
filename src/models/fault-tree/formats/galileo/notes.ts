import type { Range } from "../../../../core/source/range.ts";
import type { Attribute, Notes } from "../../model/tree.ts";
import type { AboutEntry } from "../about.ts";
import { notesOf, oneLine } from "../notes.ts";

/** Three slashes, and not four. */
export const NOTE = /^\/\/\/(?:[ \t]|$)/;

/** What these `/// ` lines say. */
export function readNotes(text: string, lines: readonly Range[]): Notes {
  const sentences: string[] = [];
  const attributes: Attribute[] = [];
  for (const { start, end } of lines) {
    const line = text.slice(start + "/// ".length, end).normalize("NFC");
    const key = /^@(\S+)/.exec(line)?.[1];
    if (key === undefined) sentences.push(line);
    else attributes.push({ key, text: oneLine(line.slice(key.length + 1)) });
  }
  return notesOf(oneLine(sentences.join(" ")), attributes);
}

/** The lines that go before a statement. */
export function spellNotes({ description = "", attributes = [] }: Notes): string[] {
  // A second blank keeps a description that starts with @ from being an attribute.
  const sentence = oneLine(description).replace(/^@/, " @");
  const tagged = attributes.map(({ key, text }) => oneLine(`@${key.replace(/\s/g, "_")} ${text}`));
  return [...(sentence === "" ? [] : [sentence]), ...tagged].map((line) => `/// ${line}`);
}

export const ABOUT = /^\/\/![ \t]+(\S+)(.*)$/s;

/** The key and the text of a `//! ` line. */
export function readAboutLine(text: string, range: Range): AboutEntry {
  const [, key, rest] = ABOUT.exec(text.slice(range.start, range.end).normalize("NFC")) as RegExpExecArray;
  return { key, text: rest, range };
}

export function spellAboutLine({ key, text }: Attribute): string {
  return oneLine(`//! ${key.replace(/\s/g, "_")} ${text}`);
}
