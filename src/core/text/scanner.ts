import { type Context, sparseCheckpoint } from "../runtime/context.ts";
import { InputError } from "../runtime/errors.ts";
import type { Range } from "../source/range.ts";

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
  /** The words that cannot be names. */
  readonly keywords: ReadonlySet<string>;
}

const KINDS: readonly TokenKind[] = ["name", "number", "string", "symbol", "stray"];
const NAME = /[\p{L}_][\p{L}\p{M}0-9_]*/u;

/** A scanner for a language with `//` comments. Names may have accents, and any Unicode space separates tokens. */
export class Scanner {
  readonly keywords: ReadonlySet<string>;
  private readonly pattern: RegExp;

  constructor({ symbols, number, strings, keywords }: Lexicon) {
    const longestFirst = symbols.toSorted((a, b) => b.length - a.length);
    const symbol = longestFirst.map((text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")).join("|");
    const string = strings ? '"[^"\\r\\n]*"' : "(?!)";
    this.pattern = new RegExp(
      `\\s+|//[^\\r\\n]*|(${NAME.source})|(${number.source})|(${string})|(${symbol})|(.)`,
      "gsu",
    );
    this.keywords = keywords;
  }

  scan(text: string, context?: Context): Token[] {
    const checkpoint = sparseCheckpoint(context);
    const tokens: Token[] = [];
    for (const match of text.matchAll(this.pattern)) {
      checkpoint();
      const kind = KINDS.find((_, group) => match[group + 1] !== undefined);
      if (!kind) continue;
      const written = kind === "name" || kind === "string" ? match[0].normalize("NFC") : match[0];
      tokens.push({ kind, text: written, start: match.index, end: match.index + match[0].length });
    }
    tokens.push({ kind: "end", text: "", start: text.length, end: text.length });
    return tokens;
  }

  /** What the user typed as a new name, in the form that its token will have. */
  checkName(typed: string): string {
    const [{ kind, text, start, end }] = this.scan(typed);
    if (kind !== "name" || start > 0 || end < typed.length) {
      throw new InputError(`"${typed}" is not a name: use letters, digits and _, and start with a letter`);
    }
    if (this.keywords.has(text)) throw new InputError(`"${text}" is a reserved word`);
    return text;
  }
}
