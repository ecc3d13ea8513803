import type { Step, Store } from "../machine/system.ts";
import type { Expression, Place } from "../syntax/tree.ts";

/** A state space as objects. The tests build it straight from the syntax tree, with none of the engine's code. */
export interface PlainState {
  readonly store: Store;
  readonly name?: string;
  readonly edges: { readonly step: Step; readonly target: PlainState }[];
}

export interface PlainGraph {
  readonly low: readonly string[];
  readonly initial: readonly PlainState[];
  readonly size: number;
}

const OPERATORS: Record<string, (a: number, b: number) => number | boolean> = {
  or: (a, b) => a !== 0 || b !== 0,
  and: (a, b) => a !== 0 && b !== 0,
  "==": (a, b) => a === b,
  ">": (a, b) => a > b,
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => Math.trunc(a / b),
  "%": (a, b) => a - Math.trunc(a / b) * b,
};

export function cellOf({ name, index }: Place, values: Store): string {
  return index ? `${name.text}[${evaluate(index, values)}]` : name.text;
}

/** It has the operators that the random models use. A scheduler's `chosen` and `enabled(t)` are among the values. */
export function evaluate(expression: Expression, values: Store): number {
  switch (expression.kind) {
    case "number":
      return expression.value;
    case "place":
      return values[cellOf(expression, values)];

    case "enabled":
      return values[`enabled(${evaluate(expression.thread, values)})`] ?? 0;
    case "unary": {
      const operand = evaluate(expression.operand, values);
      return expression.operator.text === "-" ? -operand : Number(operand === 0);
    }
    case "binary": {
      const operate = OPERATORS[expression.operator.text];
      return Number(operate(evaluate(expression.left, values), evaluate(expression.right, values)));
    }
  }
}

/** All that is reachable. Configurations with the same JSON are one state. */
export function unfold<Configuration extends { store: Store; name?: string }>(
  low: readonly string[],
  starts: readonly Configuration[],
  successors: (from: Configuration) => { step: Step; to: Configuration }[],
): PlainGraph {
  const found = new Map<string, { configuration: Configuration; state: PlainState }>();
  const stateOf = (configuration: Configuration): PlainState => {
    const key = JSON.stringify(configuration);
    const { store, name } = configuration;
    const entry = found.get(key) ?? { configuration, state: { store, name, edges: [] } };
    found.set(key, entry);
    return entry.state;
  };
  const initial = starts.map(stateOf);
  for (const { configuration, state } of found.values()) {
    for (const { step, to } of successors(configuration)) state.edges.push({ step, target: stateOf(to) });
  }
  return { low, initial, size: found.size };
}
