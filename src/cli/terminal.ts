import { formatCount } from "../core/format.ts";
import type { Progress } from "../core/runtime/context.ts";
import { type Diagnostic, formatDiagnostic, locate } from "../core/source/diagnostic.ts";

const CLEAR_LINE = "\r\x1b[K";

/** Users' names must not reach the terminal as control codes. */
function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, "\ufffd");
}

export function print(text: string): void {
  process.stdout.write(`${printable(text.trimEnd())}\n`);
}

export function printError(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], file: string, text: string): void {
  for (const diagnostic of locate(diagnostics, text)) printError(formatDiagnostic(diagnostic, file));
}

export function showProgress({ phase, done, total }: Progress): void {
  if (!process.stderr.isTTY) return;
  const counts = [done, total].flatMap((count) => (count === undefined ? [] : [formatCount(count)]));
  process.stderr.write(CLEAR_LINE + printable(`${phase} ${counts.join(" of ")}`));
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
}

/** Left-aligned columns, two blanks apart. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.slice(0, -1).entries())
      widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const line = (row: readonly string[]): string => row.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join("  ");
  return rows.map((row) => line(row).trimEnd()).join("\n");
}
