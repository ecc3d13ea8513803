import { InputError } from "../../../core/runtime/errors.ts";
import { replaceWith } from "../../../core/source/diagnostic.ts";
import { rangeOf, span } from "../../../core/source/range.ts";
import { operatorParser } from "../../../core/text/precedence.ts";
import type { Token } from "../../../core/text/scanner.ts";
import type { TokenCursor } from "../../../core/text/token-cursor.ts";
import { BUILT_IN_CONSTANTS, BUILT_IN_FUNCTIONS, COMPARISONS, type Expression, TEMPORAL_OPERATORS } from "./tree.ts";

/** What other languages write, and this one's spelling. The scanner splits each into two equal tokens. */
const DOUBLED = ["&", "|", "="];

const parseOperators = operatorParser<TokenCursor, Expression>({
  levels: [
    // The compiler reads all but the last operand as premises, which groups them to the right.
    { form: "chain", operators: ["->"] },
    { form: "chain", operators: ["|"] },
    { form: "chain", operators: ["&"] },
    { form: "chain", operators: COMPARISONS },
    { form: "chain", operators: ["+", "-"] },
    { form: "chain", operators: ["*", "/"] },
    { form: "free-prefix", operators: ["!", "-"] },
    { form: "right", operators: ["^"] },
  ],
  operand: parsePrimary,
  prefix: (token, operand, cursor) => ({ kind: "prefix", token, range: cursor.rangeFrom(token), operands: [operand] }),
  infix: (operands, operators, cursor) => ({
    kind: "chain",
    token: operators[0],
    range: cursor.rangeFrom(operands[0].range),
    operands,
    operators,
  }),
  admits(cursor, earlier) {
    const operator = cursor.peek();
    if (earlier > 0 && COMPARISONS.includes(operator.text)) {
      const message = `syntax error: comparisons do not chain, so '${operator.text}' needs parentheses or '&'`;
      throw new InputError(message, rangeOf(operator));
    }
    rejectDoubled(operator, cursor.peek(1));
    return true;
  },
});

export function parseExpression(cursor: TokenCursor): Expression {
  return cursor.nested(() => parseOperators(cursor));
}

function rejectDoubled(operator: Token, next: Token): void {
  const { text } = operator;
  if (!DOUBLED.includes(text) || next.text !== text || next.start !== operator.end) return;
  const range = span(operator, next);
  const fix = replaceWith(range, text);
  throw new InputError([
    { severity: "error", message: `syntax error: write '${text}${text}' as '${text}'`, range, fix },
  ]);
}

function parsePrimary(cursor: TokenCursor): Expression {
  const token = cursor.peek();
  if (cursor.accept("(")) {
    const inner = parseExpression(cursor);
    cursor.expect(")");
    return { ...inner, range: cursor.rangeFrom(token) };
  }
  if (cursor.accept("@")) {
    return { kind: "location", token: cursor.expectName("a location"), range: cursor.rangeFrom(token) };
  }
  if (TEMPORAL_OPERATORS.includes(token.text)) return parseTemporal(cursor);

  if (BUILT_IN_FUNCTIONS.includes(token.text) || (cursor.atName && cursor.peek(1).text === "(")) {
    cursor.next();
    cursor.expect("(");
    const operands = cursor.argumentList(parseExpression);
    cursor.expect(")");
    return { kind: "call", token, range: cursor.rangeFrom(token), operands };
  }
  return parseAtom(cursor, "an expression");
}

function parseAtom(cursor: TokenCursor, expected: string): Expression {
  const { kind, text } = cursor.peek();
  const isName = cursor.atName || BUILT_IN_CONSTANTS.includes(text);
  if (kind !== "number" && !isName) cursor.fail(expected);
  const token = cursor.next();
  return { kind: isName ? "name" : "number", token, range: rangeOf(token) };
}

function parseTemporal(cursor: TokenCursor): Expression {
  const token = cursor.next();
  const isCounted = token.text.endsWith("X") && cursor.accept("^");
  const count = isCounted ? parseAtom(cursor, "a whole number or the name of a constant") : undefined;
  if (!cursor.accept("(")) cursor.fail(`'(' after the temporal operator '${token.text}'`);
  const operands = [parseExpression(cursor)];
  if (token.text.length === 1) {
    cursor.expect("U");
    operands.push(parseExpression(cursor));
  }
  cursor.expect(")");
  return { kind: "temporal", token, range: cursor.rangeFrom(token), operands, count };
}
