import type { Diagnostic } from "../source/diagnostic.ts";
import type { Range } from "../source/range.ts";

/** The model or the query is at fault. The command line exits with 2. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(problem: string | readonly Diagnostic[], range?: Range) {
    const diagnostics: readonly Diagnostic[] =
      typeof problem === "string" ? [{ severity: "error", message: problem, range }] : problem;
    super(diagnostics[0]?.message);
    this.diagnostics = diagnostics;
  }
}

export type LimitKind = "time" | "memory" | "size";

/** A stated limit was reached. The message names it and says what to try. The command line exits with 3. */
export class LimitError extends Error {
  override readonly name = "LimitError";
  readonly limit: LimitKind;
  /** What was already known, in the shape of the full answer. An engine may add it on the way up. */
  partial?: unknown;

  constructor(limit: LimitKind, message: string, partial?: unknown) {
    super(message);
    this.limit = limit;
    this.partial = partial;
  }
}

/** Nobody waits for the answer any more. */
export class CancelledError extends Error {
  override readonly name = "CancelledError";

  constructor() {
    super("cancelled");
  }
}

export function throwIfErrors(diagnostics: readonly Diagnostic[]): void {
  const errors = diagnostics.filter((diagnostic) => diagnostic.severity === "error");
  if (errors.length > 0) throw new InputError(errors);
}

/** The JavaScript runtime reports its own limits as a RangeError. Those become ours; all else passes through. */
export function translateRuntimeLimit(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  if (/call stack|too much recursion/i.test(error.message)) {
    return new LimitError("size", "nesting limit: the model is nested too deeply for this analysis; flatten it");
  }
  if (error instanceof RangeError && /allocation|array length|string length|maximum|too big/i.test(error.message)) {
    return new LimitError("memory", "memory limit: no more memory could be had; try a smaller model");
  }
  return error;
}
