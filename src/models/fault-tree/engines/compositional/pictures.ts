import type { StateEdge, StateNode } from "../../../../core/drawing/state-graph.ts";
import { formatNumber } from "../../../../core/format.ts";
import { reverseGraph } from "../../../../core/graph/components.ts";
import { GOAL_HOLDS } from "../../semantics/observation.ts";
import { excerptOf, FAILSAFE, type ModelPicture, reachedFrom } from "../model-picture.ts";
import { type Imc, INTERNAL, RATE, TOSS } from "./imc.ts";
import type { Signal } from "./network.ts";

const FAILED = { accepting: true, paint: "danger", badge: { text: "failed", paint: "danger" } } as const;
const DONE = { badge: { text: "done", paint: "muted" }, hint: "It has sent all that it will send." } as const;
const DONE_OR_FAILSAFE = {
  badge: { text: "done or failsafe", paint: "muted" },
  hint: "It will send nothing more, whether it has told of a failure or can no longer fail.",
} as const;

/**
 * What each state stands for. With the observer, a state is failed, or failsafe if it leads to no failed one. Without
 * it, failure is a signal that is sent: a state that will send nothing is failsafe if it is reached in silence.
 */
function meaningsOf(imc: Imc): (state: number) => Partial<StateNode> | undefined {
  const { rowStart, labels, isOutput, marks } = imc;
  const isFailed = (state: number): boolean => (marks[state] & GOAL_HOLDS) !== 0;
  if (!isOutput.includes(true) || marks.some((_, state) => isFailed(state))) {
    const canFail = reachedFrom(reverseGraph(imc), isFailed);
    return (state) => (isFailed(state) ? FAILED : canFail[state] ? undefined : FAILSAFE);
  }
  const isSent = (edge: number): boolean => isOutput[labels[edge]] === true;
  const sends = (state: number): boolean =>
    labels.subarray(rowStart[state], rowStart[state + 1]).some((label) => isOutput[label]);
  const willSend = reachedFrom(reverseGraph(imc), sends);
  const inSilence = reachedFrom(
    imc,
    (state) => state === 0,
    (edge) => !isSent(edge),
  );
  const told = new Set(imc.targets.filter((_, edge) => isSent(edge)));
  const hasSent = reachedFrom(imc, (state) => told.has(state));
  return (state) =>
    willSend[state] ? undefined : !inSilence[state] ? DONE : hasSent[state] ? DONE_OR_FAILSAFE : FAILSAFE;
}

/** As in the paper: rates are dashed, and an input that changes nothing is left out. Ids start with `prefix`. */
export function imcPicture(imc: Imc, signals: readonly Signal[], most: number, prefix = ""): ModelPicture {
  const [excerpt, meaningOf] = [excerptOf(imc, most), meaningsOf(imc)];
  const nodes = excerpt.states.map((state, place): StateNode => {
    const node = { id: `${prefix}${state}`, name: String(place), initial: state === 0 };
    return { ...node, ...excerpt.restOf(state), ...meaningOf(state) };
  });
  const edges = new Map<string, StateEdge>();
  for (const [state, edge] of excerpt.edges) {
    const [source, target, label] = [`${prefix}${state}`, `${prefix}${imc.targets[edge]}`, imc.labels[edge]];
    const id = `${source}${label === RATE ? "~" : ">"}${target}`;
    const lines = [...(edges.get(id)?.lines ?? []), edgeText(imc, edge, signals)];
    edges.set(id, { id, source, target, lines, dashed: label === RATE });
  }
  return { states: imc.size, graph: { nodes, edges: [...edges.values()] }, isWhole: excerpt.isWhole };
}

/** Several models in one picture, each in a frame with its title. */
export function sideBySide(titled: readonly (readonly [title: string, picture: ModelPicture])[]): ModelPicture {
  const graphs = titled.map(([, { graph }]) => graph);
  return {
    states: titled.reduce((sum, [, { states = 0 }]) => sum + states, 0),
    graph: {
      nodes: graphs.flatMap(({ nodes }) => nodes),
      edges: graphs.flatMap(({ edges }) => edges),
      isStacked: true,
      groups: titled.map(([title, { graph }]) => ({ title, nodes: graph.nodes.map(({ id }) => id) })),
    },
    isWhole: titled.every(([, { isWhole }]) => isWhole),
  };
}

function edgeText({ labels, weights, isOutput }: Imc, edge: number, signals: readonly Signal[]): string {
  const label = labels[edge];
  if (label === RATE) return formatNumber(weights[edge]);
  if (label === TOSS) return `p ${formatNumber(weights[edge])}`;
  return label === INTERNAL ? "τ" : `${signals[label].name}${isOutput[label] ? "!" : "?"}`;
}
