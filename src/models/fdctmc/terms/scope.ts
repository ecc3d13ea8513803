import { type Context, sparseCheckpoint } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { replaceWith } from "../../../core/source/diagnostic.ts";
import { insertAt } from "../../../core/source/edits.ts";
import { advised } from "../../../core/source/problem.ts";
import type { Range } from "../../../core/source/range.ts";
import { closestName } from "../../../core/text/suggest.ts";
import {
  type ConstantSyntax,
  type Expression,
  type Name,
  namesIn,
  type OperatorSyntax,
  type ValueType,
} from "../syntax/tree.ts";
import { binaryTerm, callTerm, choiceTerm, junctionTerm, type Operand, unaryTerm } from "./operations.ts";
import { checkType, constantTerm, NO_STATE, NO_VARIABLE, remembered, type Term, variableTerm } from "./term.ts";

export type Meaning =
  | { readonly kind: "constant"; readonly syntax: ConstantSyntax; readonly value?: Expression }
  | { readonly kind: "formula"; readonly value: Expression }
  | { readonly kind: "variable"; readonly index: number; readonly type: ValueType };

/** The names that a copied module replaces. */
export type Renaming = ReadonlyMap<string, string>;

export const NO_RENAMING: Renaming = new Map();

/** The error for a name that is not declared, with a fix if it looks like a slip. `what` is "identifier", "event"... */
export function unknownName(what: string, name: string, known: Iterable<string>, range?: Range): InputError {
  const closest = closestName(name, known);
  const message = `unknown ${what} ${name}${closest === undefined ? "" : `; did you mean ${closest}?`}`;
  const isWritten = range !== undefined && range.end - range.start === name.length;
  const fix = closest && isWritten ? replaceWith(range, closest) : undefined;
  return new InputError([{ severity: "error", message, range, fix }]);
}

export function alreadyDeclared(name: string, range: Range): InputError {
  return new InputError(`${name} is already declared`, range);
}

/** A constant has no value, which is a fault only if it is used. The error lies in the model, whoever asks. */
export class OpenConstantError extends InputError {}

/** The one name space of constants, formulas and variables. It compiles expressions over them. */
export class Scope {
  readonly meanings = new Map<string, Meaning>();
  /** Set once the model is compiled: only queries may mention labels. */
  labels?: Pick<ReadonlyMap<string, Term>, "get"> & { keys(): Iterable<string> };
  /** Set in the scope of properties, whose texts alone have operators. */
  operators?: (operator: OperatorSyntax, range: Range) => Term;
  /** A formula means something else under each renaming. A definition at fault keeps its error. */
  private readonly definitions = new Map<Renaming, Map<string, Term | InputError>>();

  private readonly checkpoint: () => void;

  constructor(context?: Context) {
    this.checkpoint = sparseCheckpoint(context);
  }

  declare(name: string, range: Range, meaning: Meaning): void {
    if (this.meanings.has(name)) throw alreadyDeclared(name, range);
    this.meanings.set(name, meaning);
  }

  compileAs(expression: Expression, type: ValueType, role: string, renaming = NO_RENAMING): Term {
    return checkType(this.compile(expression, renaming), type, role, expression.range);
  }

  constantValue(expression: Expression, type: ValueType, role: string, renaming = NO_RENAMING): number {
    const term = this.compileAs(expression, type, role, renaming);
    if (term.reads !== NO_VARIABLE)
      throw new InputError(`type error: ${role} must not depend on a variable`, expression.range);
    const value = term.evaluate(NO_STATE);
    if (type === "int" ? Number.isSafeInteger(value) : !Number.isNaN(value)) return value;
    throw new InputError(
      `type error: ${role} must be ${type === "int" ? "an int" : "a number"}, but is ${value}`,
      expression.range,
    );
  }

  compile(expression: Expression, renaming = NO_RENAMING): Term {
    const operand = (inner: Expression): Operand => ({ term: this.compile(inner, renaming), range: inner.range });
    const { range } = expression;
    switch (expression.kind) {
      case "literal":
        return constantTerm(expression.type, expression.value);
      case "name":
        return this.resolve(expression.name, renaming);
      case "label":
        return this.label(expression.name);
      case "operator":
        if (!this.operators) throw new InputError("syntax error: only a property may have this operator", range);
        return this.operators(expression.operator, range);
      case "not":
      case "negate":
        return unaryTerm(expression.kind, operand(expression.operand), range);
      case "choice":
        return choiceTerm(expression.operands.map(operand), range);
      case "call":
        return callTerm(expression.callee, expression.operands.map(operand), range);
      case "chain": {
        const operands = expression.operands.map(operand);
        let left = operands[0];
        for (const [i, operator] of expression.operators.entries()) {
          if (operator === "&" || operator === "|") return junctionTerm(operator, operands, range);
          const soFar = { start: operands[0].range.start, end: operands[i + 1].range.end };
          left = { term: binaryTerm(operator, left, operands[i + 1], soFar), range: soFar };
        }
        return left.term;
      }
    }
  }

