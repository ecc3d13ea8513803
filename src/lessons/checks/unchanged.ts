import { LineIndex, type Range } from "../../core/source/range.ts";
import type { Failure } from "../exercise.ts";

interface Word {
  readonly text: string;
  readonly start: number;
}

/** The words of a text in one of the languages with `//` comments. */
export function wordsIn(text: string): Word[] {
  const matches = [...text.matchAll(/\/\/.*|"[^"\n]*"|[\p{L}\p{M}\d_]+|\S/gu)];
  return matches.flatMap(({ 0: word, index }) =>
    word.startsWith("//") ? [] : { text: word.normalize("NFC"), start: index },
  );
}

/** Compares two texts word by word, leaving out comments, blanks and the parts that `freeParts` finds in each. */
export function firstChange(
  start: string,
  attempt: string,
  freeParts: (text: string) => readonly Range[],
): Failure | undefined {
  const [before, after] = [start, attempt].map((text) => {
    const free = freeParts(text);
    return wordsIn(text).filter((word) => !free.some((range) => range.start <= word.start && word.start < range.end));
  });
  const index = [...before, undefined].findIndex((word, i) => word?.text !== after[i]?.text);
  if (index < 0) return undefined;
  const [old, changed] = [before[index], after[index]];
  const original =
    old &&
    start
      .split("\n")
      [lineOf(start, old) - 1].replace(/\/\/.*/, "")
      .trim();
  if (!changed) return { reason: `this is missing: ${original}` };
  return {
    reason: `line ${lineOf(attempt, changed)} ${old ? `differs from the start, which has: ${original}` : "is new"}`,
  };
}

function lineOf(text: string, word: Word): number {
  return new LineIndex(text).position(word.start).line;
}
