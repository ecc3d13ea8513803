import type { Context } from "../../../core/runtime/context.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import type { Token } from "../../../core/text/scanner.ts";
import { TokenCursor } from "../../../core/text/token-cursor.ts";
import { withHint } from "./hints.ts";
import { parseAssignment, parseBounds, parseExpression, parsePlace } from "./parse-expression.ts";
import { parseProgram } from "./parse-statement.ts";
import { SCANNER } from "./scanner.ts";
import type { Declaration, FileSyntax, RuleSyntax, SchedulerSyntax, StateSyntax, VariableDeclaration } from "./tree.ts";

export interface ParsedFile {
  readonly syntax: FileSyntax;
  readonly diagnostics: Diagnostic[];
  /** True if all of the text is in `syntax`. A file that ends after its declarations is complete, though in error. */
  readonly isComplete: boolean;
}

const DECLARATION_STARTS = ["const", "low", "high"];
const STATE_STARTS = ["init", "state"];

/** Never throws: what cannot be read is left out, and reported. */
export function parseFile(text: string, context?: Context): ParsedFile {
  const cursor = new TokenCursor(text, SCANNER, context);
  const declarations = parseWhileAt(cursor, DECLARATION_STARTS, parseDeclaration);
  const schedulers = parseWhileAt(cursor, ["scheduler"], parseScheduler);
  const isExplicit = STATE_STARTS.includes(cursor.peek().text);
  const states = isExplicit ? parseStates(cursor) : [];
  const isBare = cursor.atEnd && cursor.diagnostics.length === 0;
  const program = isExplicit ? undefined : parseProgram(cursor);
  const diagnostics = [...explained(cursor.diagnostics, cursor.tokens), ...cursor.warnings];
  const isComplete = isBare || cursor.diagnostics.length === 0;
  return { syntax: { declarations, schedulers, program, states }, diagnostics, isComplete };
}

/** One message for a place is enough: an unclosed block is missed by every block round it. */
function explained(diagnostics: readonly Diagnostic[], tokens: readonly Token[]): Diagnostic[] {
  const distinct = diagnostics.filter(({ range }, i) => range?.start !== diagnostics[i - 1]?.range?.start);
  const indexOf = ({ range }: Diagnostic): number => tokens.findIndex(({ start }) => start === range?.start);
  return distinct.map((error) => withHint(error, tokens, indexOf(error)));
}

function parseWhileAt<Item>(
  cursor: TokenCursor,
  starts: readonly string[],
  parseItem: (cursor: TokenCursor) => Item,
): Item[] {
  const isStart = (token: Token): boolean => starts.includes(token.text);
  const items: Item[] = [];
  while (isStart(cursor.peek())) {
    const item = cursor.recover(() => parseItem(cursor), ";");
    if (item) items.push(item);
  }
  return items;
}

function parseDeclaration(cursor: TokenCursor): Declaration {
  if (!cursor.at("const")) return parseVariables(cursor);
  const keyword = cursor.next();
  const name = cursor.expectName();
  cursor.expect("=");
  const value = parseExpression(cursor);
  cursor.expect(";");
  return { kind: "const", name, value, range: cursor.rangeFrom(keyword) };
}

function parseVariables(cursor: TokenCursor): VariableDeclaration {
  const keyword = cursor.next();
  const items = cursor.list(parsePlace);
  cursor.expect(":");
  const bounds = cursor.accept("bool") ? undefined : parseBounds(cursor);
  const initial = cursor.accept("=") && parseExpression(cursor);
  cursor.expect(";");
  const kind = keyword.text as VariableDeclaration["kind"];
  return { kind, items, bounds, initial, range: cursor.rangeFrom(keyword) };
}

function parseScheduler(cursor: TokenCursor): SchedulerSyntax {
  cursor.expect("scheduler");
  const name = cursor.expectName();
  cursor.expect("{");
  const memory = parseWhileAt(cursor, ["var"], parseVariables);
  const rules = parseWhileAt(cursor, ["when", "run"], parseRule);
  if (!cursor.accept("}")) cursor.fail("'when', 'run' or '}'");
  return { name, memory, rules };
}

function parseRule(cursor: TokenCursor): RuleSyntax {
  const condition = cursor.accept("when") && parseExpression(cursor);
  cursor.expect("run");
  const threads = cursor.accept("any") ? "any" : cursor.list(parseExpression);
  const updates = cursor.accept("then") ? cursor.list(parseAssignment) : [];
  cursor.expect(";");
  return { condition, threads, updates };
}

function parseStates(cursor: TokenCursor): StateSyntax[] {
  const isStart = (token: Token): boolean => STATE_STARTS.includes(token.text);
  const states: StateSyntax[] = [];
  while (!cursor.atEnd) cursor.recover(() => states.push(parseState(cursor)), ";", isStart);
  return states;
}

function parseState(cursor: TokenCursor): StateSyntax {
  const first = cursor.peek();
  const init = cursor.accept("init");
  cursor.expect("state");
  const name = cursor.expectName();
  const parenthesis = cursor.expect("(");
  const values = cursor.at(")") ? [] : cursor.list(parseValue);
  cursor.expect(")");
  const valuesRange = cursor.rangeFrom(parenthesis);
  const successors = cursor.accept("->") ? cursor.list(() => cursor.expectName("a state's name")) : [];
  cursor.expect(";");
  return { init, name, values, valuesRange, successors, range: cursor.rangeFrom(first) };
}

function parseValue(cursor: TokenCursor): StateSyntax["values"][number] {
  const name = cursor.expectName("a variable's name");
  cursor.expect("=");
  return { name, value: parseExpression(cursor) };
}
