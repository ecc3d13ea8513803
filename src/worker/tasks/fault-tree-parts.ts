import { BoundedCache } from "../../core/collections/bounded-cache.ts";
import type { Context } from "../../core/runtime/context.ts";
import type { ChainData } from "../../models/fault-tree/engines/index.ts";
import { type PartJob, runPartJob } from "../../models/fault-tree/engines/index.ts";

/** Lives as long as the worker, so that the next round of a part goes on where the last one stopped. */
const unfinished = new BoundedCache();

export const tasks = {
  solve: (job: PartJob, context: Context): ChainData => runPartJob(job, context, unfinished),
};
