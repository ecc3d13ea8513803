import type { SecurityCondition } from "./definitions.ts";
import type { Knowledge } from "./knowledge.ts";
import type { Step, Store } from "./machine/system.ts";

export interface AttackRun {
  readonly initial: Store;
  /** In an explicit structure, the name of the initial state. */
  readonly state?: string;
  /** What it shows after `common`: the values that its last step produces, or that nothing changes again. */
  readonly next: readonly number[] | "end";
  readonly steps: readonly Step[];
  /** With "end": from the state after `steps` back to that state, or no steps if it is final. */
  readonly loop: readonly Step[] | null;
  /** What an attacker who watches it knows: at the start, and after each observation that rules something out. */
  readonly knowledge: readonly Knowledge[];
}

/** Two runs from low-equivalent initial states that an observer can tell apart, as early as any two. */
export interface Attack {
  readonly condition: SecurityCondition;
  /** The names of the variables watched. Each tuple of values follows their order. */
  readonly observed: readonly string[];
  /** The length of `common`. */
  readonly index: number;
  /** What both runs show before they differ. */
  readonly common: readonly (readonly number[])[];
  readonly runs: readonly [AttackRun, AttackRun];
  /** One sentence for people: what the attacker learns, or that the runs differ by scheduling alone. */
  readonly explanation: string;
}
