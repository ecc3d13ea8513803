import { insertAt } from "../../../core/source/edits.ts";
import { rangeOf } from "../../../core/source/range.ts";
import type { Token } from "../../../core/text/scanner.ts";
import type { TokenCursor } from "../../../core/text/token-cursor.ts";
import { parseAssignment, parseBounds, parseExpression, parsePlace } from "./parse-expression.ts";
import type { Statement } from "./tree.ts";

type Rule = (cursor: TokenCursor, keyword: Token) => Statement;

/** Each rule starts after its keyword. */
const RULES: ReadonlyMap<string, Rule> = new Map<string, Rule>([
  ["skip", (_cursor, keyword) => ({ kind: "skip", range: rangeOf(keyword) })],
  ["sleep", (cursor, at) => ({ kind: "sleep", duration: parseExpression(cursor), range: cursor.rangeFrom(at) })],
  ["atomic", (cursor, at) => ({ kind: "atomic", body: parseBlock(cursor), range: cursor.rangeFrom(at) })],
  ["lock", (cursor, at) => ({ kind: "lock", target: parsePlace(cursor), range: cursor.rangeFrom(at) })],
  ["unlock", (cursor, at) => ({ kind: "unlock", target: parsePlace(cursor), range: cursor.rangeFrom(at) })],
  ["if", parseIf],
  ["while", parseWhile],
  ["await", parseAwait],
  ["par", parsePar],
]);

export function parseProgram(cursor: TokenCursor): Statement {
  const first = cursor.peek();
  const items = parseSequence(cursor);
  while (cursor.at("}")) {
    cursor.report("';' or the end of the text");
    while (cursor.accept("}") || cursor.accept(";"));
    if (!cursor.atEnd) for (const item of parseSequence(cursor)) items.push(item);
  }
  return { kind: "sequence", items, range: cursor.rangeFrom(first) };
}

/** Reads up to a closing brace or the end of the text. */
function parseSequence(cursor: TokenCursor): Statement[] {
  const isOver = (): boolean => cursor.atEnd || cursor.at("}");
  const isBrace = (token: Token): boolean => token.text === "{" || token.text === "}";
  const items: Statement[] = [];
  const parseItem = (): void => {
    items.push(parseGroup(cursor));
    if (!isOver()) expectSemicolon(cursor);
  };
  if (isOver()) cursor.report("a statement");
  while (!isOver()) cursor.recover(parseItem, ";", isBrace);
  return items;
}

function expectSemicolon(cursor: TokenCursor): void {
  if (cursor.accept(";")) return;
  const token = cursor.peek();
  if (!cursor.atName && !RULES.has(token.text) && token.text !== "{") cursor.fail("';'");
  cursor.report("';'", { title: "Insert ;", edits: [insertAt(cursor.previous.end, ";")] });
}

function parseGroup(cursor: TokenCursor): Statement {
  const operands = [parseStatement(cursor)];
  const operator = cursor.peek();
  while (cursor.accept("||")) operands.push(parseStatement(cursor));
  if (operands.length === 1) return operands[0];
  return { kind: "parallel", operator, operands, range: cursor.rangeFrom(operands[0].range) };
}

function parseStatement(cursor: TokenCursor): Statement {
  return cursor.nested(() => {
    const token = cursor.peek();
    const rule = RULES.get(token.text);
    if (rule) return rule(cursor, cursor.next());
    if (cursor.at("{")) return parseBlock(cursor);
    if (!cursor.atName) cursor.fail("a statement");
    return { kind: "assign", ...parseAssignment(cursor), range: cursor.rangeFrom(token) };
  });
}

function parseBlock(cursor: TokenCursor): Statement {
  const brace = cursor.expect("{");
  const items = parseSequence(cursor);
  if (!cursor.accept("}")) cursor.report("'}'");
  return { kind: "sequence", items, range: cursor.rangeFrom(brace) };
}

/** A branch or a loop's body. It reaches over `||`, which few readers expect. */
function parseBody(cursor: TokenCursor, introducer: string): Statement {
  cursor.expect(introducer);
  const body = parseGroup(cursor);
  if (body.kind === "parallel") {
    const owner = introducer === "do" ? "the body of the loop" : `the ${introducer} branch`;
    const edits = [insertAt(body.range.start, "{ "), insertAt(body.range.end, " }")];
    const message = `this || is part of ${owner}; add braces to show what you mean`;
    cursor.warn(message, body.operator, { title: `Put braces round ${owner}`, edits });
  }
  return body;
}

function parseIf(cursor: TokenCursor, keyword: Token): Statement {
  const condition = parseExpression(cursor);
  const body = parseBody(cursor, "then");
  const otherwise = cursor.at("else") ? parseBody(cursor, "else") : undefined;
  return { kind: "if", condition, body, otherwise, range: cursor.rangeFrom(keyword) };
}

function parseWhile(cursor: TokenCursor, keyword: Token): Statement {
  const condition = parseExpression(cursor);
  return { kind: "while", condition, body: parseBody(cursor, "do"), range: cursor.rangeFrom(keyword) };
}

function parseAwait(cursor: TokenCursor, keyword: Token): Statement {
  const condition = parseExpression(cursor);
  const body = cursor.accept("then") && parseBlock(cursor);
  return { kind: "await", condition, body, range: cursor.rangeFrom(keyword) };
}

function parsePar(cursor: TokenCursor, keyword: Token): Statement {
  const index = cursor.expectName();
  cursor.expect("in");
  const bounds = parseBounds(cursor);
  cursor.expect("do");
  return { kind: "par", index, bounds, body: parseBlock(cursor), range: cursor.rangeFrom(keyword) };
}
