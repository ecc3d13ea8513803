import { analyzeTree } from "../../../models/fault-tree/analyze.ts";
import { prepareTree, withWarnings } from "../../../models/fault-tree/prepare.ts";
import type { FaultTreeAnswer } from "../../../models/fault-tree/query.ts";
import type { Runner } from "../../model-command.ts";
import { describeAnswer } from "./describe.ts";
import { queryFromFlags } from "./query.ts";

export const runner: Runner<FaultTreeAnswer> = {
  run({ text, flags, context }): FaultTreeAnswer {
    const query = queryFromFlags(flags);
    const prepared = prepareTree(text, query);
    return withWarnings(prepared, analyzeTree(prepared.tree, query, context));
  },
  describe: describeAnswer,
  fails: ({ results }) => results.some(({ met }) => met === false),
};
