import { readSource } from "../../../models/fault-tree/formats/index.ts";
import type { FaultTree } from "../../../models/fault-tree/model/index.ts";
import type { FaultTreeQuery } from "../../../models/fault-tree/query/index.ts";
import { planQuery } from "../../../models/fault-tree/query/index.ts";
import {
  applicableWhatIf,
  CONSTANTS,
  firstMissionTime,
  NAMES,
  parameterValues,
  SEMANTICS,
  TIME,
  WHAT_IF,
} from "../../../models/fault-tree/studies/index.ts";
import { loadScenario, NO_WHAT_IF, type WhatIf } from "../../../models/fault-tree/transform/index.ts";
import { type ReportRequest, viewEntry } from "../../request.ts";

export interface Question {
  /** With the assumptions put in. */
  readonly tree: FaultTree;
  /** To add measures and times to. */
  readonly query: FaultTreeQuery;
  readonly time: number;
  readonly requirements: readonly string[];
  readonly whatIf: WhatIf;
  /** The parameters that have no value. */
  readonly open: readonly string[];
}

export function questionOf(request: ReportRequest): Question {
  const { text } = request;
  const { draft, format } = readSource(text);
  const whatIf = applicableWhatIf(draft, viewEntry(request, "whatIf", WHAT_IF) ?? NO_WHAT_IF);
  const chosen = viewEntry(request, "constants", CONSTANTS) ?? [];
  const constants = request.constants ?? parameterValues(draft.parameters, chosen);
  const semantics = viewEntry(request, "semantics", SEMANTICS) ?? "storm";
  const { tree, query: base } = loadScenario({ text, semantics, constants: {}, whatIf });
  const query = { ...base, constants };
  const time = viewEntry(request, "time", TIME) ?? firstMissionTime(format);
  const requirements = viewEntry(request, "requirements", NAMES) ?? [];
  // A fault in the query must stop the report, and not turn into a gap in it.
  planQuery(tree, { ...query, requirements, times: [time] });
  return {
    tree,
    query,
    time,
    requirements,
    whatIf,
    open: tree.parameters.filter((name) => !Object.hasOwn(constants, name)),
  };
}
