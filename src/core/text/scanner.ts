import type { Range } from "./range.ts";

/** A `stray` token is one character that the language does not have. The last token is always `end`. */
export type TokenKind = "name" | "number" | "string" | "symbol" | "stray" | "end";

export interface Token extends Range {
  readonly kind: TokenKind;
  /** As written, except that names are in Unicode form NFC. A string keeps its quotes. */
  readonly text: string;
}

export interface Lexicon {
  readonly symbols: readonly string[];
  /** Without capturing groups. */
  readonly number: RegExp;
  /** Whether the language has "strings". */
  readonly strings?: boolean;
}

const KINDS: readonly TokenKind[] = ["name", "number", "string", "symbol", "stray"];
const NAME = /[\p{L}_][\p{L}\p{M}0-9_]*/u;

/** A scanner for a language with `//` comments. Names may have accents, and any Unicode space separates tokens. */
export function createScanner({ symbols, number, strings }: Lexicon): (text: string) => Token[] {
  const longestFirst = symbols.toSorted((a, b) => b.length - a.length);
  const symbol = longestFirst.map((text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")).join("|");
  const string = strings ? '"[^"\\r\\n]*"' : "(?!)";
  const pattern = new RegExp(
    `\\s+|//[^\\r\\n]*|(${NAME.source})|(${number.source})|(${string})|(${symbol})|(.)`,
    "gsu",
  );
  return (text: string): Token[] => {
    const tokens: Token[] = [];
    for (const match of text.matchAll(pattern)) {
      const kind = KINDS.find((_, group) => match[group + 1] !== undefined);
      if (!kind) continue;
      const written = kind === "name" || kind === "string" ? match[0].normalize("NFC") : match[0];
      tokens.push({ kind, text: written, start: match.index, end: match.index + match[0].length });
    }
    tokens.push({ kind: "end", text: "", start: text.length, end: text.length });
    return tokens;
  };
}
