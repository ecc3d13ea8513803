import type { Context } from "../../core/runtime/context.ts";
import { analyze } from "../../models/fdctmc/analyze.ts";
import { readModel } from "../../models/fdctmc/compile/compile.ts";
import type { FdctmcAnswer, FdctmcQuery, TimeoutQuery } from "../../models/fdctmc/query.ts";
import { type Study, study } from "../../models/fdctmc/study.ts";

export const tasks = {
  study: ({ text, query }: { text: string; query: TimeoutQuery }, context: Context): Study =>
    study(readModel(text, {}, context), query, context),
  analyze: ({ text, query }: { text: string; query: FdctmcQuery }, context: Context): FdctmcAnswer =>
    analyze(readModel(text, {}, context), query, context),
};
