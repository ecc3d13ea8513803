/**
 * Each module exports `tasks`: functions `(input, context) => output`, with plain data in and out.
 * A worker loads a module when it gets the first of its tasks.
 */
export const TASK_GROUPS = {
  "fault-tree": () => import("./fault-tree.ts"),
  "fault-tree-causes": () => import("./fault-tree-causes.ts"),
  "fault-tree-risk": () => import("./fault-tree-risk.ts"),
  "fault-tree-parts": () => import("./fault-tree-parts.ts"),
  "fault-tree-methods": () => import("./fault-tree-methods.ts"),
  "fault-tree-maintenance": () => import("./fault-tree-maintenance.ts"),
  "tree-view": () => import("./tree-view.ts"),
  fdctmc: () => import("./fdctmc.ts"),
  fuzzy: () => import("./fuzzy.ts"),
  confidentiality: () => import("./confidentiality.ts"),
  layout: () => import("./layout.ts"),
  lessons: () => import("./lessons.ts"),
  report: () => import("./report.ts"),
};

export type TaskGroup = keyof typeof TASK_GROUPS;
type TasksOf<Group extends TaskGroup> = Awaited<ReturnType<(typeof TASK_GROUPS)[Group]>>["tasks"];

/** Every task by its full name, such as "fuzzy/check". */
type Tasks = {
  [Entry in {
    [Group in TaskGroup]: {
      [Name in keyof TasksOf<Group> & string]: { name: `${Group}/${Name}`; task: TasksOf<Group>[Name] };
    }[keyof TasksOf<Group> & string];
  }[TaskGroup] as Entry["name"]]: Entry["task"];
};

export type TaskName = keyof Tasks & string;
export type TaskInput<Name extends TaskName> = Tasks[Name] extends (input: infer Input, ...rest: never[]) => unknown
  ? Input
  : never;
export type TaskOutput<Name extends TaskName> = Tasks[Name] extends (...args: never[]) => infer Output
  ? Awaited<Output>
  : never;
