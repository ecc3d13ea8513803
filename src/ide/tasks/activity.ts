import { create } from "zustand";
import type { Progress } from "../../core/runtime/context.ts";

export interface Activity {
  readonly progress?: Progress;
  readonly stop: () => void;
}

interface ActivityState {
  readonly running: ReadonlyMap<object, Activity>;
  /** Nothing is analysed while this holds, however the model changes. */
  readonly isPaused: boolean;
  /** How many jobs the user has stopped. Each starts again when its input changes, or on `resume`. */
  readonly stopped: number;
  /** Counts the calls of `resume`. */
  readonly round: number;
  /** Some analysis has ended since the page loaded, so heavy extras may load without delaying the first numbers. */
  readonly hasAnswered: boolean;
}

export const useActivity = create<ActivityState>(() => ({
  running: new Map(),
  isPaused: false,
  stopped: 0,
  round: 0,
  hasAnswered: false,
}));

export function setActivity(key: object, activity: Activity | undefined): void {
  const running = new Map(useActivity.getState().running);
  if (activity) running.set(key, activity);
  else if (!running.delete(key)) return;
  useActivity.setState({ running });
}

export function stopAll(): void {
  const { running } = useActivity.getState();
  for (const { stop } of running.values()) stop();
}

/** Counts a job as stopped until the function returned is called. */
export function countAsStopped(): () => void {
  const add = (count: number): void => useActivity.setState(({ stopped }) => ({ stopped: stopped + count }));
  add(1);
  return () => add(-1);
}

export function pause(): void {
  useActivity.setState({ isPaused: true });
}

export function resume(): void {
  useActivity.setState(({ round }) => ({ isPaused: false, round: round + 1 }));
}
