import type { Limits, Progress } from "../core/runtime/context.ts";
import {
  CancelledError,
  InputError,
  LimitError,
  type LimitKind,
  translateRuntimeLimit,
} from "../core/runtime/errors.ts";
import type { Diagnostic } from "../core/source/diagnostic.ts";
import { asProblem, type Problem } from "../core/source/problem.ts";

export interface TaskRequest {
  readonly name: string;
  readonly input: unknown;
  readonly limits?: Partial<Limits>;
  /** Nonzero once the task is cancelled. Absent on a page that may not share memory. */
  readonly cancelled?: Int32Array;
  /** How many subtasks it may have under way. */
  readonly lanes?: number;
}

/** A task that a task asks the pool for. The event that carries it is answered with its reply. */
export interface Subtask {
  readonly name: string;
  readonly input: unknown;
  readonly lane: number;
}

/** The third argument of a task. */
export interface Delegation {
  readonly lanes: number;
  run(subtask: Subtask): Promise<unknown>;
}

export type TaskEvent =
  | { readonly progress: Progress }
  | { readonly partial: unknown }
  | { readonly subtask: Subtask }
  /** The task is about to hold this many bytes, more than it has so far. */
  | { readonly claim: number };
export type TaskListener = (event: TaskEvent) => Promise<TaskReply> | undefined;

/** Comlink drops an error's class and fields, so failures travel as data. */
export type TaskReply =
  | { readonly status: "done"; readonly output: unknown }
  | { readonly status: "input"; readonly diagnostics: readonly Diagnostic[] }
  | { readonly status: "limit"; readonly limit: LimitKind; readonly problem: Problem; readonly partial?: unknown }
  | { readonly status: "cancelled" }
  | { readonly status: "bug"; readonly message: string; readonly stack?: string };

export interface TaskHost {
  run(request: TaskRequest, onEvent: TaskListener): Promise<TaskReply>;
}

export function replyForError(thrown: unknown): TaskReply {
  const error = translateRuntimeLimit(thrown);
  if (error instanceof InputError) return { status: "input", diagnostics: error.diagnostics };
  if (error instanceof CancelledError) return { status: "cancelled" };
  if (error instanceof LimitError) {
    return { status: "limit", limit: error.limit, problem: asProblem(error), partial: error.partial };
  }
  return { status: "bug", message: String(error), stack: error instanceof Error ? error.stack : undefined };
}

export function outputOf(reply: TaskReply): unknown {
  switch (reply.status) {
    case "done":
      return reply.output;
    case "input":
      throw new InputError(reply.diagnostics);
    case "limit":
      throw new LimitError(reply.limit, reply.problem, reply.partial);
    case "cancelled":
      throw new CancelledError();
    case "bug":
      throw Object.assign(new Error(reply.message), { stack: reply.stack });
  }
}
