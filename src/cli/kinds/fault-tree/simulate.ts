import type { Context } from "../../../core/runtime/context.ts";
import {
  analyzeTree,
  type BatchExecutor,
  isAllSimulation,
  runBatches,
  simulateInParallel,
} from "../../../models/fault-tree/engines/index.ts";
import type { FaultTree } from "../../../models/fault-tree/model/index.ts";
import type { FaultTreeAnswer, FaultTreeQuery } from "../../../models/fault-tree/query/index.ts";
import { withThreadPool } from "../../thread-pool.ts";

/** A simulation that ends within this time is not worth starting threads for. */
const ALONE_MILLISECONDS = 200;

export async function simulateOnThreads(
  tree: FaultTree,
  query: FaultTreeQuery,
  context: Context,
): Promise<FaultTreeAnswer> {
  if (!isAllSimulation(tree, query)) return analyzeTree(tree, query, context);
  const start = performance.now();
  return withThreadPool((pool) => {
    const executor: BatchExecutor = {
      size: pool.size,
      async work(range) {
        const elapsed = performance.now() - start;
        if (elapsed < ALONE_MILLISECONDS || pool.size === 1) return runBatches(range, context);
        const limits = { ...context.limits, seconds: context.limits.seconds - elapsed / 1000 };
        return pool.run("fault-tree-causes/simulate", range, { limits }).catch((error: unknown) => {
          // If time is up, this says so with the limit that the user gave.
          context.checkpoint();
          throw error;
        });
      },
    };
    return simulateInParallel(tree, query, executor, context);
  });
}
