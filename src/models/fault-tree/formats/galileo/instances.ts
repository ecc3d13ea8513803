// The statement `NAME use SUBSYSTEM KEY=VALUE...`.
import { InputError } from "../../../../core/runtime/errors.ts";
import { type Range, span } from "../../../../core/source/range.ts";
import type { Word } from "./statements.ts";

/** Either side may be a name in quotes. Unlike a key of an event, it keeps its letter case. */
export interface ArgumentSyntax extends Range {
  readonly name: Word;
  readonly value: Word;
}

export function isBare(word: Word | undefined, keyword: string): boolean {
  return word !== undefined && !word.isQuoted && word.text.toLowerCase() === keyword;
}

/** A bare word, cut at its first `=`. */
function piecesOf(text: string, word: Word): Word[] {
  const sign = word.isQuoted || !word.text.includes("=") ? -1 : text.indexOf("=", word.start);
  if (sign < 0) return [word];
  const cuts = [word.start, sign, sign + 1, word.end];
  return [0, 1, 2]
    .map((i) => ({
      ...word,
      text: text.slice(cuts[i], cuts[i + 1]).normalize("NFC"),
      start: cuts[i],
      end: cuts[i + 1],
    }))
    .filter((piece) => piece.text !== "");
}

export function readArguments(text: string, words: readonly Word[]): ArgumentSyntax[] {
  const pieces = words.flatMap((word) => piecesOf(text, word));
  const given = new Map<string, ArgumentSyntax>();
  for (let i = 0; i < pieces.length; i += 3) {
    const [name, sign, value] = pieces.slice(i, i + 3);
    if (isBare(name, "=") || !isBare(sign, "=")) {
      throw new InputError(`expected NAME=VALUE, found '${name.text}'${i > 0 ? " (a value has no blanks)" : ""}`, name);
    }
    if (!value || isBare(value, "=") || isBare(pieces[i + 3], "="))
      throw new InputError(`${name.text}= has no value`, name);
    if (given.has(name.text)) throw new InputError(`${name.text}= is given twice`, name);
    given.set(name.text, { name, value, ...span(name, value) });
  }
  return [...given.values()];
}
