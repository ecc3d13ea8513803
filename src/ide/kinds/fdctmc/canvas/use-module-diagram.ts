import { useMemo } from "react";
import type { Diagram } from "../../../../core/drawing/diagram.ts";
import { layOutGraph } from "../../../../core/drawing/graph-layout.ts";
import type { StateGraph } from "../../../../core/drawing/state-graph.ts";
import { outlinesOf, sideBySide } from "../../../../models/fdctmc/drawing/side-by-side.ts";
import { usePaneRoom } from "../../../canvas/use-pane-room.ts";
import { useLastDefined } from "../../../document/use-document.ts";
import { pool } from "../../../tasks/browser-pool.ts";
import { useStable } from "../../../tasks/use-stable.ts";
import { useJob } from "../../../tasks/use-task.ts";

// Modules of up to this many nodes and edges in all are laid out in a few milliseconds, and so without a worker.
const SMALL_MODEL = 80;
const EMPTY: Diagram = { nodes: [], edges: [] };

/** Lays out each automaton by itself, again only when an outline changes. Until then the diagram before stays. */
export function useModuleDiagram(graphs: readonly StateGraph[], fitKey: number): Diagram {
  const room = usePaneRoom(fitKey);
  const outlines = useStable(useMemo(() => outlinesOf(graphs, room), [graphs, room]));
  const isSmall = outlines.reduce((size, { nodes, edges }) => size + nodes.length + edges.length, 0) <= SMALL_MODEL;
  const direct = useMemo(() => (isSmall ? outlines.map(layOutGraph) : undefined), [isSmall, outlines]);
  const { output, isStale } = useJob(isSmall ? undefined : outlines, (given, options) =>
    Promise.all(given.map((outline) => pool.run("layout/graph", outline, options))),
  );
  const layouts = direct ?? (isStale ? undefined : output);
  return useLastDefined(useMemo(() => layouts && sideBySide(graphs, layouts, room), [graphs, layouts, room])) ?? EMPTY;
}
