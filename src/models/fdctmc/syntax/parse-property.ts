import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { type Range, rangeOf } from "../../../core/source/range.ts";
import { operatorParser } from "../../../core/text/precedence.ts";
import { Scanner } from "../../../core/text/scanner.ts";
import type { TokenCursor } from "../../../core/text/token-cursor.ts";
import { parseConstant, parseDefinition } from "./parse.ts";
import { ExtendedCursor, GRAMMAR, LEXICON, nameOf, parseExpression, parseName } from "./parse-expression.ts";
import {
  type BodySyntax,
  type BoundSyntax,
  type Comparison,
  type ConstantSyntax,
  type DefinitionSyntax,
  type Expression,
  type MeasureSyntax,
  type Name,
  PRISM_KEYWORDS,
} from "./tree.ts";

export interface PropertySyntax {
  readonly name?: Name;
  /** As written, without the name. */
  readonly text: string;
  readonly value: Expression;
}

export interface PropertyFileSyntax {
  readonly constants: ConstantSyntax[];
  readonly formulas: DefinitionSyntax[];
  readonly labels: DefinitionSyntax[];
  readonly properties: PropertySyntax[];
  readonly diagnostics: Diagnostic[];
  readonly warnings: Diagnostic[];
}

const SCANNER = new Scanner({ ...LEXICON, symbols: [...LEXICON.symbols, "{", "}"], keywords: PRISM_KEYWORDS });
const COMPARISONS: readonly string[] = ["<", "<=", ">=", ">"];
const ARITHMETIC = ["+", "-", "*", "/", "^"];
const CALLS = "min max floor ceil round pow mod log func".split(" ");
const EXTREMES = /^[PR](min|max)+$/;

/** In `F<=T (s=1)`, the bound is no call of `T`. */
const parseArithmetic = operatorParser<TokenCursor, Expression>({
  ...GRAMMAR,
  levels: GRAMMAR.levels.filter(({ operators }) => ARITHMETIC.includes(operators[0])),
  operand(cursor: TokenCursor): Expression {
    if (!cursor.atName || CALLS.includes(cursor.peek().text)) return GRAMMAR.operand(cursor);
    const name = nameOf(cursor.next());
    return { kind: "name", name, range: name.range };
  },
});

function unsupported(what: string, place: Range): InputError {
  return new InputError(`${what} is not supported`, rangeOf(place));
}

function nestedTemporal(place: Range): InputError {
  const cure = "put the inner one in a P operator of its own";
  return new InputError(`nested temporal operators are not supported; ${cure}`, rangeOf(place));
}

/** A model may call a variable `P`, `F` or `U`, so a letter is an operator only where the tokens after it fit. */
class PropertyCursor extends ExtendedCursor {
  private openOperators = 0;

  parseOperand(): Expression | undefined {
    const [token, after] = [this.peek(), this.peek(1).text];
    if (token.text === "filter" && after === "(") return this.parseFilter();
    if (token.text === "multi" && after === "(") throw unsupported("multi", token);
    if (["E", "A"].includes(token.text) && after === "[") throw unsupported(token.text, token);
    if (EXTREMES.test(token.text) && (this.isTest(1) || after === "{")) throw unsupported(token.text, token);
    if (["P", "S", "R"].includes(token.text) && (this.isTest(1) || (token.text === "R" && this.isStructure()))) {
      return this.parseMeasure();
    }
    if (this.openOperators > 0 && this.isTemporal(0, "XFG")) throw nestedTemporal(token);
    return undefined;
  }

  override fail(expected: string): never {
    if (this.openOperators > 0 && this.isTemporal(0, "UW")) throw nestedTemporal(this.peek());
    if (this.openOperators > 0 && this.at("R")) throw unsupported("release", this.peek());
    return super.fail(expected);
  }

