import type { Context } from "../../../core/runtime/context.ts";
import { type SampleExecutor, sampleInParallel } from "../../../models/fault-tree/engines/index.ts";
import type { FaultTree } from "../../../models/fault-tree/model/index.ts";
import type { FaultTreeAnswer, FaultTreeQuery } from "../../../models/fault-tree/query/index.ts";
import { withThreadPool } from "../../thread-pool.ts";

/** No thread starts unless the samples take long. */
export function sampleOnThreads(tree: FaultTree, query: FaultTreeQuery, context: Context): Promise<FaultTreeAnswer> {
  const start = performance.now();
  return withThreadPool((pool) => {
    const work: SampleExecutor["work"] = (range) => {
      const limits = { ...context.limits, seconds: context.limits.seconds - (performance.now() - start) / 1000 };
      return pool.run("fault-tree-causes/sample", range, { limits }).catch((error: unknown) => {
        // If time is up, this says so with the limit that the user gave.
        context.checkpoint();
        throw error;
      });
    };
    return sampleInParallel(tree, query, { size: pool.size, work }, context);
  });
}
