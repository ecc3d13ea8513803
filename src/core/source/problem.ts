/** What sort of thing went wrong. Programs test this, and never the wording. */
export type ProblemCode =
  | "invalid-input"
  | "syntax-error"
  | "wrong-format"
  | "division-by-zero"
  | "bad-option"
  | "ignored-option"
  | "needs-time"
  | "mean-taken"
  | "clamped"
  | "needs-value"
  | "needs-range"
  | "needs-question"
  | "no-initial-state"
  | "wrong-engine"
  | "wrong-semantics"
  | "undefined-measure"
  | "not-markovian"
  | "nondeterministic"
  | "untunable"
  | "undecided"
  | "partial-list"
  | "ignores-repair"
  | "time-limit"
  | "memory-limit"
  | "size-limit";

/** A change to the question that may get an answer. The IDE offers it as a button. */
export type Remedy =
  | { readonly kind: "set-time" }
  /** Without names, any of the open parameters. */
  | { readonly kind: "set-value"; readonly names?: readonly string[] }
  | { readonly kind: "set-range"; readonly name?: string }
  | { readonly kind: "use-engine"; readonly engine: string }
  | { readonly kind: "use-semantics"; readonly semantics: string }
  /** `reached` is in seconds, bytes, states or subsets. */
  | { readonly kind: "raise-limit"; readonly limit: "time" | "memory" | "states" | "subsets"; readonly reached: number }
  | { readonly kind: "use-scheduler" }
  | { readonly kind: "shorten-cuts" }
  | { readonly kind: "fix-delay"; readonly name: string };

/** What errors and diagnostics have in common. It is plain data, and so crosses between workers. */
export interface Problem {
  /** The cause, as the command line and the library say it. It starts in lower case, and names the word at fault. */
  readonly message: string;
  readonly code?: ProblemCode;
  /** Where `message` names a flag, the same without. Read it through `plainly`. */
  readonly plain?: string;
  readonly remedies?: readonly Remedy[];
}

export const SIMULATE: Remedy = { kind: "use-engine", engine: "simulation" };
export const GIVE_VALUES: Remedy = { kind: "set-value" };
export const moreStates = (reached: number): Remedy => ({ kind: "raise-limit", limit: "states", reached });

/** What to try: on the command line, and anywhere else. */
export interface Advice {
  readonly flags: string;
  readonly plain?: string;
}

/** A problem whose cure on the command line is a flag. */
export function advised(code: ProblemCode, cause: string, { flags, plain }: Advice, ...remedies: Remedy[]): Problem {
  return { code, message: `${cause}; ${flags}`, plain: plain ? `${cause}; ${plain}` : cause, remedies };
}

/** `badOption("--runs", "the number of runs", "must be a whole number")`. */
export function badOption(flag: string, words: string, complaint: string): Problem {
  return { code: "bad-option", message: `${flag} ${complaint}`, plain: `${words} ${complaint}` };
}

/** The wording for the IDE, reports and lessons, where there are no flags. */
export function plainly({ message, plain }: Pick<Problem, "message" | "plain">): string {
  return plain ?? message;
}

export function suggests({ remedies = [] }: Problem, engine: string): boolean {
  return remedies.some((remedy) => remedy.kind === "use-engine" && remedy.engine === engine);
}

/** An error's problem as plain data: spreading an Error would lose its message. */
export function asProblem({ message, code, plain, remedies }: Problem): Problem {
  return { message, ...(code && { code }), ...(plain && { plain }), ...(remedies?.length && { remedies }) };
}
