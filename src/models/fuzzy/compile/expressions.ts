import {
  compare,
  divide,
  floor,
  multiply,
  negate,
  ONE,
  parseDecimal,
  type Rational,
  rational,
  ZERO,
} from "../../../core/algebra/rational.ts";
import { formatCount, plural } from "../../../core/format.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { type Range, span } from "../../../core/source/range.ts";
import type { Token } from "../../../core/text/scanner.ts";
import type { FormulaPart } from "../model.ts";
import { ARITHMETIC, type Expression, isArithmetic } from "../syntax/tree.ts";
import type { Term, Terms } from "../terms.ts";
import {
  type Constant,
  calculate,
  checkDigits,
  checkDivisor,
  formatConstant,
  smallFactor,
  wholeNumber,
} from "./constants.ts";
import { binaryTerm, temporalTerm } from "./operators.ts";
import { describeKind, errorAt, type Scope } from "./scope.ts";

const MAX_REPEATS = 100_000;

/** What an expression is read against. */
export interface Environment {
  readonly scope: Scope;
  readonly isKripke: boolean;
  readonly checkpoint: () => void;
  /** Absent until `precision` has been read. */
  terms?: Terms;
}

type Value = Constant | FormulaPart;

/** Turns the expressions of one declaration, or one formula, into constants and terms. It throws at the first error. */
export class ExpressionCompiler {
  readonly warnings: Diagnostic[] = [];
  /** The first temporal operator that it met, or the first name that stands for one. */
  firstTemporal?: Token;
  private readonly environment: Environment;
  private readonly text: string;

  constructor(environment: Environment, text: string) {
    this.environment = environment;
    this.text = text;
  }

  constant(expression: Expression, role: string): Constant {
    // Until the precision is known there are no degrees, so nothing but arithmetic can be evaluated.
    const value = this.environment.terms || isArithmetic(expression) ? this.value(expression) : undefined;
    return this.asConstant(value ?? expression, role);
  }

  degree(expression: Expression): FormulaPart {
    return this.asDegree(this.value(expression));
  }

  /** A guard or the right side of an update. */
  stateDegree(expression: Expression): Term {
    const { term } = this.degree(expression);
    const token = this.firstTemporal;
    if (!token) return term;
    throw errorAt(token, `"${token.text}" is temporal, and temporal operators may be used only in properties`);
  }

  /** The numerator of a constant that is used as a degree. */
  numerator(constant: Constant): number {
    const { exact, range } = constant;
    if (compare(exact, ZERO) < 0 || compare(exact, ONE) > 0) {
      const hint = /^\d,\d$/.test(this.text.slice(range.start - 2, range.start + 1)) ? " (a decimal comma?)" : "";
      throw errorAt(range, `${this.quote(constant)} is used as a degree, but is not between 0 and 1${hint}`);
    }
    const { one } = this.terms;
    const steps = multiply(exact, rational(BigInt(one)));
    const numerator = Number(floor(steps));
    if (steps.denominator !== 1n) {
      const message = `${this.quote(constant)} is not a multiple of the step 1/${one}, and is rounded down to ${numerator / one}`;
      this.warnings.push({ severity: "warning", message, range });
    }
    return numerator;
  }

  /** The constant as written, and its value where that does not show. */
  quote({ exact, range }: Constant): string {
    const written = this.excerpt(range);
    return /^-?[\d.]+$/.test(written) ? written : `"${written}" (${formatConstant(exact)})`;
  }

  private get terms(): Terms {
    return this.environment.terms as Terms;
  }

  private excerpt({ start, end }: Range): string {
    const written = this.text.slice(start, end).replace(/\s+/g, " ");
    return written.length > 60 ? `${written.slice(0, 57)}...` : written;
  }

  private asConstant(value: Value | Expression, role: string): Constant {
    if ("exact" in value) return value;
    const isTemporal = "term" in value ? value.term.temporalSize > 0 : value.kind === "temporal";
    const what = `"${this.excerpt(value.range)}" is ${isTemporal ? "a temporal formula" : "not"}`;
    throw errorAt(value.range, `${role} must be a constant, and ${what}`);
  }

  private asDegree(value: Value): FormulaPart {
    return "term" in value
      ? value
      : { term: this.terms.constant(this.numerator(value)), range: value.range, parts: [] };
  }

  private value(expression: Expression): Value {
    this.environment.checkpoint();
    const { token, range } = expression;
    switch (expression.kind) {
      case "number":
        checkDigits(token.text.length, token);
        return { exact: parseDecimal(token.text) as Rational, range };
      case "name":
        return this.name(token, range);
      case "location":
        return { term: this.terms.make("at", [], this.environment.scope.indexOf(token, "location")), range, parts: [] };
      case "prefix": {
        if (token.text === "!") return this.combine(expression.operands, range, ([a]) => this.terms.not(a));
        return { exact: negate(this.constant(expression.operands[0], "the operand of a prefix '-'").exact), range };
      }
      case "call":
        return this.call(token, expression.operands, range);
      case "temporal": {
        this.firstTemporal ??= token;
        const count = expression.count ? this.repeats(expression.count) : 1;
        return this.combine(expression.operands, range, (args) => temporalTerm(this.terms, token.text, args, count));
      }
      case "chain":
        return this.chain(expression.operands, expression.operators, range);
    }
  }

  private combine(operands: readonly Expression[], range: Range, build: (operands: Term[]) => Term): FormulaPart {
    const parts = operands.map((operand) => this.degree(operand));
    return { term: build(parts.map((part) => part.term)), range, parts };
  }

