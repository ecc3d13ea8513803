import type { Context } from "../../core/runtime/context.ts";
import { analyze } from "../../models/fdctmc/analyze.ts";
import { readModel } from "../../models/fdctmc/compile/compile.ts";
import {
  type Dependability,
  type DependabilityCurves,
  dependability,
  dependabilityCurves,
} from "../../models/fdctmc/properties/dependability.ts";
import { sweepProperty } from "../../models/fdctmc/properties/sweep.ts";
import {
  explainProperty,
  listProperties,
  propertyCurve,
  stateProbabilities,
} from "../../models/fdctmc/properties/views.ts";
import type { FdctmcAnswer, FdctmcQuery, TimeoutQuery } from "../../models/fdctmc/query.ts";
import { type Study, study } from "../../models/fdctmc/study.ts";

function onText<Query, Output>(
  view: (text: string, query: Query, context: Context) => Output,
): (input: { text: string; query: Query }, context: Context) => Output {
  return ({ text, query }, context) => view(text, query, context);
}

export const tasks = {
  properties: onText(listProperties),
  explain: onText(explainProperty),
  curve: onText(propertyCurve),
  probabilities: onText(stateProbabilities),
  sweep: onText(sweepProperty),
  dependability: ({ text }: { text: string }, context: Context): Dependability =>
    dependability(readModel(text, {}, context), context),
  curves: ({ text, until }: { text: string; until?: number }, context: Context): DependabilityCurves =>
    dependabilityCurves(readModel(text, {}, context), until, context),
  study: ({ text, query }: { text: string; query: TimeoutQuery }, context: Context): Study =>
    study(readModel(text, {}, context), query, context),
  analyze: ({ text, query }: { text: string; query: FdctmcQuery }, context: Context): FdctmcAnswer =>
    analyze(readModel(text, {}, context), query, context),
};
