import { type Context, createContext, MEBIBYTE, type Progress } from "./runtime/context.ts";
import { InputError, translateRuntimeLimit } from "./runtime/errors.ts";
import { type Diagnostic, locate } from "./source/diagnostic.ts";
import { sourceText } from "./text/decode.ts";

/** What every engine returns, and what `--json` prints. */
export interface Answer<Result, Stats = object> {
  results: Result[];
  warnings: Diagnostic[];
  /** `seconds` is the wall time from the parsed model to the answer. */
  stats: Stats & { seconds: number };
}

/** A model's text, or the bytes of its file in any common encoding. */
export type Source = string | Uint8Array;

/** The options that every function of the library takes. */
export interface RunOptions {
  /** In seconds. */
  readonly timeout?: number;
  /** In MiB. */
  readonly maxMemory?: number;
  readonly maxStates?: number;
  readonly onProgress?: (progress: Progress) => void;
}

/** The frame of each library function: it decodes the source, sets the limits, and gives messages their line. */
export function runOnSource<Output extends { warnings: Diagnostic[] }>(
  source: Source,
  options: RunOptions,
  engine: (text: string, context: Context) => Output,
): Output {
  const text = sourceText(source);
  const memoryBytes = options.maxMemory === undefined ? undefined : options.maxMemory * MEBIBYTE;
  const limits = { seconds: options.timeout, memoryBytes, states: options.maxStates };
  try {
    const output = engine(text, createContext({ limits, onProgress: options.onProgress }));
    return { ...output, warnings: locate(output.warnings, text) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(locate(error.diagnostics, text)) : translateRuntimeLimit(error);
  }
}

/** JSON has no infinity, so it becomes a string; NaN, which stands for 0/0, becomes null. */
export function toJson(value: unknown): string {
  const spell = (_key: string, entry: unknown): unknown =>
    typeof entry === "number" && Math.abs(entry) === Number.POSITIVE_INFINITY ? String(entry) : entry;
  return JSON.stringify(value, spell, 2);
}
