import { useMemo } from "react";
import { formatNumber } from "../../../../core/format.ts";
import type { NodeMark, TreeMarks } from "../../../../models/fault-tree/drawing/index.ts";
import type { NodeProbability } from "../../../../models/fault-tree/engines/index.ts";
import { resultText, spanOf } from "../../../../models/fault-tree/query/index.ts";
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

/** Heat is the probability against the largest below 1, so that a tree of small probabilities has contrast too. */
function probabilityMarks(nodes: readonly NodeProbability[]): TreeMarks {
  const byName = new Map(nodes.map((node) => [node.element, node]));
  const highOf = (node: NodeProbability): number => spanOf(node)?.[1] ?? 0;
  const hottest = nodes.reduce((most, node) => (highOf(node) < 1 ? Math.max(most, highOf(node)) : most), 0) || 1;
  const node = (name: string): NodeMark | undefined => {
    const found = byName.get(name);
    const full = found && resultText(found);
    if (!found || !full) return undefined;
    const figure = resultText(found, found.value === undefined ? 2 : 3)?.text.replace(" to ", "–");
    const note = `Failed with probability ${full.text}${found.value === undefined ? ` (${full.quality})` : ""}.`;
    // Of sound bounds or a range, the upper end; of an estimate, its middle. The hover has the whole.
    const [low, high] = spanOf(found) ?? [0, 1];
    const upper = found.interval ? undefined : figure?.split("–")[1];
    const shortFigure = upper ? `≤${upper}` : `≈${formatNumber(found.value ?? (low + high) / 2, 2)}`;
    return { figure, shortFigure, note, heat: Math.min(1, highOf(found) / hottest), isResult: true };
  };
  return { node };
}

/** What the nodes show: the state of a run, else a panel's overlay, else their probabilities once `isDue`. */
export function useNodeMarks({ session, overlay }: TreeDocumentState, run: TreeRun, isDue: boolean): NodeMarks {
  const { scenario, time, draft, traits } = session;
  const work = useTask(
    "fault-tree/nodes",
    scenario && isDue && !run.isOpen && !overlay ? { scenario, time } : undefined,
  );
  const current = work.isStale ? work.partial : work.output;
  const nodes = useLastDefined(current);
  const state = run.isOpen ? run.work.output?.state : undefined;
  const marks = useMemo(() => {
    if (run.isOpen) return withBadge(state ? runMarks(state) : NO_MARKS, overlay?.lit, "in the cut");
    return overlay ? overlayMarks(draft, overlay) : nodes ? probabilityMarks(nodes) : NO_MARKS;
  }, [run.isOpen, state, overlay, draft, nodes]);
  if (run.isOpen) return { marks, legend: overlay?.lit && `Tagged: ${overlay.title.toLowerCase()}`, isStale: false };
  if (overlay) return { marks, legend: overlay.title, isStale: overlay.isStale ?? false };
  const legend = traits.isTimeless
    ? "Probability of being failed"
    : `Probability of being failed at time ${formatNumber(time, 6)}`;
  return { marks, legend: nodes && draft.elements.length > 0 ? legend : undefined, isStale: current === undefined };
}
