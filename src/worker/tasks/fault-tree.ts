import { BoundedCache } from "../../core/bounded-cache.ts";
import type { Context } from "../../core/context.ts";
import { analyzeTree } from "../../models/fault-tree/analyze.ts";
import type { FaultTreeAnswer, FaultTreeQuery } from "../../models/fault-tree/query.ts";
import { loadScenario, type Scenario } from "../../models/fault-tree/scenario.ts";

/** Lives as long as the worker, so that an edit solves again only the parts that it touched. */
const cache = new BoundedCache();

function analyze(input: { scenario: Scenario; query: FaultTreeQuery }, context: Context): FaultTreeAnswer {
  const { tree, query } = loadScenario(input.scenario);
  return analyzeTree(tree, { ...query, ...input.query }, context, cache);
}

export const tasks = { analyze };
