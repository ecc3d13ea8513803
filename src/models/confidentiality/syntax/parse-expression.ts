import { InputError } from "../../../core/runtime/errors.ts";
import { rangeOf, span } from "../../../core/source/range.ts";
import { operatorParser } from "../../../core/text/precedence.ts";
import type { TokenCursor } from "../../../core/text/token-cursor.ts";
import type { Assignment, Bounds, Expression, Place } from "./tree.ts";

/** A chain such as `a + b + c` is a deep tree, which the compiler and its closures walk by recursion. */
const MAX_OPERATORS = 1000;

const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];

const parseOperators = operatorParser<TokenCursor, Expression>({
  levels: [
    { form: "chain", operators: ["or"] },
    { form: "chain", operators: ["and"] },
    { form: "prefix", operators: ["not"] },
    { form: "chain", operators: COMPARISONS },
    { form: "chain", operators: ["+", "-"] },
    { form: "chain", operators: ["*", "/", "%"] },
    { form: "prefix", operators: ["-"] },
  ],
  operand: parseOperand,
  prefix: (operator, operand) => ({ kind: "unary", operator, operand, range: span(operator, operand.range) }),
  infix: (operands, operators) =>
    operands.reduce((left, right, i) => ({
      kind: "binary",
      operator: operators[i - 1],
      left,
      right,
      range: span(left.range, right.range),
    })),
  admits: (cursor, earlier) =>
    earlier === 0 || !COMPARISONS.includes(cursor.peek().text) || cursor.fail("'and' or 'or' between two comparisons"),
});

export function parseExpression(cursor: TokenCursor): Expression {
  return withinLimit(parseInner(cursor));
}

export function parsePlace(cursor: TokenCursor): Place {
  return withinLimit(parseInnerPlace(cursor));
}

export function parseAssignment(cursor: TokenCursor): Assignment {
  const target = parsePlace(cursor);
  cursor.expect(":=");
  return { target, value: parseExpression(cursor) };
}

export function parseBounds(cursor: TokenCursor): Bounds {
  const low = parseExpression(cursor);
  cursor.expect("..");
  return { low, high: parseExpression(cursor) };
}

function parseInner(cursor: TokenCursor): Expression {
  return cursor.nested(() => parseOperators(cursor));
}

function parseInnerPlace(cursor: TokenCursor): Place {
  const name = cursor.expectName();
  const index = cursor.accept("[") && closedBy(cursor, "]");
  return { kind: "place", name, index, range: cursor.rangeFrom(name) };
}

function parseOperand(cursor: TokenCursor): Expression {
  const token = cursor.peek();
  const range = rangeOf(token);
  if (token.kind === "number") return { kind: "number", value: Number(cursor.next().text), range };
  if (cursor.accept("true")) return { kind: "number", value: 1, range };
  if (cursor.accept("false")) return { kind: "number", value: 0, range };

  if (cursor.accept("(")) return { ...closedBy(cursor, ")"), range: cursor.rangeFrom(token) };
  if (cursor.peek(1).text === "(" && cursor.accept("enabled")) {
    cursor.expect("(");
    return { kind: "enabled", thread: closedBy(cursor, ")"), range: cursor.rangeFrom(token) };
  }
  return cursor.atName ? parseInnerPlace(cursor) : cursor.fail("an expression");
}

function closedBy(cursor: TokenCursor, bracket: string): Expression {
  const inner = parseInner(cursor);
  cursor.expect(bracket);
  return inner;
}

function withinLimit<Whole extends Expression>(whole: Whole): Whole {
  const waiting: Expression[] = [whole];
  for (let [part, count] = [waiting.pop(), 0]; part; part = waiting.pop()) {
    if (part.kind === "unary") waiting.push(part.operand);
    else if (part.kind === "enabled") waiting.push(part.thread);
    else if (part.kind === "place" && part.index) waiting.push(part.index);
    else if (part.kind === "binary") {
      waiting.push(part.left, part.right);
      if (++count <= MAX_OPERATORS) continue;
      const message = `nesting limit: this expression has more than ${MAX_OPERATORS} operators; split it`;
      throw new InputError(message, whole.range);
    }
  }
  return whole;
}
