import { InputError } from "../../../core/runtime/errors.ts";
import { insertAt } from "../../../core/source/edits.ts";
import type { LineIndex } from "../../../core/source/range.ts";
import { rangeOf } from "../../../core/source/range.ts";
import type { Token } from "../../../core/text/scanner.ts";
import type { ExplicitState, Variable } from "../model.ts";
import type { Declaration, FileSyntax, StateSyntax } from "../syntax/tree.ts";
import { valueWithin } from "./declarations.ts";
import { Scope } from "./scope.ts";

/** The states of an explicit Kripke structure. */
export function compileStates(
  { declarations, states }: FileSyntax,
  variables: readonly Variable[],
  globals: Scope,
  lines: LineIndex,
): ExplicitState[] {
  const { findings } = globals;
  const hasArrays = reportArrays(declarations, globals);
  findings.count("statements and operands", states.length * variables.length);
  const names = new Scope(findings);
  for (const [index, { name, init, successors }] of states.entries()) {
    const detail = `${init ? "An initial" : "A"} state${successors.length === 0 ? " that is final" : ""}.`;
    names.declare(name, { kind: "state", index }, "state", detail);
  }
  if (states.length > 0 && !states.some(({ init }) => init)) {
    const [{ name, range }] = states;
    const fix = { title: `Make ${name.text} initial`, edits: [insertAt(range.start, "init ")] };
    findings.report({ severity: "error", message: "no initial state: write init before a state", range, fix });
  }
  const indexOf = (name: Token): number[] => {
    const meaning = findings.attempt(() => names.resolve(name));
    return meaning?.kind === "state" ? [meaning.index] : [];
  };
  return states.map((state) => ({
    name: state.name.text,
    range: state.range,
    line: lines.position(state.range.start).line,
    isInitial: state.init !== undefined,
    values: (hasArrays ? [] : findings.attempt(() => valuesOf(state, variables, globals))) ?? [],
    successors: state.successors.flatMap(indexOf),
  }));
}

function reportArrays(declarations: readonly Declaration[], { findings }: Scope): boolean {
  const items = declarations.flatMap((declaration) => (declaration.kind === "const" ? [] : declaration.items));
  const arrays = items.filter(({ index }) => index);
  for (const { name, range } of arrays) {
    const message = `expected a plain variable: an explicit structure cannot have an array such as "${name.text}"`;
    findings.report({ severity: "error", message, range });
  }
  return arrays.length > 0;
}

function valuesOf(state: StateSyntax, variables: readonly Variable[], scope: Scope): number[] {
  const given = new Map<Variable, number>();
  const refuse = (name: Token, message: string): InputError =>
    new InputError([{ severity: "error", message, range: rangeOf(name), elements: [state.name.text] }]);
  for (const { name, value } of state.values) {
    const meaning = scope.resolve(name);
    if (meaning.kind !== "variable") throw refuse(name, `expected a variable, but "${name.text}" is a ${meaning.kind}`);
    const [variable] = meaning.cells;
    if (given.has(variable)) throw refuse(name, `a value for "${name.text}" is already declared in this state`);
    given.set(variable, valueWithin(variable.field, value, scope));
  }
  return variables.map((variable) => {
    const value = given.get(variable) ?? variable.initial;
    if (value !== undefined) return value;
    throw refuse(state.name, `"${variable.name}" has no value in the state "${state.name.text}", and no initial value`);
  });
}
