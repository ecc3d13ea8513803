import { type Diagram, diagramPicture } from "../core/drawing/diagram.ts";
import { layOutGraph } from "../core/drawing/graph-layout.ts";
import { type ChartSpec, lineChart } from "../core/drawing/line-chart.ts";
import { stateDiagram } from "../core/drawing/state-diagram.ts";
import { outlineOf, type StateGraph } from "../core/drawing/state-graph.ts";
import { formatCount } from "../core/format.ts";
import type { Block } from "./content.ts";

// Past this, nothing on a page could be read.
const MAX_NODES = 1500;

export function chartBlock(spec: ChartSpec, caption: string): Block {
  return { picture: lineChart(spec, 620, 240), caption };
}

export function diagramBlock(nodeCount: number, draw: () => Diagram, caption: string): Block {
  if (nodeCount > MAX_NODES) return { gap: `Diagram left out: ${formatCount(nodeCount)} nodes do not fit on a page.` };
  return { picture: diagramPicture(draw()), caption };
}

export function graphBlock(graph: StateGraph, caption: string): Block {
  return diagramBlock(graph.nodes.length, () => stateDiagram(graph, layOutGraph(outlineOf(graph))), caption);
}
