import type { BoundedCache } from "../../../../../core/collections/bounded-cache.ts";
import type { Context } from "../../../../../core/runtime/context.ts";
import { Explorer } from "../explore/explorer.ts";
import type { Part } from "./part.ts";
import { Chain, type ChainData, chainData } from "./part-chain.ts";
import type { Times } from "./source.ts";

/** One round of one part. Plain data, for a worker. */
export interface PartJob extends Pick<Part, "key" | "exploration"> {
  readonly budget: number;
  readonly times: Times;
}

interface Unfinished {
  readonly explorer: Explorer;
  /** The explorer's own copy, which each job fills with its limits and its cancellation. */
  readonly context: Context;
}

const ENDS = ["min", "max"] as const;

/**
 * The chain that `Part.advance` would build, solved at the times. An explorer takes the same steps wherever it pauses, so
 * one that was left in `unfinished` only saves time.
 */
export function runPartJob(job: PartJob, context: Context, unfinished: BoundedCache): ChainData {
  const { exploration, budget, times } = job;
  const key = `${exploration.horizon} ${context.limits.states} ${context.limits.memoryBytes} ${job.key}`;
  const kept = unfinished.get<Unfinished>(key);
  // An explorer that throws cannot go on.
  unfinished.set(key, undefined, 0);
  const resumed = kept && kept.explorer.work < budget ? kept : undefined;
  const own = Object.assign(resumed?.context ?? {}, context);
  const explorer = resumed?.explorer ?? new Explorer(exploration, own);
  explorer.explore(budget);
  if (!explorer.isComplete) unfinished.set(key, { explorer, context: own }, explorer.bytes);

  const data = chainData(explorer, exploration.outputs, exploration.reductions, context);
  if (times.values.length > 0) {
    const chain = new Chain(data);
    for (const unexplored of ENDS) {
      for (const choices of ENDS) chain.distributions(times, { choices, unexplored }, context);
    }
  }
  // A view would take all of its buffer along.
  const { targets, weights } = data.automaton;
  return { ...data, automaton: { ...data.automaton, targets: targets.slice(), weights: weights.slice() } };
}