  /** Throws the fault of a constant or a formula that may be unused. Such a one need not have a value. */
  checkDefinition(name: Name): void {
    try {
      this.resolve(name);
    } catch (error) {
      if (!(error instanceof OpenConstantError)) throw error;
      const { value } = this.meanings.get(name.text) as Exclude<Meaning, { kind: "variable" }>;
      const unknown = value && namesIn(value).find(({ text }) => !this.meanings.has(text));
      if (unknown) throw unknownName("identifier", unknown.text, this.meanings.keys(), unknown.range);
    }
  }

  resolve(written: Name, renaming = NO_RENAMING): Term {
    const [name, inner] = this.follow(written.text, renaming);
    const meaning = this.meanings.get(name);
    if (!meaning) throw unknownName("identifier", name, this.meanings.keys(), written.range);
    if (meaning.kind === "variable") return variableTerm(meaning.type, meaning.index);
    if (!this.definitionsUnder(inner).has(name)) this.define(name, inner);
    const term = this.definitionsUnder(inner).get(name) as Term | InputError;
    if (term instanceof InputError) throw term;
    return term;
  }

  private label({ text, range }: Name): Term {
    if (!this.labels)
      throw new InputError("syntax error: expected an expression; only a query may quote a label", range);
    const term = this.labels.get(text);
    if (!term) throw unknownName("label", text, this.labels.keys(), range);
    return term;
  }

  /** The name that is meant, and the renaming inside its definition. Formulas are expanded before names are replaced. */
  private follow(name: string, renaming: Renaming): [string, Renaming] {
    return this.meanings.get(name)?.kind === "formula" ? [name, renaming] : [renaming.get(name) ?? name, NO_RENAMING];
  }

  private definitionsUnder(renaming: Renaming): Map<string, Term | InputError> {
    const known = this.definitions.get(renaming) ?? new Map();
    this.definitions.set(renaming, known);
    return known;
  }

  /** Compiles a definition after all that it uses. The stack is explicit, as chains of definitions may be long. */
  private define(first: string, renaming: Renaming): void {
    const known = this.definitionsUnder(renaming);
    const open = new Set<string>();
    const stack: { name: string; uses: Name[] }[] = [];
    const enter = (name: string): void => {
      const meaning = this.meanings.get(name);
      if (!meaning || meaning.kind === "variable" || known.has(name)) return;
      open.add(name);
      stack.push({ name, uses: meaning.value ? namesIn(meaning.value) : [] });
    };
    for (enter(first); stack.length > 0; ) {
      this.checkpoint();
      const { name, uses } = stack[stack.length - 1];
      const use = uses.pop();
      if (!use) {
        if (!known.has(name)) known.set(name, this.compileDefinition(name, renaming));
        open.delete(name);
        stack.pop();
      } else if (this.follow(use.text, renaming)[1] === renaming) {
        if (open.has(use.text)) known.set(name, new InputError(`cyclic definition of ${use.text}`, use.range));
        else enter(use.text);
      }
    }
  }

  private compileDefinition(name: string, renaming: Renaming): Term | InputError {
    const meaning = this.meanings.get(name) as Exclude<Meaning, { kind: "variable" }>;
    try {
      if (meaning.kind === "formula") return remembered(this.compile(meaning.value, renaming));
      const { type, name: declared } = meaning.syntax;
      if (meaning.value) return constantTerm(type, this.constantValue(meaning.value, type, `constant ${name}`));
      const advice = { flags: `write one in the file, or give --const ${name}=VALUE`, plain: "write one in the file" };
      const problem = advised("needs-value", `constant ${name} has no value`, advice);
      const value = type === "bool" ? "true" : "1";
      const fix = { title: `Give it the value ${value}`, edits: [insertAt(declared.range.end, ` = ${value}`)] };
      return new OpenConstantError([{ severity: "error", ...problem, range: declared.range, fix }]);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }
}
