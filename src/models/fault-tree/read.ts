import { InputError } from "../../core/errors.ts";
import type { Diagnostic } from "../../core/text/diagnostic.ts";
import type { Range } from "../../core/text/range.ts";
import type { SymbolInfo } from "../../core/text/symbols.ts";
import { checkTree } from "./check.ts";
import { elementRule, elementTitle } from "./describe.ts";
import type { FormatId, TreeReading } from "./formats/format.ts";
import { formatOfText } from "./formats/registry.ts";
import type { FaultTree, Semantics } from "./model.ts";

export { type CheckedTree, checkTree } from "./check.ts";

/** A text and what it says. It may be half made. */
export interface TreeDocument extends TreeReading {
  readonly format: FormatId;
  readonly text: string;
  readonly symbols: readonly SymbolInfo[];
}

/** Reads any of the formats, told apart by the text. Bad syntax gives diagnostics, and never throws. */
export function readTreeDocument(text: string): TreeDocument {
  const format = formatOfText(text);
  const { draft, positions, names, diagnostics, hasSyntaxErrors } = format.read(text);
  const reading = { draft, positions, names, diagnostics, hasSyntaxErrors };
  return { ...reading, format: format.id, text, symbols: symbolsOf(reading) };
}

/** The well-formed tree in a text, or an InputError. */
export function parseFaultTree(text: string, semantics: Semantics): { tree: FaultTree; warnings: Diagnostic[] } {
  const { tree, diagnostics } = checkTree({ ...formatOfText(text).read(text), text }, semantics);
  if (!tree) throw new InputError(diagnostics.filter(({ severity }) => severity === "error"));
  return { tree, warnings: [...diagnostics] };
}

function symbolsOf({ draft, names }: TreeReading): SymbolInfo[] {
  const elements = new Map(draft.elements.map((element) => [element.name, element]));
  const symbols = new Map<string, SymbolInfo & { references: Range[] }>();
  const keyOf = (name: string, isParameter?: boolean): string => (isParameter ? "p" : "e") + name;
  for (const { name, range, isParameter } of names.filter((use) => use.isDefinition)) {
    const element = isParameter ? undefined : elements.get(name);
    const about = element ? { kind: elementTitle(element), detail: elementRule(element) } : { kind: "parameter" };
    if (element || isParameter)
      symbols.set(keyOf(name, isParameter), { name, ...about, definition: range, references: [] });
  }
  for (const { name, range, isParameter, isDefinition } of names) {
    if (!isDefinition) symbols.get(keyOf(name, isParameter))?.references.push(range);
  }
  return [...symbols.values()];
}
