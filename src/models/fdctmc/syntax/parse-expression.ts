import { InputError } from "../../../core/runtime/errors.ts";
import { span } from "../../../core/source/range.ts";
import { type Grammar, operatorParser } from "../../../core/text/precedence.ts";
import { type Lexicon, Scanner, type Token } from "../../../core/text/scanner.ts";
import { TokenCursor } from "../../../core/text/token-cursor.ts";
import { type Expression, KEYWORDS, type Name, type Operator, PRISM_KEYWORDS } from "./tree.ts";

export const LEXICON: Lexicon = {
  symbols: "<=> => -> <= >= != .. = < > + - * / ^ ! & | ? : ; , ( ) [ ] '".split(" "),
  number: /(?:\d+\.(?!\.)\d*|\.\d+|\d+)(?:[eE][+-]?\d+)?/,
  strings: true,
  keywords: KEYWORDS,
};

export const SCANNER = new Scanner(LEXICON);

/** The cursor of a language whose expressions have more operands than a model's. */
export abstract class ExtendedCursor extends TokenCursor {
  /** Nothing, if no such operand is ahead. */
  abstract parseOperand(): Expression | undefined;
}

export const GRAMMAR: Grammar<TokenCursor, Expression> = {
  levels: [
    { form: "right", operators: ["=>"] },
    { form: "chain", operators: ["<=>"] },
    { form: "chain", operators: ["|"] },
    { form: "chain", operators: ["&"] },
    { form: "free-prefix", operators: ["!"] },
    { form: "chain", operators: ["=", "!="] },
    { form: "chain", operators: ["<", "<=", ">=", ">"] },
    { form: "chain", operators: ["+", "-"] },
    { form: "chain", operators: ["*", "/"] },
    { form: "right", operators: ["^"] },
    { form: "prefix", operators: ["-"] },
  ],
  operand: parsePrimary,
  prefix: (sign, operand, cursor) => ({
    kind: sign.text === "!" ? "not" : "negate",
    operand,
    range: cursor.rangeFrom(sign),
  }),
  infix: (operands, operators, cursor) => ({
    kind: "chain",
    operators: operators.map(({ text }) => text as Operator),
    operands,
    range: cursor.rangeFrom(operands[0].range),
  }),
  admits: (cursor) => !atEventArrow(cursor),
};

const parseOperators = operatorParser(GRAMMAR);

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
    const condition = parseOperators(cursor);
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
  // A model that reserves more words has declared none of them.
  cursor.keywords = PRISM_KEYWORDS;
  const expression = parseExpression(cursor);
  if (!cursor.atEnd) cursor.fail("an operator or the end of the expression");
  return expression;
}

function parsePrimary(cursor: TokenCursor): Expression {
  const extended = cursor instanceof ExtendedCursor && cursor.parseOperand();
  if (extended) return extended;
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
