import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits } from "../../../core/source/edits.ts";
import type { Range } from "../../../core/source/range.ts";
import type { Model, Variable } from "../model.ts";
import { type Expression, junctsOf, namesIn } from "../syntax/tree.ts";
import { NO_RENAMING, type Renaming } from "../terms/scope.ts";
import { NO_VARIABLE, type Term, Valuation } from "../terms/term.ts";

/** The variable whose values are the states of a module's drawing, and what expressions come to in each of them. */
export class Location {
  readonly index: number;
  readonly variable: Variable;
  readonly values: readonly number[];
  private readonly model: Model;
  private readonly text: string;
  private readonly renaming: Renaming;
  private readonly state: Valuation;
  private readonly terms = new Map<Expression, Term>();

  /** `renaming` applies to the expressions that will be asked about. */
  constructor(model: Model, text: string, index: number, renaming = NO_RENAMING) {
    [this.model, this.text, this.index, this.renaming] = [model, text, index, renaming];
    this.variable = model.variables[index];
    this.values = Array.from({ length: this.variable.high - this.variable.low + 1 }, (_, i) => this.variable.low + i);
    this.state = new Valuation(model.variables.map(({ initial }) => initial));
  }

  termOf(expression: Expression): Term {
    const term = this.terms.get(expression) ?? this.model.scope.compile(expression, this.renaming);
    this.terms.set(expression, term);
    return term;
  }

  /** Nothing where it depends on another variable, or has no value. */
  valueOf(term: Term, value: number): number | undefined {
    if (term.reads !== NO_VARIABLE && term.reads !== this.index) return undefined;
    this.state.values[this.index] = value;
    this.state.version++;
    try {
      return term.evaluate(this.state);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  /** Nothing where the other variables decide. */
  holds(condition: Expression, value: number): boolean | undefined {
    const exact = this.valueOf(this.termOf(condition), value);
    if (exact !== undefined) return exact !== 0;
    for (const [operator, decisive] of [
      ["&", false],
      ["|", true],
    ] as const) {
      const parts = junctsOf(condition, operator);
      if (parts.length > 1 && parts.some((part) => this.holds(part, value) === decisive)) return decisive;
    }
    return undefined;
  }

  /** The values at which a condition can hold. */
  sourcesOf(condition: Expression): number[] {
    return this.values.filter((value) => this.holds(condition, value) !== false);
  }

  /** The parts of a guard that are still open at this value. */
  restOf(guard: Expression, value: number): Expression[] {
    return junctsOf(guard, "&").filter((part) => this.holds(part, value) === undefined);
  }

  /** A part of the text on one line, with the names that a copied module gives it. */
  show(expression: Expression): string {
    const { start } = expression.range;
    const within = (range: Range): Range => ({ start: range.start - start, end: range.end - start });
    const edits = namesIn(expression).map(({ text, range }) => ({
      range: within(range),
      text: this.renaming.get(text) ?? text,
    }));
    return oneLine(applyEdits(this.text.slice(start, expression.range.end), edits));
  }
}

export function oneLine(text: string): string {
  return text.replace(/\/\/.*/g, "").replace(/\s+/g, " ");
}
