import type { Limits, Progress } from "../../core/runtime/context.ts";
import { LimitError } from "../../core/runtime/errors.ts";
import type { TaskOptions } from "../../worker/pool.ts";
import { setActivity, useActivity } from "./activity.ts";

export interface JobListener<Output> {
  readonly onAnswer: (output: Output) => void;
  readonly onPartial: (partial: unknown) => void;
  readonly onError: (error: Error) => void;
  /** The user has pressed Stop. */
  readonly onStop: () => void;
}

/** Runs a job and shows it in the status bar, until the function returned is called. After that nothing is heard of it. */
export function startJob<Output>(
  job: (options: Required<TaskOptions>) => Promise<Output>,
  limits: Partial<Limits>,
  listener: JobListener<Output>,
): () => void {
  const controller = new AbortController();
  const { signal } = controller;
  const unlessCancelled =
    <Value>(listen: (value: Value) => void) =>
    (value: Value): void =>
      signal.aborted ? undefined : listen(value);
  const onProgress = unlessCancelled((progress?: Progress) =>
    setActivity(controller, { progress, stop: listener.onStop }),
  );
  const onPartial = unlessCancelled(listener.onPartial);
  onProgress(undefined);
  job({ signal, limits, onProgress, onPartial }).then(
    unlessCancelled((output) => {
      listener.onAnswer(output);
      useActivity.setState({ hasAnswered: true });
    }),
    unlessCancelled((error: Error) => {
      if (error instanceof LimitError && error.partial) onPartial(error.partial);
      listener.onError(error);
    }),
  );
  return () => {
    controller.abort();
    setActivity(controller, undefined);
  };
}
