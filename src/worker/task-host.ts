import { type Context, createContext } from "../core/runtime/context.ts";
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

/** What every worker exposes. */
export const taskHost: TaskHost = {
  async run({ name, input, limits, cancelled, lanes = 0 }: TaskRequest, onEvent: TaskListener): Promise<TaskReply> {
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
      return { status: "done", output: await (tasks as Record<string, Task>)[task](input, context, { lanes, run }) };
    } catch (error) {
      return replyForError(error);
    }
  },
};
