import { BoundedCache } from "../../../core/collections/bounded-cache.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { FaultTree } from "../model/tree.ts";
import type { FaultTreeAnswer, FaultTreeQuery } from "../query/query.ts";
import { enginesFor } from "./analyze.ts";
import { BATCH_MILLISECONDS, type SampleBatch, Sampling, Tally } from "./risk/uncertainty.ts";

/** Some consecutive samples of a query with `uncertainty`. Plain data, for a worker. */
export interface SampleRange {
  readonly tree: FaultTree;
  readonly query: FaultTreeQuery;
  readonly first: number;
  readonly count: number;
}

export interface SampleExecutor {
  /** How many ranges it can work at once. */
  readonly size: number;
  work(range: SampleRange): Promise<SampleBatch>;
}

/** Each thread must load the engines and build the model again, so less work than this is not shared out. */
const ALONE_MILLISECONDS = 1500;
const WARMING_BATCHES = 3;
const RANGE_MILLISECONDS = 400;

/** With one `cache` for a thread's ranges, it builds each diagram once. */
export function runSamples(
  { tree, query, first, count }: SampleRange,
  context: Context,
  cache = new BoundedCache(),
): SampleBatch {
  return new Sampling(tree, query, enginesFor(context, cache)).run(first, count);
}

/** What `analyzeTree` gives for a query with `uncertainty`, to the last digit, but with the help of an executor. */
export async function sampleInParallel(
  tree: FaultTree,
  query: FaultTreeQuery,
  executor: SampleExecutor,
  context: Context,
  aloneMilliseconds = ALONE_MILLISECONDS,
): Promise<FaultTreeAnswer> {
  const engines = enginesFor(context, new BoundedCache());
  const sampling = new Sampling(tree, query, engines);
  const tally = new Tally(sampling, query, engines);
  const { total } = sampling;
  let handedOut = 0;

  async function keepBusy(pace: number): Promise<void> {
    while (handedOut < total) {
      const first = handedOut;
      const count = Math.ceil(Math.min(RANGE_MILLISECONDS / pace, (total - first) / executor.size));
      handedOut += Math.min(total - first, Math.max(count, Math.ceil(BATCH_MILLISECONDS / pace)));
      tally.add(await executor.work({ tree, query, first, count: handedOut - first }));
    }
  }

  try {
    for (let batches = 1; handedOut < total; batches++) {
      const began = performance.now();
      const most = batches <= WARMING_BATCHES ? Math.ceil(total / (2 * WARMING_BATCHES)) : total;
      const batch = sampling.run(handedOut, Math.min(most, total - handedOut), BATCH_MILLISECONDS);
      const pace = Math.max(1e-6, (performance.now() - began) / batch.count);
      handedOut += batch.count;
      tally.add(batch);
      if (batches >= WARMING_BATCHES && executor.size > 1 && pace * (total - handedOut) > aloneMilliseconds)
        await Promise.all(Array.from({ length: executor.size }, () => keepBusy(pace)));
    }
  } catch (error) {
    handedOut = total;
    throw tally.explain(error);
  }
  return tally.answer();
}
