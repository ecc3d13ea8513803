import { BoundedCache } from "../../../core/collections/bounded-cache.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { FaultTree } from "../model/tree.ts";
import type { FaultTreeAnswer, FaultTreeQuery } from "../query/query.ts";
import { analyzeInRounds } from "./analyze.ts";
import type { Round } from "./state-space/measures/estimator.ts";
import type { Part } from "./state-space/parts/part.ts";
import { Chain, type ChainData } from "./state-space/parts/part-chain.ts";
import type { PartJob } from "./state-space/parts/part-job.ts";

export interface PartExecutor {
  /** How many jobs it can work at once. */
  readonly size: number;
  /** A part that is done within this much work is not worth sending. */
  readonly costlyWork?: number;
  /** The jobs of one lane come one after another, and are best given to one worker. */
  work(job: PartJob, lane: number): Promise<ChainData>;
}

/** It takes about as long as the start of a thread. */
const COSTLY_WORK = 4_000_000;

/** What `analyzeTree` gives, after the same rounds. An executor works the rounds in which several parts are costly. */
export async function analyzeInParallel(
  tree: FaultTree,
  query: FaultTreeQuery,
  executor: PartExecutor,
  context: Context,
  cache = new BoundedCache(),
): Promise<FaultTreeAnswer> {
  const rounds = analyzeInRounds(tree, query, context, cache);
  const scheduler = new Scheduler(executor, context);
  let step = rounds.next();
  while (!step.done) {
    try {
      if (executor.size > 1) await scheduler.prepare(step.value);
    } catch (error) {
      // The analysis adds its bounds so far, and throws it on.
      rounds.throw(error);
    }
    step = rounds.next();
  }
  return step.value;
}

class Scheduler {
  private readonly executor: PartExecutor;
  private readonly context: Context;
  /** Where each part was last explored. */
  private readonly laneOf = new Map<Part, number>();

  constructor(executor: PartExecutor, context: Context) {
    this.executor = executor;
    this.context = context;
  }

  /** Delivers to the costly parts the chains that they are about to need. */
  async prepare({ system, budget, times }: Round): Promise<void> {
    const { executor, laneOf } = this;
    const { open, share } = system.shareOut(budget);
    const waiting = this.worthSending(open, share);
    const next = (lane: number): Part | undefined => {
      const own = waiting.findIndex((part) => laneOf.get(part) === lane);
      return waiting.splice(Math.max(0, own), 1)[0];
    };
    const keepBusy = async (lane: number): Promise<void> => {
      for (let part = next(lane); part; part = next(lane)) {
        laneOf.set(part, lane);
        const job = { key: part.key, exploration: part.exploration, budget: share, times };
        part.deliver(new Chain(await executor.work(job, lane)));
        this.context.checkpoint();
      }
    };
    // Lanes with parts of their own choose first.
    const lanes = new Set([...waiting.flatMap((part) => laneOf.get(part) ?? []), ...Array(executor.size).keys()]);
    await Promise.all([...lanes].map(keepBusy)).finally(() => waiting.splice(0));
  }

  /** A part that is left alone stays with the executor, which has its explorer. */
  private worthSending(open: readonly Part[], share: number): Part[] {
    const { costlyWork = COSTLY_WORK } = this.executor;
    const due = open.filter(({ chain }) => (chain?.work ?? 0) < share);
    const costly = due.length > 1 && share >= 2 * costlyWork ? due.filter((part) => part.outlasts(costlyWork)) : [];
    return costly.length > 1 ? costly : due.filter((part) => this.laneOf.has(part));
  }
}
