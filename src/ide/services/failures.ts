import { InputError, LimitError } from "../../core/runtime/errors.ts";
import { plainly } from "../../core/source/problem.ts";
import { notify } from "./messages.ts";

/** Tells the user why an action failed. `subject` is the file or model that it was about. */
export function notifyFailure(error: unknown, subject?: string): void {
  const isExpected = error instanceof InputError || error instanceof LimitError;
  const message = isExpected ? plainly(error) : `that did not work: ${(error as Error).message}`;
  notify(subject === undefined ? message : `“${subject}”: ${message}`, { tone: "danger" });
}
