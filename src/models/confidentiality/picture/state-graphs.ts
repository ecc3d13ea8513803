import type { Paint } from "../../../core/drawing/palette.ts";
import type { StateEdge, StateGraph, StateNode } from "../../../core/drawing/state-graph.ts";
import { readPositions } from "../../../core/text/layout-comment.ts";
import { edgeId } from "../editing/gestures.ts";
import type { FileSyntax } from "../syntax/tree.ts";
import type { PictureNode, StatePicture } from "./picture.ts";

/** By the set of runs, as bits. */
const RUN_PAINTS: readonly (Paint | undefined)[] = [undefined, "series-1", "series-2", "series-4"];
const RUN_NAMES = ["", "1", "2", "1+2"];

/** For each node and edge on a run, the runs that it is on. */
function runsThrough({ paths, stage }: StatePicture): Map<string, number> {
  const runs = new Map<string, number>();
  for (const [side, path] of paths.entries()) {
    const edges = path.slice(1).flatMap((id, i) => (stage === "states" || id !== path[i] ? [edgeId(path[i], id)] : []));
    for (const id of [...path, ...edges]) runs.set(id, (runs.get(id) ?? 0) | (1 << side));
  }
  return runs;
}

function startLabel({ start }: PictureNode): string | undefined {
  return start && `class ${start.classNumber}${start.secrets && `: ${start.secrets}`}`;
}

/** Draws the runs on a graph, and fills the nodes in which they now stand. */
export function withRuns(graph: StateGraph, picture: StatePicture | undefined, present: readonly string[]): StateGraph {
  const runs = picture ? runsThrough(picture) : new Map<string, number>();
  const nodes = graph.nodes.map((node): StateNode => {
    const on = runs.get(node.id) ?? 0;
    if (on === 0) return node;
    const paint = RUN_PAINTS[on];
    const fill = present.includes(node.id) ? "warning-soft" : undefined;
    const badge = { text: `${RUN_NAMES[on]}${fill ? " now" : ""}`, paint };
    return { ...node, paint, fill, badge };
  });
  const edges = graph.edges.map((edge): StateEdge => {
    const on = runs.get(edge.id) ?? 0;
    return on === 0 ? edge : { ...edge, bold: true, paint: RUN_PAINTS[on], hint: `on run ${RUN_NAMES[on]}` };
  });
  return { ...graph, nodes, edges };
}

/** The picture with only the states of its runs, which then lie side by side. */
export function onlyRuns(picture: StatePicture): StatePicture {
  const kept = runsThrough(picture);
  const leaving = new Set(picture.edges.flatMap(({ source, target }) => (kept.has(target) ? [] : source)));
  return {
    ...picture,
    nodes: picture.nodes.flatMap((node) =>
      kept.has(node.id) ? { ...node, isCut: node.isCut || leaving.has(node.id) } : [],
    ),
    edges: picture.edges.filter(({ source, target }) => kept.has(source) && kept.has(target)),
  };
}

export function pictureGraph({ nodes, edges, stage }: StatePicture): StateGraph {
  return {
    nodes: nodes.map((node) => ({
      id: node.id,
      name: node.values.join(" ") || "–",
      lines: [stage === "determinised" ? `{${node.members}}` : node.members],
      hint: `${node.description}${node.isDivergent ? "; divergent" : ""}${node.isCut ? "; more successors" : ""}`,
      initial: startLabel(node),
      accepting: node.isDivergent,
      dashed: node.isCut,
    })),
    edges: edges.map(({ source, target, thread, stutters }) => ({
      id: edgeId(source, target),
      source,
      target,
      lines: thread === undefined ? [] : [`t${thread}`],
      dashed: stutters,
    })),
  };
}

/** An explicit structure as it is written, so that one with errors can be drawn too. The picture adds what is known. */
export function structureGraph(text: string, { states }: FileSyntax, picture: StatePicture | undefined): StateGraph {
  const positions = readPositions(text);
  const reached = new Map(picture?.nodes.map((node) => [node.id, node]));
  const stuttering = new Set(
    picture?.edges.flatMap(({ source, target, stutters }) => (stutters ? edgeId(source, target) : [])),
  );
  const distinct = [...new Map(states.map((state) => [state.name.text, state]))];
  return {
    nodes: distinct.map(([id, { init, values }]) => {
      const node = reached.get(id);
      const isUnreachable = picture !== undefined && !node;
      return {
        id,
        name: id,
        lines: values.map(({ name, value: { range } }) => `${name.text} = ${text.slice(range.start, range.end)}`),
        hint: node?.isDivergent ? "divergent" : isUnreachable ? "unreachable" : undefined,
        initial: init && ((node && startLabel(node)) ?? true),
        accepting: node?.isDivergent,
        faded: isUnreachable,
        position: positions.get(id),
      };
    }),
    edges: distinct.flatMap(([source, { successors }]) =>
      [...new Set(successors.map((token) => token.text))].map((target) => {
        const id = edgeId(source, target);
        return { id, source, target, dashed: stuttering.has(id) };
      }),
    ),
  };
}
