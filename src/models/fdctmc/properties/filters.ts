import { InputError } from "../../../core/runtime/errors.ts";
import type { Range } from "../../../core/source/range.ts";
import { type StateSpace, valuesOf } from "../states/state-space.ts";
import type { Name, ValueType } from "../syntax/tree.ts";
import { unknownName } from "../terms/scope.ts";

export interface Filter {
  /** Left out: any type. */
  readonly takes?: ValueType;
  /** Left out: the type that it takes. */
  readonly gives?: ValueType;
  /** `valueIn` is asked only for the states that count. There is one at least. */
  readonly apply: (states: readonly number[], valueIn: (state: number) => number, space: StateSpace) => number;
}

const folding =
  (start: number, join: (a: number, b: number) => number): Filter["apply"] =>
  (states, valueIn) =>
    states.reduce((result, state) => join(result, valueIn(state)), start);
const sum = folding(0, (a, b) => a + b);

const FILTERS = new Map<string, Filter>([
  ["min", { takes: "double", apply: folding(Number.POSITIVE_INFINITY, Math.min) }],
  ["max", { takes: "double", apply: folding(Number.NEGATIVE_INFINITY, Math.max) }],
  ["avg", { takes: "double", gives: "double", apply: (states, ...rest) => sum(states, ...rest) / states.length }],
  ["sum", { takes: "double", apply: sum }],
  ["count", { takes: "bool", gives: "int", apply: sum }],
  ["forall", { takes: "bool", apply: folding(1, Math.min) }],
  ["exists", { takes: "bool", apply: folding(0, Math.max) }],
  ["state", { apply: ([state], valueIn) => valueIn(state) }],
  ["first", { apply: (states, valueIn, space) => valueIn(leastState(states, space)) }],
]);

export function filterNamed({ text, range }: Name): Filter {
  if (["range", "argmin", "argmax", "print", "printall"].includes(text)) {
    throw new InputError(`${text} is not supported as a filter`, range);
  }
  const filter = FILTERS.get(text);
  if (!filter) throw unknownName("filter", text, FILTERS.keys(), range);
  return filter;
}

export function checkMatches({ text }: Name, count: number, range: Range): void {
  if (count === 1 || (count > 1 && text !== "state")) return;
  const cure = count === 0 ? "no reachable state meets its condition" : "narrow it to one, or use min, max or avg";
  throw new InputError(`filter matches ${count} states; ${cure}`, range);
}

function leastState(states: readonly number[], space: StateSpace): number {
  let [least, best] = [states[0], valuesOf(space, states[0])];
  for (const state of states) {
    const { values } = space.valuation(state);
    const differs = values.findIndex((value, i) => value !== best[i]);
    if (differs >= 0 && values[differs] < best[differs]) [least, best] = [state, values.slice()];
  }
  return least;
}
