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

// Automata of up to this many nodes and edges, each and in all, are laid out at once, and so without a worker.
const SMALL_AUTOMATON = 60;
const SMALL_MODEL = 160;
const EMPTY: Diagram = { nodes: [], edges: [] };

/** Lays out each automaton by itself, again only when an outline changes. Until then the diagram before stays. */
export function useModuleDiagram(graphs: readonly StateGraph[], fitKey: number): Diagram {
  const room = usePaneRoom(fitKey);
  const outlines = useStable(useMemo(() => outlinesOf(graphs, room), [graphs, room]));
  const sizes = outlines.map(({ nodes, edges }) => nodes.length + edges.length);
  const isSmall = sizes.every((size) => size <= SMALL_AUTOMATON) && sizes.reduce((a, b) => a + b, 0) <= SMALL_MODEL;
  const direct = useMemo(() => (isSmall ? outlines.map(layOutGraph) : undefined), [isSmall, outlines]);
  const { output, isStale } = useJob(isSmall ? undefined : outlines, (given, options) =>
    Promise.all(given.map((outline) => pool.run("layout/graph", outline, options))),
  );
  const layouts = direct ?? (isStale ? undefined : output);
  return useLastDefined(useMemo(() => layouts && sideBySide(graphs, layouts, room), [graphs, layouts, room])) ?? EMPTY;
}
