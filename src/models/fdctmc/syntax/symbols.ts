import type { Range } from "../../../core/source/range.ts";
import type { SymbolInfo } from "../../../core/text/symbols.ts";
import { expressionsOf, type FileSyntax, type Name, namesIn } from "./tree.ts";

type Table = Map<string, SymbolInfo & { readonly references: Range[] }>;

const MAX_DETAIL = 120;

/** The declared names of a text, however broken, each with its mentions. */
export function symbolsOf(text: string, file: FileSyntax): SymbolInfo[] {
  const [values, events, actions, modules, labels] = Array.from({ length: 5 }, (): Table => new Map());
  const declare = (table: Table, kind: string, { name, range }: { name: Name; range?: Range }): void => {
    const detail = range && text.slice(range.start, Math.min(range.end, range.start + MAX_DETAIL));
    if (table.has(name.text)) mention(table, name);
    else table.set(name.text, { name: name.text, kind, detail, definition: name.range, references: [] });
  };
  for (const constant of file.constants) declare(values, "constant", constant);
  for (const formula of file.formulas) declare(values, "formula", formula);
  for (const variable of file.globals) declare(values, "global variable", variable);
  for (const label of file.labels) declare(labels, "label", label);
  for (const module of file.modules) {
    declare(modules, "module", { name: module.name });
    for (const variable of module.variables) declare(values, "variable", variable);
    for (const event of module.events)
      declare(events, `${event.isFixed ? "fixed-delay" : (event.law?.name ?? "exponential")} event`, event);
    for (const { action } of module.commands) if (action) declare(actions, "action", { name: action });
  }
  for (const { copy } of file.modules) {
    if (copy) mention(modules, copy.base);
    for (const [from, to] of copy?.renames ?? []) {
      const table = [values, events, actions].find((candidate) => candidate.has(from.text)) ?? values;
      mention(table, from);
      declare(table, table.get(from.text)?.kind ?? "name", { name: to });
    }
  }
  for (const name of expressionsOf(file).flatMap(namesIn)) mention(values, name);
  for (const { event, branches } of file.modules.flatMap((module) => module.commands)) {
    mention(events, event);
    for (const { variable } of branches.flatMap((branch) => branch.assignments)) mention(values, variable);
  }
  for (const { action } of file.rewards.flatMap((structure) => structure.items)) mention(actions, action);
  return [values, events, actions, modules, labels].flatMap((table) => [...table.values()]);
}

function mention(table: Table, name: Name | undefined): void {
  if (name) table.get(name.text)?.references.push(name.range);
}
