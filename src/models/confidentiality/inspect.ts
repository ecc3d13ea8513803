import { LimitError } from "../../core/runtime/errors.ts";
import type { Diagnostic } from "../../core/source/diagnostic.ts";
import { asProblem } from "../../core/source/problem.ts";
import type { Range } from "../../core/source/range.ts";
import type { SymbolInfo } from "../../core/text/symbols.ts";
import { compileSyntax } from "./compile/compile.ts";
import { Findings } from "./compile/scope.ts";
import type { Model } from "./model.ts";
import { parseFile } from "./syntax/parse.ts";
import type { FileSyntax } from "./syntax/tree.ts";

/** What an editor can know of a text without running it. */
export interface Inspection {
  /** Absent after a syntax error. */
  readonly syntax?: FileSyntax;
  /** Absent after any error. */
  readonly model?: Model;
  readonly diagnostics: readonly Diagnostic[];
  readonly symbols: readonly SymbolInfo[];
  /** For each line with a statement, the threads that run it: "t1", "1,3" or "1-4", to fit a narrow margin. */
  readonly threadMarks: readonly { readonly range: Range; readonly text: string }[];
}

/** Never throws, however broken the text. */
export function inspect(text: string): Inspection {
  const { syntax, diagnostics, isComplete } = parseFile(text);
  // Nothing is wrong with a model that has not been begun.
  if (text.replace(/\/\/.*/g, "").trim() === "") return { syntax, diagnostics: [], symbols: [], threadMarks: [] };
  const findings = new Findings();
  let model: Model | undefined;
  try {
    model = compileSyntax(syntax, text, new Map(), findings);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    findings.report({ severity: "error", ...asProblem(error) });
  }
  // A declaration that could not be read would make each of its uses an error too.
  const all = isComplete ? [...findings.diagnostics, ...diagnostics] : diagnostics;
  return {
    syntax: isComplete ? syntax : undefined,
    model: all.some(({ severity }) => severity === "error") ? undefined : model,
    diagnostics: all,
    symbols: findings.symbols,
    threadMarks: model ? threadMarks(model) : [],
  };
}

function threadMarks({ threads }: Model): Inspection["threadMarks"] {
  const lines = new Map<number, { range: Range; ids: number[] }>();
  for (const { id, code } of threads) {
    for (const instruction of code) {
      if (!instruction || instruction.children) continue;
      const entry = lines.get(instruction.line) ?? { range: instruction.range, ids: [] };
      if (entry.ids.at(-1) !== id) entry.ids.push(id);
      lines.set(instruction.line, entry);
    }
  }
  return [...lines.values()].map(({ range, ids }) => ({ range, text: abbreviate(ids) }));
}

function abbreviate(ids: readonly number[]): string {
  if (ids.length === 1) return `t${ids[0]}`;
  if (ids.length === 2) return ids.join(",");
  const last = ids[ids.length - 1];
  return last - ids[0] + 1 === ids.length ? `${ids[0]}-${last}` : `${ids[0]},…`;
}
