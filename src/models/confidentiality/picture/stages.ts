import type { Context } from "../../../core/runtime/context.ts";
import { END, type Kripke } from "../analysis/kripke.ts";
import { StutterClosures } from "../analysis/stutter-closure.ts";
import { DEFAULT_MAX_SUBSETS, SubsetAutomaton } from "../analysis/subset-automaton.ts";

export type StageName = "states" | "stutter-free" | "determinised";

/** The state graph at one stage of the paper's algorithms. It is walked on demand, and its nodes are numbers. */
export interface Stage {
  /** The node in which a run from this initial state starts. */
  start(state: number): number;
  successors(node: number): number[];
  statesOf(node: number): number[];
  /** The node in which a run is after a step from `node` into `state`. */
  after(node: number, state: number): number;
}

export function stageOf(name: StageName, kripke: Kripke, divergent: Uint8Array, context: Context): Stage {
  if (name === "determinised") return determinised(kripke, divergent, context);
  const { graph, labels } = kripke;
  const plain = { start: (state: number): number => state, statesOf: (node: number): number[] => [node] };
  if (name === "states") {
    const row = (node: number): Int32Array => graph.targets.subarray(graph.rowStart[node], graph.rowStart[node + 1]);
    return { ...plain, successors: (node) => [...new Set(row(node))], after: (_node, state) => state };
  }
  const closures = new StutterClosures(kripke, context);
  return {
    ...plain,
    successors: (node) => closures.of([node]).exits,
    after: (node, state) => (labels[state] === labels[node] ? node : state),
  };
}

function determinised(kripke: Kripke, divergent: Uint8Array, context: Context): Stage {
  const automaton = new SubsetAutomaton(kripke, divergent, DEFAULT_MAX_SUBSETS, context);
  const successors = (node: number): number[] =>
    Array.from(automaton.next(node)).filter((target, i) => i % 2 === 1 && target !== END);
  const labelOf = (node: number): number => kripke.labels[automaton.statesOf(node)[0]];
  return {
    start: (state) => automaton.singleton(state),
    successors,
    statesOf: (node) => Array.from(automaton.statesOf(node)),
    after: (node, state) => successors(node).find((target) => labelOf(target) === kripke.labels[state]) ?? node,
  };
}
