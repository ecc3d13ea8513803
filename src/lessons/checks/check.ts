import type { Context } from "../../core/runtime/context.ts";
import type { Failure, LessonModel } from "../exercise.ts";
import type { Rules } from "./rules.ts";

export interface Check {
  readonly goal: string;
  /** Undefined if the attempt meets the goal. An InputError or a LimitError counts as a miss. */
  readonly run: (attempt: string, context: Context) => Failure | undefined;
}

/** What the exercises of one model kind check. */
export interface Checks {
  /** Throws an InputError for a text that is no model. */
  readonly validate: (text: string) => void;
  /** That the attempt differs from the start only where the exercise allows. */
  readonly changes: Check;
  readonly goals: readonly Check[];
}

/** A rule that makes no sense is an InputError, whose range lies in the lesson. */
export type ChecksOfKind = (start: LessonModel, rules: Rules) => Checks;

export function listed(items: readonly string[], word = "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${word} ${items.at(-1)}`;
}
