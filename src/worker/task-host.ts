import { type Context, createContext } from "../core/context.ts";
import { replyForError, type TaskEvent, type TaskHost, type TaskReply, type TaskRequest } from "./protocol.ts";
import { TASK_GROUPS, type TaskGroup } from "./tasks/registry.ts";

type Task = (input: unknown, context: Context) => unknown;

/** What every worker exposes. */
export const taskHost: TaskHost = {
  async run({ name, input, limits, cancelled }: TaskRequest, onEvent: (event: TaskEvent) => void): Promise<TaskReply> {
    try {
      const [group, task] = name.split("/");
      const { tasks } = await TASK_GROUPS[group as TaskGroup]();
      const context = createContext({
        limits,
        isCancelled: () => cancelled !== undefined && Atomics.load(cancelled, 0) !== 0,
        onProgress: (progress) => onEvent({ progress }),
        onPartial: (partial) => onEvent({ partial }),
      });
      return { status: "done", output: await (tasks as Record<string, Task>)[task](input, context) };
    } catch (error) {
      return replyForError(error);
    }
  },
};
