import { InputError, LimitError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import type { Range } from "../../../core/source/range.ts";
import type { SymbolInfo } from "../../../core/text/symbols.ts";
import { elementRule, elementTitle } from "../model/kinds.ts";
import type { TreeReading } from "../model/reading.ts";
import { checkTree } from "../model/rules/check.ts";
import type { FaultTree, Semantics } from "../model/tree.ts";
import type { FormatId } from "./format.ts";
import { checkCount, MAX_ELEMENTS } from "./limits.ts";
import { formatOfText } from "./registry.ts";

export { type CheckedTree, checkTree } from "../model/rules/check.ts";

/** A text and what it says. It may be half made. */
export interface TreeDocument extends TreeReading {
  readonly format: FormatId;
  readonly text: string;
  readonly symbols: readonly SymbolInfo[];
}

/** Reads any of the formats, told apart by the text. What is wrong is in the diagnostics; it throws only NotLoaded. */
export function readTreeDocument(text: string): TreeDocument {
  try {
    const source = readSource(text);
    return { ...source, symbols: symbolsOf(source) };
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    const diagnostics: Diagnostic[] = [{ severity: "error", message: error.message, range: { start: 0, end: 0 } }];
    return { ...readTreeDocument(""), format: formatOfText(text).id, text, diagnostics, hasSyntaxErrors: true };
  }
}

/** A document without the editor's symbols. A text that is too large is a LimitError. */
export function readSource(text: string): Omit<TreeDocument, "symbols"> {
  const format = formatOfText(text);
  const { draft, positions, names, diagnostics, hasSyntaxErrors } = format.read(text);
  checkCount(draft.elements.length, MAX_ELEMENTS, "elements");
  return { format: format.id, text, draft, positions, names, diagnostics, hasSyntaxErrors };
}

/** The well-formed tree in a text, or an InputError. */
export function parseFaultTree(text: string, semantics: Semantics): { tree: FaultTree; warnings: Diagnostic[] } {
  const { tree, diagnostics } = checkTree(readSource(text), semantics);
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
