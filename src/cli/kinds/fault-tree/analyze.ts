import type { FaultTreeAnswer } from "../../../models/fault-tree/query/index.ts";
import { prepareTree, withWarnings } from "../../../models/fault-tree/query/index.ts";
import type { Runner } from "../../model-command.ts";
import { describeAnswer } from "./describe.ts";
import { analyzeOnThreads } from "./parts.ts";
import { queryFromFlags } from "./query.ts";

export const runner: Runner<FaultTreeAnswer> = {
  async run({ text, flags, context }): Promise<FaultTreeAnswer> {
    const query = queryFromFlags(flags);
    const prepared = prepareTree(text, query);
    const analyze =
      query.engine === "simulation" ? (await import("./simulate.ts")).simulateOnThreads : analyzeOnThreads;
    return withWarnings(prepared, await analyze(prepared.tree, query, context));
  },
  describe: describeAnswer,
  fails: ({ results }) => results.some(({ met }) => met === false),
};
