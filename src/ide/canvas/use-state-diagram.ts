import { useMemo } from "react";
import type { Diagram } from "../../core/drawing/diagram.ts";
import { layOutGraph } from "../../core/drawing/graph-layout.ts";
import { stateDiagram } from "../../core/drawing/state-diagram.ts";
import { outlineOf, type StateGraph } from "../../core/drawing/state-graph.ts";
import { useLastDefined } from "../document/use-document.ts";
import { useStable } from "../tasks/use-stable.ts";
import { useTask } from "../tasks/use-task.ts";
import { usePaneRoom } from "./use-pane-room.ts";

// A graph of up to this many nodes and edges is laid out in a few milliseconds, and so without a worker.
const SMALL_GRAPH = 60;
const EMPTY: Diagram = { nodes: [], edges: [] };

/** Lays out a memoised graph, again only when its outline changes. Until then the diagram before stays. */
export function useStateDiagram(graph: StateGraph | undefined, fitKey?: number): Diagram {
  const room = usePaneRoom(fitKey);
  const outline = useStable(useMemo(() => graph && outlineOf(graph, room), [graph, room]));
  const isSmall = outline !== undefined && outline.nodes.length + outline.edges.length <= SMALL_GRAPH;
  const direct = useMemo(() => (isSmall ? layOutGraph(outline) : undefined), [isSmall, outline]);
  const { output, isStale } = useTask("layout/graph", isSmall ? undefined : outline);
  const layout = direct ?? (isStale ? undefined : output);
  return useLastDefined(useMemo(() => graph && layout && stateDiagram(graph, layout), [graph, layout])) ?? EMPTY;
}
