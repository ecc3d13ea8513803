import type { TextEdit } from "./edits.ts";
import type { Problem } from "./problem.ts";
import { LineIndex, type Range } from "./range.ts";

/** A repair that the editor offers. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
}

export function replaceWith({ start, end }: Range, text: string): Fix {
  return { title: `Replace with ${text.trim()}`, edits: [{ range: { start, end }, text }] };
}

export interface Diagnostic extends Problem {
  readonly severity: "error" | "warning";

  /** Absent where the query is at fault and not the text. */
  readonly range?: Range;
  readonly line?: number;
  readonly column?: number;
  /** Set where `range` lies in a text other than the model's, such as a formula given on the command line. */
  readonly origin?: { readonly name: string; readonly text: string };
  /** In a model of several files: the one that `range`, `line` and `column` are about. */
  readonly file?: string;
  /** The nodes to mark on the canvas. */
  readonly elements?: readonly string[];
  readonly fix?: Fix;
  /** Of a syntax error: what should have come, such as "a statement" or "':='". */
  readonly expected?: string;
}

/** Adds `line` and `column`. */
export function locate(diagnostics: readonly Diagnostic[], text: string): Diagnostic[] {
  if (diagnostics.length === 0) return [];
  const lines = new LineIndex(text);
  return diagnostics.map((diagnostic) => {
    const { range, origin } = diagnostic;
    if (!range || diagnostic.file !== undefined) return diagnostic;
    return { ...diagnostic, ...(origin ? new LineIndex(origin.text) : lines).position(range.start) };
  });
}

/** `FILE:LINE:COLUMN: cause`, for a diagnostic that has been located. */
export function formatDiagnostic(diagnostic: Diagnostic, model: string): string {
  const { severity, message, line, column, origin, file = model } = diagnostic;
  const place = line === undefined ? file : `${origin?.name ?? file}:${line}:${column}`;
  return `${place}: ${severity === "warning" ? "warning: " : ""}${message}`;
}
