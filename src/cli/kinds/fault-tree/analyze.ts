import { hasSequences, isTimeless } from "../../../models/fault-tree/model/index.ts";
import { type FaultTreeAnswer, requirementsOf } from "../../../models/fault-tree/query/index.ts";
import { prepareTree, withWarnings } from "../../../models/fault-tree/transform/index.ts";
import type { Runner } from "../../model-command.ts";
import { describeAnswer } from "./describe.ts";
import { analyzeOnThreads } from "./parts.ts";
import { queryFromFlags, timesFromFlags } from "./query.ts";

export const runner: Runner<FaultTreeAnswer> = {
  async run({ text, flags, context }): Promise<FaultTreeAnswer> {
    const untimed = queryFromFlags(flags);
    const prepared = prepareTree(text, untimed);
    const asked = { ...untimed, times: timesFromFlags(flags, prepared.tree) };
    // The MTTF of plain probabilities tells people nothing. Programs rely on it as the default.
    const isBare = [asked.measures, asked.times, requirementsOf(prepared.tree, asked)].every((list) => !list?.length);
    const wantsProbability = isBare && !flags.has("json") && !hasSequences(prepared.tree) && isTimeless(prepared.tree);
    const query = wantsProbability ? { ...asked, measures: ["unreliability" as const] } : asked;
    if (query.uncertainty !== undefined)
      return withWarnings(prepared, await (await import("./sample.ts")).sampleOnThreads(prepared.tree, query, context));
    const analyze =
      query.engine === "simulation" ? (await import("./simulate.ts")).simulateOnThreads : analyzeOnThreads;
    return withWarnings(prepared, await analyze(prepared.tree, query, context));
  },
  describe: describeAnswer,
  fails: ({ results }) => results.some(({ met }) => met === false),
};
