import { type Remote, releaseProxy } from "comlink";
import { type Context, createContext, MEBIBYTE } from "../core/runtime/context.ts";
import { NotLoaded } from "../core/runtime/errors.ts";
import {
  type Delegation,
  outputOf,
  replyForError,
  type TaskHost,
  type TaskListener,
  type TaskReply,
  type TaskRequest,
} from "./protocol.ts";
import { TASK_GROUPS, type TaskGroup } from "./tasks/registry.ts";

type Task = (input: unknown, context: Context, delegation: Delegation) => unknown;

// The pool hears of a task's memory in steps of this size, and of most tasks not at all.
const CLAIM_STEP = 8 * MEBIBYTE;

function withClaims(context: Context, onEvent: TaskListener): Context {
  let claimed = 0;
  const ensureMemory: Context["ensureMemory"] = (bytes, what) => {
    context.ensureMemory(bytes, what);
    if (bytes < claimed + CLAIM_STEP) return;
    claimed = bytes;
    void onEvent({ claim: bytes });
  };
  return { ...context, ensureMemory };
}

/** A task reads its input before it does anything else, so nothing is done twice. */
async function onceLoaded(perform: () => unknown): Promise<unknown> {
  for (;;) {
    try {
      return await perform();
    } catch (error) {
      if (!(error instanceof NotLoaded)) throw error;
      await error.loading;
    }
  }
}

/** What every worker exposes. */
export const taskHost: TaskHost = {
  async run({ name, input, limits, cancelled, lanes = 0 }: TaskRequest, listener: TaskListener): Promise<TaskReply> {
    let isOver = false;
    // What a failed task left under way may still speak, and a released proxy would throw.
    const onEvent: TaskListener = (event) => (isOver ? Promise.resolve({ status: "cancelled" }) : listener(event));
    try {
      const [group, task] = name.split("/");
      const { tasks } = await TASK_GROUPS[group as TaskGroup]();
      const context = createContext({
        limits,
        isCancelled: () => cancelled !== undefined && Atomics.load(cancelled, 0) !== 0,
        onProgress: (progress) => onEvent({ progress }),
        onPartial: (partial) => onEvent({ partial }),
      });
      const run: Delegation["run"] = async (subtask) => outputOf((await onEvent({ subtask })) as TaskReply);
      const perform = (): unknown =>
        (tasks as Record<string, Task>)[task](input, withClaims(context, onEvent), { lanes, run });
      return { status: "done", output: await onceLoaded(perform) };
    } catch (error) {
      return replyForError(error);
    } finally {
      isOver = true;
      // Each task's listener has a channel of its own, which stays open at both ends until it is released.
      (listener as Partial<Remote<TaskListener>>)[releaseProxy]?.();
    }
  },
};
