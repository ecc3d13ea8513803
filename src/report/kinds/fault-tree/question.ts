import { readView } from "../../../core/view-state.ts";
import { readSource } from "../../../models/fault-tree/formats/index.ts";
import { defaultOf, type FaultTree } from "../../../models/fault-tree/model/index.ts";
import type { FaultTreeQuery } from "../../../models/fault-tree/query/index.ts";
import { planQuery } from "../../../models/fault-tree/query/index.ts";
import {
  applicableWhatIf,
  firstMissionTime,
  parameterValues,
  TREE_VIEW,
  type TreeViewState,
} from "../../../models/fault-tree/studies/index.ts";
import { loadScenario, type WhatIf } from "../../../models/fault-tree/transform/index.ts";
import type { ReportRequest } from "../../request.ts";

export interface Question {
  readonly view: TreeViewState;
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
  const view = readView(TREE_VIEW, request.view);
  const { semantics, requirements, time = firstMissionTime(format) } = view;
  const whatIf = applicableWhatIf(draft, view.whatIf);
  const constants = request.constants ?? parameterValues(draft, view.constants);
  const { tree, query: base } = loadScenario({ text, semantics, constants: {}, whatIf });
  const query = { ...base, constants };
  // A fault in the query must stop the report, and not turn into a gap in it.
  planQuery(tree, { ...query, requirements, times: [time] });
  return {
    view,
    tree,
    query,
    time,
    requirements,
    whatIf,
    open: tree.parameters.filter((name) => !Object.hasOwn(constants, name) && !defaultOf(tree, name)),
  };
}
