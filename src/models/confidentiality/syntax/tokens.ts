import { InputError } from "../../../core/errors.ts";
import type { Fix } from "../../../core/text/diagnostic.ts";
import type { Range } from "../../../core/text/range.ts";
import { createScanner, type Token } from "../../../core/text/scanner.ts";
import type { TokenCursor } from "../../../core/text/token-cursor.ts";

export const KEYWORDS: ReadonlySet<string> = new Set(
  `const low high bool true false and or not skip sleep if then else while do atomic await lock unlock par in
   scheduler var when run any enabled chosen init state`.split(/\s+/),
);

export const scan = createScanner({
  symbols: ":= : ; , .. || -> == != <= >= < > = + - * / % ( ) [ ] { }".split(" "),
  number: /[0-9]+/,
});

export function rangeOf({ start, end }: Range): Range {
  return { start, end };
}

export function isName(token: Token): boolean {
  return token.kind === "name" && !KEYWORDS.has(token.text);
}

export function expectName(cursor: TokenCursor, expected = "a name"): Token {
  if (isName(cursor.peek())) return cursor.next();
  return cursor.fail(cursor.peek().kind === "name" ? `${expected} that is not a keyword` : expected);
}

export function commaSeparated<Item>(cursor: TokenCursor, parseItem: (cursor: TokenCursor) => Item): Item[] {
  const items = [parseItem(cursor)];
  while (cursor.accept(",")) items.push(parseItem(cursor));
  return items;
}

/** Records the syntax error for the token ahead, where the parser can go on as if it had found what it expected. */
export function reportExpected(cursor: TokenCursor, expected: string, fix?: Fix): void {
  try {
    cursor.fail(expected);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    cursor.diagnostics.push(...error.diagnostics.map((diagnostic) => (fix ? { ...diagnostic, fix } : diagnostic)));
  }
}
