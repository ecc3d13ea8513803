import type { Layout, State } from "../fields.ts";
import type { Rule, RuleScheduler, Variable } from "../model.ts";

/** The enabled threads of the state at hand. */
export interface Enabled {
  /** The first `count` entries, in rising order. */
  readonly threads: Int32Array;
  count: number;
  readonly flags: Uint8Array;
}

export interface Scheduler {
  readonly layout: Layout;
  readonly memory: readonly Variable[];
  /** Moves the threads that it offers to the front of `enabled.threads`, which is not empty, and returns their count. */
  offer(state: State, enabled: Enabled): number;
  /** Updates the memory for one of the threads just offered, before that thread takes its step. */
  remember(state: State, thread: number): void;
}

export function uniform(layout: Layout): Scheduler {
  return { layout, memory: [], offer: (_state, enabled) => enabled.count, remember: () => {} };
}

export function leftmost(layout: Layout): Scheduler {
  return { layout, memory: [], offer: () => 1, remember: () => {} };
}

export function roundRobin(programLayout: Layout, threadCount: number, quantum: number): Scheduler {
  const layout = programLayout.fork();
  const current = layout.allocate(-1, threadCount - 1);
  const left = layout.allocate(0, quantum - 1);
  return {
    layout,
    memory: [
      { name: "current", level: "var", field: current, initial: -1 },
      { name: "left", level: "var", field: left, initial: 0 },
    ],
    offer(state: State, { threads, count }: Enabled): number {
      const least = current.get(state) + (left.get(state) > 0 ? 0 : 1);
      let i = 0;
      while (i < count && threads[i] < least) i++;
      if (i < count) threads[0] = threads[i];
      return 1;
    },
    remember(state: State, thread: number): void {
      const steps = left.get(state);
      left.set(state, steps > 0 && thread === current.get(state) ? steps - 1 : quantum - 1);
      current.set(state, thread);
    },
  };
}

export function byRules({ layout, memory, rules, turn }: RuleScheduler): Scheduler {
  let applied: Rule | undefined;
  return {
    layout,
    memory,
    offer(state: State, enabled: Enabled): number {
      turn.isEnabled = enabled.flags;
      for (applied of rules) {
        if (applied.condition?.(state) === 0) continue;
        const count = offerNamed(applied, state, enabled);
        if (count > 0) return count;
      }
      applied = undefined;
      return enabled.count;
    },
    remember(state: State, thread: number): void {
      turn.chosen = thread;
      if (applied) for (const update of applied.updates) update(state);
    },
  };
}

/** Leaves `enabled` as it is if the rule names no enabled thread. */
function offerNamed(rule: Rule, state: State, enabled: Enabled): number {
  if (rule.threads === "any") return enabled.count;
  const { threads, flags } = enabled;
  let count = 0;
  for (const name of rule.threads) {
    const thread = name(state);
    if (flags[thread] !== 1) continue;
    let i = 0;
    while (i < count && threads[i] !== thread) i++;
    if (i === count) threads[count++] = thread;
  }
  return count;
}
