import { create } from "zustand";
import type { Progress } from "../../core/context.ts";

export interface Activity {
  readonly progress?: Progress;
  readonly stop: () => void;
}

interface ActivityState {
  readonly running: ReadonlyMap<object, Activity>;
  /** Nothing is analysed while this holds, however the model changes. */
  readonly isPaused: boolean;
  /** Some work was stopped by the user. It starts again on an edit, or on `resume`. */
  readonly hasStopped: boolean;
  /** Counts the calls of `resume`. */
  readonly round: number;
  /** Some analysis has ended since the page loaded, so heavy extras may load without delaying the first numbers. */
  readonly hasAnswered: boolean;
}

export const useActivity = create<ActivityState>(() => ({
  running: new Map(),
  isPaused: false,
  hasStopped: false,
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
  if (running.size > 0) useActivity.setState({ hasStopped: true });
}

export function pause(): void {
  useActivity.setState({ isPaused: true });
}

export function resume(): void {
  useActivity.setState(({ round }) => ({ isPaused: false, hasStopped: false, round: round + 1 }));
}
