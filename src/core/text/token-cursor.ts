import { InputError } from "../errors.ts";
import type { Diagnostic } from "./diagnostic.ts";
import type { Range } from "./range.ts";
import type { Token, TokenKind } from "./scanner.ts";
import { strayCharacter } from "./stray-characters.ts";

export const MAX_NESTING = 200;
export const MAX_DIAGNOSTICS = 100;

/** What the recursive-descent parsers share: look-ahead, messages, recovery and the limit on nesting. */
export class TokenCursor {
  readonly diagnostics: Diagnostic[] = [];
  private readonly text: string;
  private readonly tokens: readonly Token[];
  private index = 0;
  private depth = 0;

  constructor(text: string, tokens: readonly Token[]) {
    this.text = text;
    this.tokens = tokens;
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  get previous(): Token {
    return this.tokens[Math.max(0, this.index - 1)];
  }

  get atEnd(): boolean {
    return this.peek().kind === "end";
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== "end") this.index++;
    return token;
  }

  at(text: string): boolean {
    return this.peek().text === text;
  }

  accept(text: string): Token | undefined {
    return this.at(text) ? this.next() : undefined;
  }

  expect(text: string): Token {
    return this.accept(text) ?? this.fail(`'${text}'`);
  }

  expectKind(kind: TokenKind, expected: string): Token {
    return this.peek().kind === kind ? this.next() : this.fail(expected);
  }

  /** From the start of `first` to the end of the last token taken. */
  rangeFrom(first: Range): Range {
    return { start: first.start, end: this.previous.end };
  }

  /** Throws the syntax error for the token ahead. */
  fail(expected: string): never {
    const token = this.peek();
    if (token.kind === "stray") {
      const stray = strayCharacter(this.text, token.start);
      throw new InputError([{ ...stray, message: `syntax error: ${stray.message}` }]);
    }
    const range = { start: token.start, end: token.end };
    const found = token.kind === "end" ? "the end of the text" : `'${token.text.slice(0, 40)}'`;
    const message = `syntax error: expected ${expected}, found ${found}`;
    throw new InputError([this.decimalComma(message) ?? { severity: "error", message, range }]);
  }

  /** Runs one level of a recursive rule. */
  nested<T>(parse: () => T): T {
    if (this.depth >= MAX_NESTING) {
      const { start, end } = this.peek();
      throw new InputError(`nesting limit: this is nested more than ${MAX_NESTING} deep`, { start, end });
    }
    this.depth++;
    try {
      return parse();
    } finally {
      this.depth--;
    }
  }

  /** Parses one statement. After an error it records it, and skips past `terminator` or up to a fresh start. */
  recover<T>(parse: () => T, terminator: string, isFreshStart: (token: Token) => boolean = () => false): T | undefined {
    const first = this.index;
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.diagnostics.push(...error.diagnostics);
      if (this.diagnostics.length >= MAX_DIAGNOSTICS) this.index = this.tokens.length - 1;
      while (!this.atEnd && !(this.index > first && isFreshStart(this.peek()))) {
        if (this.next().text === terminator) break;
      }
      return undefined;
    }
  }

  /** A parser trips over `0,5` at the comma or, in a list, at the digits after it. */
  private decimalComma(message: string): Diagnostic | undefined {
    const comma = this.at(",") ? this.peek() : this.previous;
    if (comma.text !== "," || !/^\d,\d$/.test(this.text.slice(comma.start - 1, comma.end + 1))) return undefined;
    const fix = { title: "Replace with a decimal point", edits: [{ range: comma, text: "." }] };
    const { start, end } = this.peek();
    return { severity: "error", message: `${message}; write a decimal comma as a point`, range: { start, end }, fix };
  }
}
