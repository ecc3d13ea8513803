import { InputError } from "../../../core/runtime/errors.ts";
import { span } from "../../../core/source/range.ts";
import { Scanner, type Token } from "../../../core/text/scanner.ts";
import { TokenCursor } from "../../../core/text/token-cursor.ts";
import { type Expression, KEYWORDS, type Name, type Operator } from "./tree.ts";

export const SCANNER = new Scanner({
  symbols: "<=> => -> <= >= != .. = < > + - * / ^ ! & | ? : ; , ( ) [ ] '".split(" "),
  number: /(?:\d+\.(?!\.)\d*|\.\d+|\d+)(?:[eE][+-]?\d+)?/,
  strings: true,
  keywords: KEYWORDS,
});

/** Loosest first. */
const LEVELS = ["=>", "<=>", "|", "&", "!", "= !=", "< <= >= >", "+ -", "* /", "^"];
const LEVEL_OF = new Map(LEVELS.flatMap((symbols, level) => symbols.split(" ").map((symbol) => [symbol, level])));
const IMPLIES_LEVEL = LEVELS.indexOf("=>");
const NOT_LEVEL = LEVELS.indexOf("!");

export function nameOf({ kind, text, start, end }: Token): Name {
  return { text: kind === "string" ? text.slice(1, -1) : text, range: { start, end } };
}

export function parseName(cursor: TokenCursor, expected: string): Name {
  return nameOf(cursor.expectName(expected));
}

/** At `--e->`, which ends a guard although `- -e` would continue it. */
export function atEventArrow(cursor: TokenCursor): boolean {
  const [first, second] = [cursor.peek(), cursor.peek(1)];
  return first.text === "-" && second.text === "-" && cursor.peek(2).kind === "name" && cursor.peek(3).text === "->";
}

export function parseExpression(cursor: TokenCursor): Expression {
  return cursor.nested(() => {
    const condition = parseOperators(cursor, 0);
    if (!cursor.accept("?")) return condition;
    const yes = parseExpression(cursor);
    cursor.expect(":");
    const no = parseExpression(cursor);
    return { kind: "choice", operands: [condition, yes, no], range: span(condition.range, no.range) };
  });
}

/** A text that is one expression and nothing else. */
export function parseLoneExpression(text: string): Expression {
  const cursor = new TokenCursor(text, SCANNER);
  const expression = parseExpression(cursor);
  if (!cursor.atEnd) cursor.fail("an operator or the end of the expression");
  return expression;
}

function levelAhead(cursor: TokenCursor): number {
  return cursor.at("!") || atEventArrow(cursor) ? -1 : (LEVEL_OF.get(cursor.peek().text) ?? -1);
}

function parseOperators(cursor: TokenCursor, loosest: number): Expression {
  let left = parsePrefixed(cursor);
  for (let level = levelAhead(cursor); level >= loosest; level = levelAhead(cursor)) {
    const operators: Operator[] = [];
    const operands = [left];
    while (levelAhead(cursor) === level) {
      operators.push(cursor.next().text as Operator);
      const groupsRight = level === IMPLIES_LEVEL;
      operands.push(
        groupsRight ? cursor.nested(() => parseOperators(cursor, level)) : parseOperators(cursor, level + 1),
      );
    }
    left = { kind: "chain", operators, operands, range: cursor.rangeFrom(left.range) };
  }
  return left;
}

function parsePrefixed(cursor: TokenCursor): Expression {
  const sign = cursor.accept("!") ?? cursor.accept("-");
  if (!sign) return parsePrimary(cursor);
  const isNot = sign.text === "!";
  const operand = cursor.nested(() => (isNot ? parseOperators(cursor, NOT_LEVEL) : parsePrefixed(cursor)));
  return { kind: isNot ? "not" : "negate", operand, range: cursor.rangeFrom(sign) };
}

function parsePrimary(cursor: TokenCursor): Expression {
  const token = cursor.peek();
  const name = nameOf(token);
  const { range } = name;
  if (cursor.accept("(")) {
    const inner = parseExpression(cursor);
    cursor.expect(")");
    return { ...inner, range: cursor.rangeFrom(token) };
  }
  if (cursor.accept("true") ?? cursor.accept("false")) {
    return { kind: "literal", type: "bool", value: Number(token.text === "true"), range };
  }
  if (token.kind === "number") return parseNumber(cursor);
  if (token.kind !== "string" && !cursor.atName) cursor.fail("an expression");
  cursor.next();
  if (token.kind === "string") return { kind: "label", name, range };
  return cursor.accept("(") ? parseCall(cursor, name) : { kind: "name", name, range };
}

function parseNumber(cursor: TokenCursor): Expression {
  const { text, range } = nameOf(cursor.next());
  const value = Number(text);
  const isLost = value === 0 && /^[^eE]*[1-9]/.test(text);
  if (isLost || !Number.isFinite(value)) {
    throw new InputError(`the number ${text.slice(0, 40)} is too ${isLost ? "small" : "large"} for a double`, range);
  }
  return { kind: "literal", type: /^\d+$/.test(text) ? "int" : "double", value, range };
}

function parseCall(cursor: TokenCursor, written: Name): Expression {
  let callee = written;
  if (written.text === "func") {
    callee = parseName(cursor, "the name of a function");
    cursor.expect(",");
  }
  const operands = cursor.argumentList(parseExpression);
  cursor.expect(")");
  return { kind: "call", callee, operands, range: cursor.rangeFrom(written.range) };
}
