import { InputError } from "../../../core/runtime/errors.ts";
import { rangeOf, span } from "../../../core/source/range.ts";
import type { TokenCursor } from "../../../core/text/token-cursor.ts";
import type { Assignment, Bounds, Expression, Place } from "./tree.ts";

/** A chain such as `a + b + c` is a deep tree, which the compiler and its closures walk by recursion. */
const MAX_OPERATORS = 1000;

const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];

export function parseExpression(cursor: TokenCursor): Expression {
  return new ExpressionParser(cursor).disjunction();
}

export function parsePlace(cursor: TokenCursor): Place {
  return new ExpressionParser(cursor).place();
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

class ExpressionParser {
  private readonly cursor: TokenCursor;
  private operators = 0;

  constructor(cursor: TokenCursor) {
    this.cursor = cursor;
  }

  disjunction(): Expression {
    return this.cursor.nested(() => this.chain(["or"], () => this.chain(["and"], () => this.negation())));
  }

  place(): Place {
    const { cursor } = this;
    const name = cursor.expectName();
    const index = cursor.accept("[") && this.closedBy("]");
    return { kind: "place", name, index, range: cursor.rangeFrom(name) };
  }

  private negation(): Expression {
    if (this.cursor.at("not")) return this.unary(() => this.negation());
    const left = this.sum();
    if (!this.atOneOf(COMPARISONS)) return left;
    const comparison = this.binary(left, () => this.sum());
    return this.atOneOf(COMPARISONS) ? this.cursor.fail("'and' or 'or' between two comparisons") : comparison;
  }

  private sum(): Expression {
    return this.chain(["+", "-"], () => this.chain(["*", "/", "%"], () => this.operand()));
  }

  private operand(): Expression {
    const { cursor } = this;
    const token = cursor.peek();
    const range = rangeOf(token);
    if (cursor.at("-")) return this.unary(() => this.operand());
    if (token.kind === "number") return { kind: "number", value: Number(cursor.next().text), range };
    if (cursor.accept("true")) return { kind: "number", value: 1, range };
    if (cursor.accept("false")) return { kind: "number", value: 0, range };

    if (cursor.accept("(")) return { ...this.closedBy(")"), range: cursor.rangeFrom(token) };
    if (cursor.peek(1).text === "(" && cursor.accept("enabled")) {
      cursor.expect("(");
      return { kind: "enabled", thread: this.closedBy(")"), range: cursor.rangeFrom(token) };
    }
    return cursor.atName ? this.place() : cursor.fail("an expression");
  }

  private closedBy(bracket: string): Expression {
    const inner = this.disjunction();
    this.cursor.expect(bracket);
    return inner;
  }

  private chain(operators: readonly string[], parseOperand: () => Expression): Expression {
    let left = parseOperand();
    while (this.atOneOf(operators)) left = this.binary(left, parseOperand);
    return left;
  }

  private binary(left: Expression, parseOperand: () => Expression): Expression {
    const operator = this.cursor.next();
    if (++this.operators > MAX_OPERATORS) {
      const message = `nesting limit: this expression has more than ${MAX_OPERATORS} operators; split it`;
      throw new InputError(message, rangeOf(operator));
    }
    const right = parseOperand();
    return { kind: "binary", operator, left, right, range: span(left.range, right.range) };
  }

  private unary(parseOperand: () => Expression): Expression {
    const operator = this.cursor.next();
    const operand = this.cursor.nested(parseOperand);
    return { kind: "unary", operator, operand, range: span(operator, operand.range) };
  }

  private atOneOf(operators: readonly string[]): boolean {
    return operators.includes(this.cursor.peek().text);
  }
}
