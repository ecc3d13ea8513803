import { useMemo } from "react";
import { plainly } from "../../../../core/source/problem.ts";
import { contributionMarks, probabilityMarks, type TreeMarks } from "../../../../models/fault-tree/drawing/index.ts";
import { formatTime } from "../../../../models/fault-tree/model/index.ts";
import { useLastDefined } from "../../../document/use-document.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { runMarks } from "../player/run-marks.ts";
import type { TreeRun } from "../player/use-tree-run.ts";
import type { TreeDocumentState } from "../use-tree-document.ts";
import { overlayMarks, withBadge } from "./marks.ts";

export interface NodeMarks {
  readonly marks: TreeMarks;
  /** What the figures on the nodes are. */
  readonly legend?: string;
  readonly isStale: boolean;
}

const NO_MARKS: TreeMarks = {};

/** What the nodes show: the state of a run, else a panel's overlay, else their probabilities or contributions once `isDue`. */
export function useNodeMarks(
  { session, overlay }: TreeDocumentState,
  run: TreeRun,
  isDue: boolean,
  showsContribution: boolean,
): NodeMarks {
  const { scenario, time, draft, traits, topMeasure } = session;
  const asked = isDue && !run.isOpen && !overlay ? scenario : undefined;
  const work = useTask("fault-tree/nodes", asked && !showsContribution ? { scenario: asked, time } : undefined);
  const query = { measures: [traits.hasRepair ? "unavailability" : topMeasure, "improvement"], times: [time] } as const;
  const shares = useTask("fault-tree/analyze", asked && showsContribution ? { scenario: asked, query } : undefined);
  const results = shares.error ? undefined : shares.output?.results;
  const current = work.isStale ? work.partial : work.output;
  const nodes = useLastDefined(current);
  const state = run.isOpen && !traits.isMaintained ? run.work.output?.state : undefined;
  const marks = useMemo(() => {
    if (run.isOpen)
      return withBadge(run.clock?.marks ?? (state ? runMarks(state) : NO_MARKS), overlay?.lit, "in the cut");
    if (overlay) return overlayMarks(draft, overlay);
    if (showsContribution) return results ? { node: contributionMarks(draft, results) } : NO_MARKS;
    return nodes ? { node: probabilityMarks(nodes) } : NO_MARKS;
  }, [run.isOpen, run.clock, state, overlay, draft, nodes, showsContribution, results]);
  if (run.isOpen) return { marks, legend: overlay?.lit && `Tagged: ${overlay.title.toLowerCase()}`, isStale: false };
  if (overlay) return { marks, legend: overlay.title, isStale: overlay.isStale ?? false };
  const unit = draft.about?.unit;
  const when = traits.isTimeless ? "" : ` at ${unit ? "" : "time "}${formatTime(time, unit, 6)}`;
  if (showsContribution) {
    const legend = shares.error ? `No contributions: ${plainly(shares.error)}` : `Contribution to the top${when}`;
    return { marks, legend, isStale: shares.isStale };
  }
  const legend = `Probability of being failed${when}${draft.risk?.substitutions.length ? ", without the substitutions" : ""}`;
  return { marks, legend: nodes && draft.elements.length > 0 ? legend : undefined, isStale: current === undefined };
}