  private name(token: Token, range: Range): Value {
    if (token.text === "true" || token.text === "false") return { exact: token.text === "true" ? ONE : ZERO, range };
    if (token.text === "step") {
      if (!this.environment.terms) throw errorAt(token, `"step" is known only after the precision`);
      return { exact: rational(1n, BigInt(this.terms.one)), range };
    }
    return this.use(token, [], range);
  }

  private use(token: Token, args: readonly Expression[], range: Range): Value {
    const meaning = this.environment.scope.resolve(token);
    const what = `"${token.text}" is ${describeKind(meaning)}`;
    if ("body" in meaning) {
      this.checkArity(token, args.length, meaning.arity);
      if (meaning.isTemporal) this.firstTemporal ??= token;
      const { body } = meaning;
      return this.combine(args, range, (values) =>
        args.length > 0 ? this.terms.instantiate(body, values, this.environment.checkpoint) : body,
      );
    }
    if (args.length > 0) throw errorAt(token, `${what}, and takes no arguments`);
    if (meaning.kind === "constant") return { exact: meaning.value, range };
    if (meaning.kind === "attribute" || meaning.kind === "parameter") {
      const operator = meaning.kind === "attribute" && this.environment.isKripke ? "label" : meaning.kind;
      return { term: this.terms.make(operator, [], meaning.index), range, parts: [] };
    }
    if (meaning.kind === "action") throw errorAt(token, `${what}, and has no degree`);
    const fix = { title: `Write @${token.text}`, edits: [{ range: span(token, token), text: `@${token.text}` }] };
    const message = `${what}; write @${token.text} to test for it`;
    throw new InputError([{ severity: "error", message, range: span(token, token), fix }]);
  }

  private checkArity(token: Token, given: number, wanted: number): void {
    if (given !== wanted) throw errorAt(token, `"${token.text}" takes ${plural(wanted, "argument")}, not ${given}`);
  }

  private call(token: Token, args: readonly Expression[], range: Range): Value {
    switch (token.text) {
      case "min":
      case "max":
        if (args.length < 2) throw errorAt(token, `"${token.text}" takes 2 or more arguments, not 1`);
        return this.combine(args, range, (values) => this.terms.join(token.text === "min" ? "and" : "or", values));
      case "if":
        this.checkArity(token, args.length, 3);
        return this.combine(args, range, (values) => this.terms.make("if", values));
      case "sat":
        this.checkArity(token, args.length, 2);
        return this.combine([args[0]], range, (values) => this.terms.make("sat", values, this.grain(args[1])));
      default:
        return this.use(token, args, range);
    }
  }

  private grain(expression: Expression): number {
    const grain = this.constant(expression, 'the grain of "sat"');
    const { one } = this.terms;
    const steps = wholeNumber({ ...grain, exact: multiply(grain.exact, rational(BigInt(one))) }, 1, one);
    if (steps !== undefined) return steps;
    const rule = `the grain of "sat" must be a multiple of the step 1/${one} in (0, 1]`;
    throw errorAt(grain.range, `${rule}, not ${this.quote(grain)}`);
  }

  private repeats(expression: Expression): number {
    const count = this.constant(expression, "the count of steps");
    const steps = wholeNumber(count, 0, MAX_REPEATS);
    if (steps !== undefined) return steps;
    const rule = `the count of steps must be an integer from 0 to ${formatCount(MAX_REPEATS)}`;
    throw errorAt(count.range, `${rule}, not ${this.quote(count)}`);
  }

  private chain(operands: readonly Expression[], operators: readonly Token[], range: Range): Value {
    const symbol = operators[0].text;
    if (symbol === "&" || symbol === "|" || symbol === "->") {
      const isPremise = (index: number): boolean => symbol === "->" && index < operators.length;
      return this.combine(operands, range, (values) => {
        const signed = values.map((term, index) => (isPremise(index) ? this.terms.not(term) : term));
        return this.terms.join(symbol === "&" ? "and" : "or", signed);
      });
    }
    let value = this.value(operands[0]);
    for (const [i, operator] of operators.entries()) value = this.binary(operator, value, this.value(operands[i + 1]));
    return { ...value, range };
  }

  private binary(operator: Token, left: Value, right: Value): Value {
    const range = span(left.range, right.range);
    const symbol = operator.text;
    if (symbol === "^") {
      const [base, exponent] = [left, right].map((value) => this.asConstant(value, "each operand of '^'"));
      return { exact: calculate(operator, base, exponent), range };
    }
    const isExact = "exact" in left && "exact" in right && ARITHMETIC.includes(symbol);
    if (isExact) return { exact: calculate(operator, left, right), range };
    if (symbol === "*" || symbol === "/") {
      const [operand, factor] = symbol === "*" && "exact" in left ? [right, left] : [left, right];
      const constant = this.asConstant(factor, symbol === "*" ? "one factor of a product" : "a divisor");
      const part = this.asDegree(operand);
      return { term: this.terms.make("scale", [part.term], ...this.factor(constant, symbol)), range, parts: [part] };
    }
    const parts = [this.asDegree(left), this.asDegree(right)];
    return { term: binaryTerm(this.terms, symbol, parts[0].term, parts[1].term), range, parts };
  }

  private factor(constant: Constant, symbol: string): [number, number] {
    if (constant.exact.numerator < 0n) {
      throw errorAt(constant.range, `a degree cannot be scaled by the negative constant ${this.quote(constant)}`);
    }
    if (symbol === "/") checkDivisor(constant);
    return smallFactor(symbol === "/" ? divide(ONE, constant.exact) : constant.exact, this.terms.one);
  }
}
