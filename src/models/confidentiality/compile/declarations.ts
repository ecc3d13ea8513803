import { InputError } from "../../../core/runtime/errors.ts";
import { rangeOf, span } from "../../../core/source/range.ts";
import type { Layout } from "../fields.ts";
import type { Variable } from "../model.ts";
import type { Bounds, ConstantDeclaration, Expression, Place, VariableDeclaration } from "../syntax/tree.ts";
import { compileExpression, constantValue } from "./expressions.ts";
import type { Scope } from "./scope.ts";

export interface Interval {
  readonly low: number;
  readonly high: number;
}

interface Type extends Interval {
  readonly initial?: number;
}

export function evaluateBounds(bounds: Bounds, scope: Scope): Interval {
  const [low, high] = [constantValue(bounds.low, scope), constantValue(bounds.high, scope)];
  if (low > high) throw new InputError(`empty range ${low}..${high}`, span(bounds.low.range, bounds.high.range));
  return { low, high };
}

export function valueWithin({ low, high }: Interval, expression: Expression, scope: Scope): number {
  const value = constantValue(expression, scope);
  if (value < low || value > high) {
    throw new InputError(`the value ${value} is outside the range ${low}..${high}`, expression.range);
  }
  return value;
}

export function declareConstant(
  { name, value }: ConstantDeclaration,
  given: ReadonlyMap<string, number>,
  scope: Scope,
): void {
  const number = scope.findings.attempt(() => {
    if (!given.has(name.text)) return constantValue(value, scope);
    compileExpression(value, scope, "constant");
    return given.get(name.text);
  });
  if (number === undefined) scope.declare(name, { kind: "broken" }, "constant", "Its value has an error.");
  else scope.declare(name, { kind: "constant", value: number }, "constant", `Its value is ${number}.`);
}

export function declareVariables(declaration: VariableDeclaration, layout: Layout, scope: Scope): Variable[] {
  const { findings } = scope;
  const level = declaration.kind;
  const kind = level === "var" ? "scheduler variable" : `${level} variable`;
  const type = findings.attempt(() => evaluateType(declaration, scope));
  return declaration.items.flatMap((item) => {
    const names = findings.attempt(() => cellNames(item, scope));
    if (!type || !names) {
      scope.declare(item.name, { kind: "broken" }, kind, "Its declaration has an error.");
      return [];
    }
    const { low, high, initial } = type;
    const cells = names.map((name) => ({ name, level, field: layout.allocate(low, high), initial }));
    const isArray = item.index !== undefined;
    const shape = `${isArray ? `${names.length} cells of ` : ""}${low}..${high}`;
    const detail = `${shape}, at first ${initial ?? "any value"}. ${roleOf(level, initial)}`;
    scope.declare(item.name, { kind: "variable", cells, isArray }, kind, detail);
    return cells;
  });
}

function evaluateType({ kind, items, bounds, initial }: VariableDeclaration, scope: Scope): Type {
  const interval = bounds ? evaluateBounds(bounds, scope) : { low: 0, high: 1 };
  if (initial) return { ...interval, initial: valueWithin(interval, initial, scope) };
  if (kind !== "var") return interval;
  const { name } = items[0];
  throw new InputError(`"${name.text}" has no value: expected an initial value for a scheduler's var`, rangeOf(name));
}

function cellNames({ name, index }: Place, scope: Scope): string[] {
  const size = index ? constantValue(index, scope) : 1;
  if (index && size < 1) {
    throw new InputError(`empty range: the size ${size} is outside what an array can have, 1 or more`, index.range);
  }
  scope.findings.count("variables", size);
  return index ? Array.from({ length: size }, (_, cell) => `${name.text}[${cell}]`) : [name.text];
}

function roleOf(level: Variable["level"], initial: number | undefined): string {
  if (level === "var") return "The attacker never sees a scheduler's memory.";
  if (level === "low") return `${initial === undefined ? "A public input: the" : "The"} attacker sees each change.`;
  return `${initial === undefined ? "A secret" : "Hidden scratch"}: the attacker never sees it.`;
}