  /** The place after the arithmetic that starts `ahead`, or that of the token which breaks it off. */
  private pastArithmetic(ahead: number): number {
    for (let at = ahead; ; at++) {
      while (this.peek(at).text === "-") at++;
      const { kind, text } = this.peek(at);
      if (kind === "number" || kind === "name") at++;
      else if (text !== "(") return at;
      if ((text === "(" || CALLS.includes(text)) && this.peek(at).text === "(") at = this.pastBrackets(at, "(", ")");
      if (!ARITHMETIC.includes(this.peek(at).text)) return at;
    }
  }

  private pastBrackets(ahead: number, open: string, close: string): number {
    let at = ahead + 1;
    for (let depth = 1; depth > 0 && this.peek(at).kind !== "end"; at++) {
      depth += +(this.peek(at).text === open) - +(this.peek(at).text === close);
    }
    return at;
  }

  private isTest(ahead: number): boolean {
    const { text } = this.peek(ahead);
    if (text === "=") return this.peek(ahead + 1).text === "?";
    return COMPARISONS.includes(text) && this.peek(this.pastArithmetic(ahead + 1)).text === "[";
  }

  /** Tells `R{…}=?` from a variable `R` before a filter. */
  private isStructure(): boolean {
    return this.peek(1).text === "{" && !["]", "{"].includes(this.peek(this.pastBrackets(1, "{", "}")).text);
  }

