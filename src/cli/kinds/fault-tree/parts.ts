import type { Context } from "../../../core/runtime/context.ts";
import { analyzeInParallel, type PartExecutor } from "../../../models/fault-tree/engines/index.ts";
import type { FaultTree } from "../../../models/fault-tree/model/index.ts";
import type { FaultTreeAnswer, FaultTreeQuery } from "../../../models/fault-tree/query/index.ts";
import { withThreadPool } from "../../thread-pool.ts";

const TICK_MILLISECONDS = 50;

/** No thread starts unless the tree has several costly parts. */
export function analyzeOnThreads(tree: FaultTree, query: FaultTreeQuery, context: Context): Promise<FaultTreeAnswer> {
  return withThreadPool((pool) => {
    // This thread keeps the time. When that is up, closing the pool ends the others.
    const work: PartExecutor["work"] = (job, lane) =>
      new Promise((resolve, reject) => {
        const clock = setInterval(() => {
          try {
            context.progress({ phase: "Solving parts" });
          } catch (error) {
            reject(error);
          }
        }, TICK_MILLISECONDS);
        const limits = { ...context.limits, seconds: undefined };
        pool
          .run("fault-tree-parts/solve", job, { limits, lane })
          .then(resolve, reject)
          .finally(() => clearInterval(clock));
      });
    return analyzeInParallel(tree, query, { size: pool.size, work }, context);
  });
}
