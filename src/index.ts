export type { Answer, RunOptions, Source } from "./core/answer.ts";
export { InputError, LimitError } from "./core/runtime/errors.ts";
export type { Diagnostic } from "./core/source/diagnostic.ts";
export type { ProblemCode, Remedy } from "./core/source/problem.ts";
export * from "./models/confidentiality/library.ts";
export * from "./models/fault-tree/library.ts";
export * from "./models/fdctmc/library.ts";
export * from "./models/fuzzy/library.ts";