  /** Whether one of these letters is ahead, with an operand after it and its bound. */
  private isTemporal(ahead: number, letters: string): boolean {
    const [{ text }, after] = [this.peek(ahead), this.peek(ahead + 1).text];
    if (text.length !== 1 || !letters.includes(text)) return false;
    const hasBound = text !== "X" && (after === "=" || COMPARISONS.includes(after));
    const at = hasBound ? this.pastArithmetic(ahead + 2) : ahead + 1;
    const operand = this.peek(at);
    if (operand.kind === "name") return !this.isTemporal(at, "UWR");
    return after === "[" || operand.kind === "number" || operand.kind === "string" || /^[(!]$/.test(operand.text);
  }

  private parseFilter(): Expression {
    const first = this.next();
    this.expect("(");
    const name = parseName(this, "the name of a filter, such as max");
    this.expect(",");
    const value = parseExpression(this);
    const where = this.accept(",") && parseExpression(this);
    this.expect(")");
    return filterOf(name, value, where, this.rangeFrom(first));
  }

  private parseMeasure(): Expression {
    const first = this.next();
    const letter = first.text as MeasureSyntax["letter"];
    const rewards = this.parseBraces();
    if (this.at("min") || this.at("max")) throw unsupported(letter + this.peek().text, first);
    const test = this.parseTest();
    this.expect("[");
    this.openOperators++;
    try {
      const body = letter === "P" ? this.parsePath() : letter === "R" ? this.parseCost() : this.parseShare(first);
      const where = this.parseBraces();
      const name = where && this.at("{") ? this.parseExtreme() : { text: "state", range: rangeOf(first) };
      this.expect("]");
      const range = this.rangeFrom(first);
      const inner = [rewards, test?.threshold, ...(body.bound?.times ?? []), ...body.states];
      const operands = inner.filter((operand) => operand !== undefined);
      const measure: Expression = { kind: "operator", operator: { letter, rewards, test, body }, operands, range };
      return where ? filterOf(name, measure, where, range) : measure;
    } finally {
      this.openOperators--;
    }
  }

  private parseBraces(): Expression | undefined {
    const inner = this.accept("{") && parseExpression(this);
    if (inner) this.expect("}");
    return inner;
  }

  private parseExtreme(): Name {
    this.expect("{");
    const name = nameOf(this.accept("min") ?? this.accept("max") ?? this.fail("'min' or 'max'"));
    this.expect("}");
    return name;
  }

  private parseTest(): MeasureSyntax["test"] {
    if (this.accept("=")) {
      this.expect("?");
      return undefined;
    }
    if (!COMPARISONS.includes(this.peek().text)) this.fail("'=?' or a comparison");
    return { relation: this.next().text as Comparison, threshold: parseArithmetic(this) };
  }

  private parseShare(letter: Range): BodySyntax {
    return { form: "S", states: [parseExpression(this)], range: rangeOf(letter) };
  }

  private parsePath(): BodySyntax {
    const isPrefix = /^[XFG]$/.test(this.peek().text) && (this.isTemporal(0, "XFG") || !this.hasInfix());
    const before = isPrefix ? [] : [parseExpression(this)];
    if (!isPrefix && !this.at("U") && !this.at("W")) this.fail("'U' or 'W', or else 'X', 'F' or 'G' at the start");
    const letter = this.next();
    const form = letter.text as BodySyntax["form"];
    const bound = form === "X" ? undefined : this.parseBound();
    return { form, bound, states: [...before, parseExpression(this)], range: rangeOf(letter) };
  }

  /** Whether the path ahead has a `U`, a `W` or a release of its own. */
  private hasInfix(): boolean {
    for (let at = 1; this.peek(at).kind !== "end" && this.peek(at).text !== "]"; ) {
      if (this.isTemporal(at, "UWR")) return true;
      at = this.peek(at).text === "[" ? this.pastBrackets(at, "[", "]") : at + 1;
    }
    return false;
  }

  private parseBound(): BoundSyntax | undefined {
    const first = this.peek();
    if (this.accept("[")) {
      const low = parseArithmetic(this);
      this.expect(",");
      const times = [low, parseArithmetic(this)];
      this.expect("]");
      return { relation: "in", times, range: this.rangeFrom(first) };
    }
    if (first.text !== "=" && !COMPARISONS.includes(first.text)) return undefined;
    const relation = this.next().text as BoundSyntax["relation"];
    return { relation, times: [parseArithmetic(this)], range: this.rangeFrom(first) };
  }

  private parseCost(): BodySyntax {
    if (!/^[FCIS]$/.test(this.peek().text)) this.fail("'F', 'C', 'I' or 'S'");
    const letter = this.next();
    const form = letter.text as BodySyntax["form"];
    if (form === "I" && !this.at("=")) this.fail("'='");
    const bound = form === "I" || (form === "C" && this.at("<=")) ? this.parseBound() : undefined;
    return { form, bound, states: form === "F" ? [parseExpression(this)] : [], range: rangeOf(letter) };
  }
}

function filterOf(name: Name, value: Expression, where: Expression | undefined, range: Range): Expression {
  const operands = where ? [value, where] : [value];
  return { kind: "operator", operator: { letter: "filter", name, value, where }, operands, range };
}

function parseProperty(cursor: TokenCursor, text: string): PropertySyntax {
  const name = cursor.peek().kind === "string" && cursor.peek(1).text === ":" ? nameOf(cursor.next()) : undefined;
  if (name) cursor.next();
  const value = parseExpression(cursor);
  cursor.accept(";");
  return { name, value, text: text.slice(value.range.start, value.range.end) };
}

/** Reads PRISM's property files, or if `isLone` a text that is one property. It never throws: errors are in `diagnostics`. */
export function parseProperties(text: string, isLone: boolean, context?: Context): PropertyFileSyntax {
  const cursor = new PropertyCursor(text, SCANNER, context);
  const { diagnostics, warnings } = cursor;
  const file: PropertyFileSyntax = { constants: [], formulas: [], labels: [], properties: [], diagnostics, warnings };
  const parseItem = (): void => {
    if (cursor.at("const") || cursor.at("rate") || cursor.at("prob")) file.constants.push(parseConstant(cursor));
    else if (cursor.at("formula")) file.formulas.push(parseDefinition(cursor));
    else if (cursor.at("label")) file.labels.push(parseDefinition(cursor));
    else if (!cursor.accept(";")) file.properties.push(parseProperty(cursor, text));
  };
  const parseLone = (): void => {
    const property = parseProperty(cursor, text);
    if (!cursor.atEnd) cursor.fail("an operator or the end of the property");
    file.properties.push(property);
  };
  if (isLone) cursor.recover(parseLone, ";");
  else while (!cursor.atEnd) cursor.recover(parseItem, ";");
  return file;
}
