import { InputError } from "../../../core/runtime/errors.ts";
import { badOption } from "../../../core/source/problem.ts";
import { readView } from "../../../core/view-state.ts";
import { type FormatId, readSource } from "../../../models/fault-tree/formats/index.ts";
import { defaultOf, hasLaws, type TreeDraft } from "../../../models/fault-tree/model/index.ts";
import { parseTimes, planQuery } from "../../../models/fault-tree/query/index.ts";
import {
  applicableWhatIf,
  firstMissionTime,
  joinedRequirements,
  parameterValues,
  TREE_VIEW,
  type TreeViewState,
} from "../../../models/fault-tree/studies/index.ts";
import type { WhatIf } from "../../../models/fault-tree/transform/index.ts";
import {
  type LoadedScenario,
  loadAssuming,
  spellOut,
  withWarnings,
} from "../../../models/fault-tree/transform/index.ts";
import type { ReportRequest } from "../../request.ts";

export interface Question extends LoadedScenario {
  readonly source: ReturnType<typeof readSource>;
  readonly view: TreeViewState;
  readonly time: number;
  readonly requirements: readonly string[];
  readonly whatIf: WhatIf;
  /** The parameters that have no value. */
  readonly open: readonly string[];
}

/** A flag replaces what the file says. The IDE's stored view only adds to it, or stands in. */
function missionOf(
  request: ReportRequest,
  { about }: TreeDraft,
  view: TreeViewState,
  format: FormatId,
): Pick<Question, "time" | "requirements"> {
  const [given] = parseTimes(request.time === undefined ? [] : [request.time], about?.unit);
  if (given <= 0) throw new InputError(badOption("--time", "a mission time", "must be above 0"));
  const inFile = request.isStrict && view.requirements.length > 0 ? [] : (about?.requirements ?? []);
  return {
    time: given ?? (about?.mission || (view.time ?? firstMissionTime(format))),
    requirements: joinedRequirements(inFile, view.requirements, given !== undefined),
  };
}

export function questionOf(request: ReportRequest): Question {
  const written = readSource(request.text);
  const source = written.hasSyntaxErrors ? written : { ...written, draft: spellOut(written.draft).draft };
  const { draft, format } = source;
  const view = readView(TREE_VIEW, { importance: "improvement", ...request.view });
  const [{ semantics }, { time, requirements }] = [view, missionOf(request, draft, view, format)];
  const whatIf = applicableWhatIf(draft, view.whatIf);
  const constants = request.constants ?? parameterValues(draft, view.constants);
  const loaded = loadAssuming(written, { semantics, constants }, whatIf);
  const { tree, query } = loaded;
  // A fault in the query must stop the report, and not turn into a gap in it.
  planQuery(tree, { ...query, requirements, times: [time] });
  return {
    ...loaded,
    source,
    view,
    time,
    requirements,
    whatIf,
    open: tree.parameters.filter((name) => !Object.hasOwn(constants, name) && !defaultOf(tree, name)),
  };
}

export function isUncertain(question: Question): boolean {
  const { warnings } = withWarnings(question, { warnings: [] });
  return hasLaws(question.tree) || warnings.some(({ code }) => code === "mean-taken");
}

/** A number from uncertain values is never just "exact". */
export function qualified(question: Question, note: string): string {
  return isUncertain(question) ? `${note}, with uncertain values at their mean` : note;
}
