import { InputError } from "../../../core/runtime/errors.ts";
import { rangeOf } from "../../../core/source/range.ts";
import type { Token } from "../../../core/text/scanner.ts";
import type { Field, State } from "../fields.ts";
import type { Effect, Evaluate, Turn, Variable } from "../model.ts";
import type { Assignment, Expression, Place } from "../syntax/tree.ts";
import { BINARY_OPERATORS, magnitudeOf, OVERFLOW } from "./operators.ts";
import type { Scope } from "./scope.ts";

export interface Code {
  readonly evaluate: Evaluate;
  /** Set if it is the same in every state. */
  readonly value?: number;
  /** No value is larger in size. */
  readonly magnitude: number;
}

/** Where an expression stands decides what it may use: only after a rule's `then` is a thread `chosen`. */
type Position = "anywhere" | "constant" | "update";

const CHOSEN = "chosen";
const NO_STATE: State = new Int32Array(0);

function literal(signed: number): Code {
  // A product can be -0.
  const value = signed === 0 ? 0 : signed;
  return { evaluate: () => value, value, magnitude: Math.abs(value) };
}

/** The value of an expression that may use only numbers and constants. */
export function constantValue(expression: Expression, scope: Scope): number {
  return compileExpression(expression, scope, "constant").evaluate(NO_STATE);
}

export function compileExpression(expression: Expression, scope: Scope, position: Position = "anywhere"): Code {
  scope.findings.count("statements and operands");
  const compile = (part: Expression): Code => compileExpression(part, scope, position);
  const { turn } = scope;
  switch (expression.kind) {
    case "number":
      if (!Number.isSafeInteger(expression.value)) throw new InputError(OVERFLOW, expression.range);
      return literal(expression.value);
    case "place":
      return compileRead(expression, scope, position);
    case "unary":
      return negate(expression.operator.text, compile(expression.operand));
    case "binary":
      return combine(expression, compile(expression.left), compile(expression.right));
    case "enabled": {
      if (position === "constant") throw new InputError("a constant is needed here", expression.range);
      if (!turn) throw new InputError("enabled is not declared outside a scheduler's rules", expression.range);
      const thread = compile(expression.thread).evaluate;
      return { evaluate: (state) => (turn.isEnabled[thread(state)] === 1 ? 1 : 0), magnitude: 1 };
    }
  }
}

function negate(operator: string, { evaluate, value, magnitude }: Code): Code {
  const code: Code =
    operator === "-"
      ? { evaluate: (state) => 0 - evaluate(state), magnitude }
      : { evaluate: (state) => (evaluate(state) === 0 ? 1 : 0), magnitude: 1 };
  return value === undefined ? code : literal(code.evaluate(NO_STATE));
}

function combine({ operator }: Expression & { kind: "binary" }, left: Code, right: Code): Code {
  const evaluate = BINARY_OPERATORS[operator.text](left.evaluate, right.evaluate, operator);
  const code = { evaluate, magnitude: magnitudeOf(operator.text, left.magnitude, right.magnitude) };
  if (left.value === undefined) return code;
  const isCutShort = operator.text === (left.value === 0 ? "and" : "or");
  if (right.value === undefined && !isCutShort) return code;
  try {
    return literal(evaluate(NO_STATE));
  } catch {
    // `1 / 0` is an error only if a run gets to it.
    return code;
  }
}

function compileRead(place: Place, scope: Scope, position: Position): Code {
  const { name } = place;
  if (name.text === CHOSEN && !place.index) {
    const { turn } = scope;
    if (turn && position === "update") return readChosen(name, turn, scope);
    if (!scope.has(CHOSEN))
      throw new InputError("chosen is not declared here, only after 'then' in a scheduler's rule", place.range);
  }
  const meaning = scope.resolve(name);
  if (meaning.kind === "constant" && !place.index) return literal(meaning.value);
  if (meaning.kind === "variable" && position === "constant") {
    throw new InputError(`a constant is needed here, and "${name.text}" is a variable`, rangeOf(name));
  }
  const { cells, field, locate } = compilePlace(place, scope, position);
  const magnitude = Math.max(Math.abs(cells[0].field.low), Math.abs(cells[0].field.high));
  return { evaluate: field ? (state) => field.get(state) : (state) => locate(state).get(state), magnitude };
}

function readChosen(name: Token, turn: Turn, scope: Scope): Code {
  if (!scope.has(CHOSEN)) return { evaluate: () => turn.chosen, magnitude: Number.MAX_SAFE_INTEGER };
  throw new InputError(
    `"chosen" is already declared, but here it is the thread that runs; rename the other`,
    rangeOf(name),
  );
}

interface Location {
  readonly cells: readonly Variable[];
  /** Set if it is the same in every state. */
  readonly field?: Field;
  readonly locate: (state: State) => Field;
}

function compilePlace({ name, index }: Place, scope: Scope, position: Position): Location {
  const meaning = scope.resolve(name);
  const refuse = (cause: string): InputError => new InputError(cause, rangeOf(name));
  if (meaning.kind !== "variable") throw refuse(`expected a variable, but "${name.text}" is a ${meaning.kind}`);
  const { cells, isArray } = meaning;
  if (isArray && !index) throw refuse(`expected an index after the array "${name.text}"`);
  if (!isArray && index) throw refuse(`expected no index after "${name.text}", which is not an array`);
  const { evaluate, value } = index ? compileExpression(index, scope, position) : literal(0);
  const locate = (state: State): Field => {
    const cell = evaluate(state);
    if (cell >= 0 && cell < cells.length) return cells[cell].field;
    throw refuse(`index ${cell} is outside the array "${name.text}", whose cells are 0..${cells.length - 1}`);
  };
  return { cells, field: value === undefined ? undefined : cells[value]?.field, locate };
}

export function compileAssignment({ target, value }: Assignment, scope: Scope): Effect {
  const position = scope.turn ? "update" : "anywhere";
  const { name } = target;
  if (scope.resolve(name).kind === "constant") {
    throw new InputError(`"${name.text}" is a constant, and cannot be assigned to`, rangeOf(name));
  }
  const { cells, field, locate } = compilePlace(target, scope, position);
  if (scope.turn && cells[0].level !== "var") {
    const cause = `a scheduler may assign only to its own vars, and "${name.text}" is a variable of the program`;
    throw new InputError(cause, rangeOf(name));
  }
  const { evaluate } = compileExpression(value, scope, position);
  return field
    ? (state) => field.store(state, evaluate(state))
    : (state) => locate(state).store(state, evaluate(state));
}
