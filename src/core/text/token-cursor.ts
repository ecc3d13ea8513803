import { type Context, sparseCheckpoint } from "../runtime/context.ts";
import { InputError } from "../runtime/errors.ts";
import { type Diagnostic, type Fix, replaceWith } from "../source/diagnostic.ts";
import { type Range, rangeOf } from "../source/range.ts";
import type { Scanner, Token, TokenKind } from "./scanner.ts";
import { strayCharacter } from "./stray-characters.ts";

export const MAX_NESTING = 200;
export const MAX_DIAGNOSTICS = 100;

/** What the recursive-descent parsers share: look-ahead, messages, recovery and the limit on nesting. */
export class TokenCursor {
  readonly diagnostics: Diagnostic[] = [];
  readonly warnings: Diagnostic[] = [];
  readonly tokens: readonly Token[];
  /** The scanner's, unless the parser finds that the text is in a dialect with others. */
  keywords: ReadonlySet<string>;
  private readonly text: string;
  private readonly checkpoint: () => void;
  private index = 0;
  private depth = 0;

  constructor(text: string, scanner: Scanner, context?: Context) {
    this.text = text;
    this.keywords = scanner.keywords;
    this.tokens = scanner.scan(text, context);
    this.checkpoint = sparseCheckpoint(context);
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

  /** At a name that is no keyword. */
  get atName(): boolean {
    return this.isName(this.peek());
  }

  next(): Token {
    this.checkpoint();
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

  expectName(expected = "a name"): Token {
    if (this.atName) return this.next();
    return this.fail(this.peek().kind === "name" ? `${expected} that is not a reserved word` : expected);
  }

  /** One or more items with commas between them. */
  list<Item>(parseItem: (cursor: TokenCursor) => Item): Item[] {
    const items = [parseItem(this)];
    while (this.accept(",")) items.push(parseItem(this));
    return items;
  }

  /** The list of a function such as `min`, in which `min(x, 2,5)` parses, but hardly as it was meant. */
  argumentList<Item>(parseItem: (cursor: TokenCursor) => Item): Item[] {
    const before: Token[] = [];
    const items = this.list(() => {
      before.push(this.previous);
      return parseItem(this);
    });
    const commas = before.slice(1);
    const tight = commas.find((comma) => this.isBetweenDigits(comma));
    if (tight && commas.some(({ end }) => this.text[end] === " ")) {
      const message = "this comma separates two arguments; write a decimal comma as a point, or add a space";
      this.warn(message, tight, toDecimalPoint(tight));
    }
    return items;
  }

  warn(message: string, place: Range, fix?: Fix): void {
    if (this.warnings.length < MAX_DIAGNOSTICS)
      this.warnings.push({ severity: "warning", message, range: rangeOf(place), fix });
  }

  /** From the start of `first` to the end of the last token taken. */
  rangeFrom(first: Range): Range {
    return { start: first.start, end: this.previous.end };
  }

  /** Throws the syntax error for the token ahead. */
  fail(expected: string): never {
    throw new InputError([this.syntaxError(expected)]);
  }

  /** Records the syntax error for the token ahead, where the parser can go on as if it had found what it expected. */
  report(expected: string, fix?: Fix): void {
    if (this.diagnostics.length < MAX_DIAGNOSTICS) this.diagnostics.push({ fix, ...this.syntaxError(expected) });
  }

  /** Runs one level of a recursive rule. */
  nested<T>(parse: () => T): T {
    if (this.depth >= MAX_NESTING) {
      throw new InputError(`nesting limit: this is nested more than ${MAX_NESTING} deep`, rangeOf(this.peek()));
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

  private isName({ kind, text }: Token): boolean {
    return kind === "name" && !this.keywords.has(text);
  }

  private syntaxError(expected: string): Diagnostic {
    const token = this.peek();
    if (token.kind === "stray") {
      const stray = strayCharacter(this.text, token.start);
      return { ...stray, message: `syntax error: ${stray.message}` };
    }
    const message = syntaxMessage(expected, token);
    const error: Diagnostic = { severity: "error", code: "syntax-error", message, expected, range: rangeOf(token) };
    // A parser trips over a slip at the token itself, or at the one after it.
    const suspects = [this.previous, token];
    const comma = suspects.find((suspect) => this.isBetweenDigits(suspect));
    if (comma) return { ...error, message: `${message}; write a decimal comma as a point`, fix: toDecimalPoint(comma) };
    const shouted = suspects.findLast((word) => this.isName(word) && this.keywords.has(word.text.toLowerCase()));
    if (!shouted) return error;
    const fix = replaceWith(shouted, shouted.text.toLowerCase());
    return { ...error, message: `${message}; keywords are written in lower case`, fix };
  }

  /** Whether the token is the comma of `0,5`, and not that of `x0,5`. */
  private isBetweenDigits({ text, start, end }: Token): boolean {
    return text === "," && /(?<![\p{L}\d_.])\d+,\d$/u.test(this.text.slice(Math.max(0, start - 40), end + 1));
  }
}

export function syntaxMessage(expected: string, found: Token): string {
  return `syntax error: expected ${expected}, found ${found.kind === "end" ? "the end of the text" : `'${found.text.slice(0, 40)}'`}`;
}

function toDecimalPoint(comma: Token): Fix {
  return { ...replaceWith(comma, "."), title: "Replace with a decimal point" };
}
