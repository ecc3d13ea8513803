import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import type { Range } from "../../../../core/source/range.ts";
import { operatorParser, type Tokens } from "../../../../core/text/precedence.ts";
import { strayCharacter } from "../../../../core/text/stray-characters.ts";
import { MAX_NESTING } from "../../../../core/text/token-cursor.ts";
import type { Expression, Value } from "../tree.ts";

const MAX_VALUE_LENGTH = 2000;
/** Bounds the digits of a value worked out exactly, and the degree of a parametric one. */
const MAX_WEIGHT = 1000;
const SMALLEST_NORMAL = 2 ** -1022;

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const NAME = /[\p{L}_][\p{L}\p{M}0-9_]*/uy;
const WHOLE_EXPONENT = /([+-]?\d+)(?![\d.])|\(([+-]?\d+)\)/y;
const BLANKS = /\s*/y;

export interface ParameterMention extends Range {
  readonly name: string;
}

export function isParameterName(name: string): boolean {
  NAME.lastIndex = 0;
  return NAME.exec(name)?.[0] === name;
}

/** Reads `2*x`. The ranges of an InputError are offsets into `text`. */
export function parseValue(text: string): Value {
  return readValue(text, { start: 0, end: text.length });
}

/** Reads the value that fills `range` of a larger text, and adds the parameters that it names to `mentions`. */
export function readValue(text: string, range: Range, mentions: ParameterMention[] = []): Value {
  const written = text.slice(range.start, range.end);
  if (written.length > MAX_VALUE_LENGTH) {
    throw new InputError(`size limit: a value may have ${MAX_VALUE_LENGTH} characters`, range);
  }
  const expression = new ValueParser(written, range.start, mentions).parse();
  if (weight(expression) > MAX_WEIGHT) throw new InputError(`size limit: the powers in ${written} are too high`, range);
  return { text: written.replace(/\s/g, "").normalize("NFC"), expression };
}

function weight(expression: Expression): number {
  switch (expression.kind) {
    case "number":
      return (expression.decimal.length + Math.abs(Math.log10(Number(expression.decimal) || 1))) / 10;
    case "parameter":
      return 1;
    case "negate":
      return weight(expression.operand);
    case "power":
      return weight(expression.base) * Math.max(1, Math.abs(expression.exponent));
    case "call":
      return 1;
    default:
      return weight(expression.left) + weight(expression.right);
  }
}

const parseOperators = operatorParser<ValueParser, Expression>({
  levels: [
    { form: "chain", operators: ["+", "-"] },
    { form: "chain", operators: ["*", "/"] },
    { form: "prefix", operators: ["+", "-"] },
  ],
  operand: (parser) => parser.power(),
  prefix: (sign, operand) => (sign.text === "-" ? { kind: "negate", operand } : operand),
  infix: (operands, operators) =>
    operands.reduce((left, right, i) => ({ kind: operators[i - 1].text as "+" | "-" | "*" | "/", left, right })),
});

/** Every operator is one character, so the text needs no scanner. */
class ValueParser implements Tokens {
  private readonly text: string;
  private readonly origin: number;
  private readonly mentions: ParameterMention[];
  private offset = 0;
  private depth = 0;

  constructor(text: string, origin: number, mentions: ParameterMention[]) {
    this.text = text;
    this.origin = origin;
    this.mentions = mentions;
  }

  parse(): Expression {
    const expression = this.sum();
    return this.offset < this.text.length ? this.fail("an operator") : expression;
  }

  peek(): { text: string } {
    this.match(BLANKS);
    return { text: this.text.charAt(this.offset) };
  }

  next(): { text: string } {
    const token = this.peek();
    this.offset++;
    return token;
  }

  nested<T>(parse: () => T): T {
    if (++this.depth > MAX_NESTING) {
      throw new InputError(`nesting limit: this is nested more than ${MAX_NESTING} deep`, this.rangeAhead(1));
    }
    const inner = parse();
    this.depth--;
    return inner;
  }

  /** An exponent is a whole number and no expression, so `2^3^2` is refused. */
  power(): Expression {
    const base = this.atom();
    if (!this.accept("^")) return base;
    const exponent = this.match(WHOLE_EXPONENT) ?? this.fail("a whole exponent");
    if (this.accept("^")) this.fail("parentheses, as in (2^3)^2, for a power of a power");
    return { kind: "power", base, exponent: Number(exponent[1] ?? exponent[2]) };
  }

  private sum(): Expression {
    return this.nested(() => parseOperators(this));
  }

  private atom(): Expression {
    if (this.accept("(")) {
      const inner = this.sum();
      return this.accept(")") ? inner : this.fail("')'");
    }
    const start = this.origin + this.offset;
    const decimal = this.match(NUMBER)?.[0];
    if (decimal) return numberAt(decimal, { start, end: start + decimal.length });
    const written = this.match(NAME)?.[0] ?? this.fail("a number or a parameter");
    const name = written.normalize("NFC");
    this.mentions.push({ name, start, end: start + written.length });
    return { kind: "parameter", name };
  }

  private accept(sign: string): boolean {
    const isAhead = this.peek().text === sign;
    if (isAhead) this.offset++;
    return isAhead;
  }

  private match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.text);
    if (match) this.offset = pattern.lastIndex;
    return match ?? undefined;
  }

  private rangeAhead(length: number): Range {
    return { start: this.origin + this.offset, end: this.origin + Math.min(this.offset + length, this.text.length) };
  }

  private fail(expected: string): never {
    throw new InputError([this.problemAhead(expected)]);
  }

  private problemAhead(expected: string): Diagnostic {
    const { text, offset } = this;
    if (/^\d,\d$/.test(text.slice(offset - 1, offset + 2))) {
      const range = this.rangeAhead(1);
      const fix = { title: "Replace with a decimal point", edits: [{ range, text: "." }] };
      return { severity: "error", message: `${text} has a decimal comma; write a point`, range, fix };
    }
    // In `1e−3` the parser trips at the `e`.
    const stray = /^e?[^ -~]/i.exec(text.slice(offset));
    if (stray) {
      this.offset += stray[0].length - 1;
      const range = this.rangeAhead(1);
      const { message, fix } = strayCharacter(text, this.offset);
      const moved = fix && { ...fix, edits: fix.edits.map((edit) => ({ ...edit, range })) };
      return { severity: "error", message, range, fix: moved };
    }
    const found = offset < text.length ? `'${text.slice(offset, offset + 20)}'` : "its end";
    return {
      severity: "error",
      message: `expected ${expected} in the value '${text}', found ${found}`,
      range: this.rangeAhead(1),
    };
  }
}

/** A number that a double cannot hold would silently turn into 0 or infinity. */
function numberAt(decimal: string, range: Range): Expression {
  const size = Number(decimal);
  if (/^[0.]+(e|$)/i.test(decimal)) return { kind: "number", decimal: "0" };
  if (size < SMALLEST_NORMAL || size > Number.MAX_VALUE) {
    throw new InputError(`the number ${decimal} is too ${size > 1 ? "large" : "small"} to compute with`, range);
  }
  return { kind: "number", decimal: decimal.replace(/(e[+-]?)0+(?=\d)/i, "$1") };
}
