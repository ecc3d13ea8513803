import { useEffect, useEffectEvent, useState } from "react";
import type { Limits } from "../../core/runtime/context.ts";
import type { TaskOptions } from "../../worker/pool.ts";
import type { TaskInput, TaskName, TaskOutput } from "../../worker/tasks/registry.ts";
import { countAsStopped, useActivity } from "./activity.ts";
import { BROWSER_LIMITS, pool } from "./browser-pool.ts";
import { startJob } from "./job.ts";
import { useStable } from "./use-stable.ts";

export interface Work<Output, Early = Output> {
  /** The last answer. It may be for an earlier input: see `isStale`. */
  readonly output?: Output;
  /** True unless `output` answers the present input. Show a stale number dimmed, never as current. */
  readonly isStale: boolean;
  /** The latest early answer for the present input, until the full one comes. */
  readonly partial?: Early;
  /** For the present input: an InputError, a LimitError, or a bug. */
  readonly error?: Error;
  readonly status: "idle" | "running" | "done" | "failed" | "stopped";
  /** Runs the present input again under other limits, which hold until the input changes. */
  readonly retry?: (limits: Partial<Limits>) => void;
}

export type JobOptions = Required<TaskOptions>;

interface Outcome<Input, Early> {
  readonly input: Input;
  readonly partial?: Early;
  readonly error?: Error;
  readonly stoppedInRound?: number;
  readonly limits?: Partial<Limits>;
}

/**
 * Runs `job` whenever `input` changes in content, and cancels the run before. An undefined input runs nothing.
 * Pass the options on to `pool.run`; the status bar then shows the progress, and Stop works.
 */
export function useJob<Input, Output, Early = Output>(
  input: Input | undefined,
  job: (input: Input, options: JobOptions) => Promise<Output>,
): Work<Output, Early> {
  const wanted = useStable(input);
  const isPaused = useActivity((state) => state.isPaused);
  const round = useActivity((state) => state.round);
  const [answer, setAnswer] = useState<{ input: Input; output: Output }>();
  const [outcome, setOutcome] = useState<Outcome<Input, Early>>();
  const isAnswered = answer !== undefined && answer.input === wanted;
  const present = outcome?.input === wanted ? outcome : undefined;
  const isStopped = isPaused || present?.stoppedInRound === round;
  const shouldRun = wanted !== undefined && !isAnswered && !present?.error && !isStopped;

  const start = useEffectEvent((given: Input): (() => void) => {
    const update = (change: Omit<Outcome<Input, Early>, "input">): void =>
      setOutcome((old) => ({ ...(old?.input === given ? old : {}), input: given, ...change }));
    return startJob(
      (options) => job(given, options),
      { ...BROWSER_LIMITS, ...present?.limits },
      {
        onAnswer: (output) => setAnswer({ input: given, output }),
        onPartial: (partial) => update({ partial: partial as Early }),
        onError: (error) => update({ error }),
        onStop: () => update({ stoppedInRound: round }),
      },
    );
  });
  useEffect(() => (shouldRun && wanted !== undefined ? start(wanted) : undefined), [wanted, shouldRun]);

  const isWaiting = isStopped && !isAnswered && wanted !== undefined;
  useEffect(() => (isWaiting ? countAsStopped() : undefined), [isWaiting]);

  if (isAnswered) return { output: answer.output, isStale: false, status: "done" };
  const status = wanted === undefined ? "idle" : present?.error ? "failed" : isStopped ? "stopped" : "running";
  const retry = (limits: Partial<Limits>): void => setOutcome(present && { input: present.input, limits });
  return { output: answer?.output, isStale: true, partial: present?.partial, error: present?.error, status, retry };
}

/** One task on a worker, kept up to date with its input. */
export function useTask<Name extends TaskName, Early = TaskOutput<Name>>(
  name: Name,
  input: TaskInput<Name> | undefined,
): Work<TaskOutput<Name>, Early> {
  return useJob(input, (given, options) => pool.run(name, given, options));
}
