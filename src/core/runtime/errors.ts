import type { Diagnostic } from "../source/diagnostic.ts";
import {
  type Advice,
  advised,
  asProblem,
  type Problem,
  type ProblemCode,
  type Remedy,
  suggests,
} from "../source/problem.ts";
import type { Range } from "../source/range.ts";

/** The model or the query is at fault. The command line exits with 2. Its problem is that of its first diagnostic. */
export class InputError extends Error implements Problem {
  override readonly name = "InputError";
  readonly diagnostics: readonly Diagnostic[];
  readonly code: ProblemCode;
  readonly plain?: string;
  readonly remedies: readonly Remedy[];

  constructor(problem: string | Problem | readonly Diagnostic[], range?: Range) {
    const given = typeof problem === "string" ? { message: problem } : problem;
    const diagnostics: readonly Diagnostic[] =
      "message" in given ? [{ severity: "error", ...asProblem(given), range }] : given;
    const first = diagnostics.at(0);
    super(first?.message);
    this.diagnostics = diagnostics;
    this.code = first?.code ?? "invalid-input";
    this.plain = first?.plain;
    this.remedies = first?.remedies ?? [];
  }
}

export type LimitKind = "time" | "memory" | "size";

/** A stated limit was reached. The message names it and says what to try. The command line exits with 3. */
export class LimitError extends Error implements Problem {
  override readonly name = "LimitError";
  readonly limit: LimitKind;
  readonly code: ProblemCode;
  readonly plain?: string;
  readonly remedies: readonly Remedy[];
  /** What was already known, in the shape of the full answer. An engine may add it on the way up. */
  partial?: unknown;

  constructor(limit: LimitKind, problem: string | Problem, partial?: unknown) {
    const { message, plain, remedies = [] }: Problem = typeof problem === "string" ? { message: problem } : problem;
    super(message);
    this.limit = limit;
    this.code = `${limit}-limit`;
    this.plain = plain;
    this.remedies = remedies;
    this.partial = partial;
  }
}

/** A limit whose cure on the command line is a flag. */
export function limitReached(limit: LimitKind, cause: string, advice: Advice, ...remedies: Remedy[]): LimitError {
  return new LimitError(limit, advised(`${limit}-limit`, cause, advice, ...remedies));
}

/** Whether a diagnostic was made of a LimitError. */
export function isLimit({ code }: Problem): boolean {
  return code === "time-limit" || code === "memory-limit" || code === "size-limit";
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

/** Whether simulation may answer where an exact method has failed with this. */
export function callsForSimulation(error: unknown): boolean {
  return error instanceof LimitError || (error instanceof InputError && suggests(error, "simulation"));
}

/** The work needs code that the site loads on demand. Once `loading` has settled, it can be tried again. */
export class NotLoaded extends Error {
  readonly loading: Promise<void>;

  constructor(what: string, loading: Promise<void>) {
    super(`${what} is still loading; try again in a moment`);
    this.loading = loading;
    // Whoever only shows the message has no use for the outcome.
    loading.catch(() => {});
  }
}
