import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits } from "../../../core/source/edits.ts";
import type { Range } from "../../../core/source/range.ts";
import type { Command, Model, Variable } from "../model.ts";
import { type Expression, junctsOf, type Name, namesIn, type Operator } from "../syntax/tree.ts";
import { NO_RENAMING, type Renaming } from "../terms/scope.ts";
import { NO_VARIABLE, type Term, Valuation } from "../terms/term.ts";

/** The least and the greatest value that an expression can take. Booleans are 0 and 1. */
type Bounds = readonly [least: number, most: number];

const ANY_NUMBER: Bounds = [-Infinity, Infinity];

function truth(isSure: boolean, isPossible: boolean): Bounds {
  return [Number(isSure), Number(isPossible)];
}

function negated([least, most]: Bounds): Bounds {
  return [1 - most, 1 - least];
}

/** Interval arithmetic, for the operators that guards mostly use. */
const OPERATIONS: Partial<Record<Operator, (a: Bounds, b: Bounds) => Bounds>> = {
  "&": (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1])],
  "|": (a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1])],
  "+": (a, b) => [a[0] + b[0], a[1] + b[1]],
  "-": (a, b) => [a[0] - b[1], a[1] - b[0]],
  "<": (a, b) => truth(a[1] < b[0], a[0] < b[1]),
  "<=": (a, b) => truth(a[1] <= b[0], a[0] <= b[1]),
  ">": (a, b) => truth(a[0] > b[1], a[1] > b[0]),
  ">=": (a, b) => truth(a[0] >= b[1], a[1] >= b[0]),
  "=": equal,
  "!=": (a, b) => negated(equal(a, b)),
};

function equal(a: Bounds, b: Bounds): Bounds {
  return truth(a[0] === b[1] && a[1] === b[0], a[0] <= b[1] && b[0] <= a[1]);
}

/** The variable whose values are the states of an automaton, and what expressions come to in each of them. */
export class Location {
  readonly index: number;
  readonly variable: Variable;
  readonly values: readonly number[];
  private readonly model: Model;
  private readonly text: string;
  private readonly renaming: Renaming;
  private readonly state: Valuation;
  private readonly bounds = new Map<Expression, Bounds[]>();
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
    const [least, most] = this.boundsOf(condition, value);
    return least === most ? least !== 0 : undefined;
  }

  /** Over all values of the other variables. They are sound, and not always tight. */
  boundsOf(expression: Expression, value: number): Bounds {
    const known = this.bounds.get(expression) ?? [];
    this.bounds.set(expression, known);
    const at = value - this.variable.low;
    if (!known[at]) {
      const term = this.termOf(expression);
      const exact = this.valueOf(term, value);
      const found = exact === undefined ? this.estimate(expression, value) : ([exact, exact] as const);
      known[at] = found && found[0] <= found[1] ? found : term.type === "bool" ? [0, 1] : ANY_NUMBER;
    }
    return known[at];
  }

  private estimate(expression: Expression, value: number): Bounds | undefined {
    const of = (part: Expression): Bounds => this.boundsOf(part, value);
    switch (expression.kind) {
      case "name": {
        const meaning = this.model.scope.meanings.get(expression.name.text);
        return meaning?.kind === "formula" ? of(meaning.value) : undefined;
      }
      case "not":
        return negated(of(expression.operand));
      case "choice": {
        const [[isSure, isPossible], yes, no] = expression.operands.map(of);
        if (isSure === isPossible) return isSure ? yes : no;
        return [Math.min(yes[0], no[0]), Math.max(yes[1], no[1])];
      }
      case "chain":
        return expression.operators.reduce<Bounds | undefined>(
          (left, operator, i) => left && OPERATIONS[operator]?.(left, of(expression.operands[i + 1])),
          of(expression.operands[0]),
        );
      default:
        return undefined;
    }
  }

  /** What a branch of a command sets the variable to, if anything. */
  updateIn({ branches, syntax }: Command, branch: number): Expression | undefined {
    const at = branches[branch].assignments.findIndex(({ variable }) => variable === this.index);
    return syntax.branches[branch].assignments[at]?.value;
  }

  /** The name that a copied module gives to a written one. */
  nameOf({ text }: Name): string {
    return this.renaming.get(text) ?? text;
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
    const edits = namesIn(expression).map((name) => ({ range: within(name.range), text: this.nameOf(name) }));
    return oneLine(applyEdits(this.text.slice(start, expression.range.end), edits));
  }
}

export function oneLine(text: string): string {
  return text.replace(/\/\/.*/g, "").replace(/\s+/g, " ");
}
