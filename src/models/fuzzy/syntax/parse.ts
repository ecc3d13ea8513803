import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { replaceWith } from "../../../core/source/diagnostic.ts";
import { rangeOf } from "../../../core/source/range.ts";
import { Scanner, type Token } from "../../../core/text/scanner.ts";
import { closestName } from "../../../core/text/suggest.ts";
import { TokenCursor } from "../../../core/text/token-cursor.ts";
import { parseExpression } from "./parse-expression.ts";
import {
  type Binding,
  type Clause,
  COMPARISONS,
  DECLARATION_KEYWORDS,
  type Declaration,
  type DeclarationBody,
  type Expression,
  KEYWORDS,
  type Place,
} from "./tree.ts";

export const SCANNER = new Scanner({
  symbols: [...COMPARISONS, ..."-> := | & + - * / ! ^ ( ) , ; @".split(" ")],
  number: /\d+(?:\.\d+)?/,
  keywords: KEYWORDS,
});

export interface Syntax {
  /** Those without a syntax error. */
  readonly declarations: readonly Declaration[];
  readonly diagnostics: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
}

export function parseFile(text: string, context?: Context): Syntax {
  const cursor = new TokenCursor(text, SCANNER, context);
  const declarations: Declaration[] = [];
  const isFreshStart = (token: Token): boolean => DECLARATION_KEYWORDS.includes(token.text);
  while (!cursor.atEnd) {
    const declaration = cursor.recover(() => parseDeclaration(cursor), ";", isFreshStart);
    if (declaration) declarations.push(declaration);
  }
  return { declarations, diagnostics: cursor.diagnostics, warnings: cursor.warnings };
}

/** A text that is one expression. It throws on a syntax error. */
export function parseFormula(text: string): { formula: Expression; warnings: readonly Diagnostic[] } {
  const cursor = new TokenCursor(text, SCANNER);
  const formula = parseExpression(cursor);
  if (!cursor.atEnd) cursor.fail("an operator or the end of the formula");
  return { formula, warnings: cursor.warnings };
}

function parseDeclaration(cursor: TokenCursor): Declaration {
  const keyword = cursor.peek();
  if (!DECLARATION_KEYWORDS.includes(keyword.text)) rejectKeyword(cursor);
  const body = parseBody(cursor, cursor.next().text as Declaration["kind"]);
  cursor.expect(";");
  return { ...body, keyword, range: cursor.rangeFrom(keyword) };
}

function rejectKeyword(cursor: TokenCursor): never {
  const token = cursor.peek();
  const meant = token.kind === "name" ? closestName(token.text, DECLARATION_KEYWORDS) : undefined;
  if (meant === undefined) cursor.fail(`a declaration (${DECLARATION_KEYWORDS.join(", ")})`);
  const range = rangeOf(token);
  const fix = replaceWith(range, meant);
  const message = `syntax error: expected a declaration, found '${token.text}'; did you mean '${meant}'?`;
  throw new InputError([{ severity: "error", message, range, fix }]);
}

function parseBody(cursor: TokenCursor, kind: Declaration["kind"]): DeclarationBody {
  const expression = (): Expression => parseExpression(cursor);
  const updates = (): Binding[] => cursor.list(() => parseUpdate(cursor));
  const name = (): Token => cursor.expectName();
  const location = (): Token => cursor.expectName("a location");
  const after = <Part>(symbol: string, parse: () => Part): Part => {
    cursor.expect(symbol);
    return parse();
  };
  switch (kind) {
    case "precision":
      return { kind, value: expression() };
    case "const":
    case "property":
      return { kind, name: name(), value: after("=", expression) };
    case "attr":
      return { kind, items: cursor.list(() => parseBinding(cursor, "=")) };
    case "def":
      return { kind, name: name(), parameters: parseParameters(cursor), value: after("=", expression) };
    case "action":
      return { kind, name: name(), updates: after("=", updates) };
    case "location":
      return { kind, items: cursor.list(() => parsePlace(cursor, kind)) };
    case "state":
      return { kind, items: [parsePlace(cursor, kind)] };
    case "initial":
      return { kind, target: location(), when: parseClause(cursor, "when", expression) };
    case "edge":
      return {
        kind,
        source: location(),
        target: after("->", location),
        when: parseClause(cursor, "when", expression),
        do: parseClause(cursor, "do", updates),
      };
  }
}

function parseClause<Body>(cursor: TokenCursor, word: string, parse: () => Body): Clause<Body> | undefined {
  const keyword = cursor.accept(word);
  return keyword && { keyword, body: parse(), range: cursor.rangeFrom(keyword) };
}

function parseParameters(cursor: TokenCursor): Token[] {
  if (!cursor.accept("(")) return [];
  const parameters = cursor.list(() => cursor.expectName("a parameter"));
  cursor.expect(")");
  return parameters;
}

function parseBinding(cursor: TokenCursor, symbol: string): Binding {
  const name = cursor.expectName("an attribute");
  const value = cursor.accept(symbol) && parseExpression(cursor);
  return { name, value, range: cursor.rangeFrom(name) };
}

function parseUpdate(cursor: TokenCursor): Binding {
  const update = parseBinding(cursor, ":=");
  if (update.value || !cursor.at("=")) return update;
  const range = rangeOf(cursor.peek());
  const fix = replaceWith(range, ":=");
  throw new InputError([{ severity: "error", message: "syntax error: an update takes ':=', not '='", range, fix }]);
}

function parsePlace(cursor: TokenCursor, kind: "location" | "state"): Place {
  const name = cursor.expectName();
  const at = parseClause(cursor, "at", () => parsePoint(cursor));
  const parseValue = (): Binding => {
    const binding = parseBinding(cursor, "=");
    return binding.value ? binding : cursor.fail("'='");
  };
  const values = kind === "state" ? parseClause(cursor, "with", () => cursor.list(parseValue)) : undefined;
  return { name, at, with: values, range: cursor.rangeFrom(name) };
}

function parsePoint(cursor: TokenCursor): [Expression, Expression] {
  cursor.expect("(");
  const x = parseExpression(cursor);
  cursor.expect(",");
  const y = parseExpression(cursor);
  cursor.expect(")");
  return [x, y];
}
