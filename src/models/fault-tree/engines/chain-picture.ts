import type { StateEdge, StateGraph, StateNode } from "../../../core/drawing/state-graph.ts";
import { formatNumber } from "../../../core/format.ts";
import { type Automaton, CHOICE, TIMED } from "../../../core/markov/model/automaton.ts";
import { lump } from "../../../core/markov/model/lump.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { eventsOf } from "../model/traits.ts";
import type { FaultTree } from "../model/tree.ts";
import type { Plan } from "../query/plan.ts";
import { hasSignals } from "../semantics/coral/scope.ts";
import { requireMarkovLifetimes } from "../semantics/coral/structure.ts";
import { createStepper } from "../semantics/create-stepper.ts";
import { GOAL_HOLDS, statesWith } from "../semantics/observation.ts";
import { FAILED } from "../semantics/state.ts";
import type { MoveKind } from "../semantics/stepper.ts";
import { addGoal, compileTree } from "../semantics/storm/compile.ts";
import { explorePlainly } from "./automaton/plain-explorer.ts";
import type { ModelPicture } from "./compositional/inspect.ts";
import { isDrawable } from "./compositional/pictures.ts";
import { Explorer } from "./state-space/explore/explorer.ts";

interface NamedChain {
  readonly automaton: Automaton;
  readonly goal: Uint8Array;
  /** Both are absent once states have been lumped. */
  hasFailed?(state: number, event: number): boolean;
  stepName?(edge: number): string;
}

/** What follows the name of the element on an edge. */
const STEP_WORDS: Readonly<Record<MoveKind, string>> = {
  fail: "",
  force: "",
  age: " ages",
  repair: " repaired",
  spend: " holds",
  signal: "!",
  claim: " claims",
};

/** The Markov automaton of the whole tree in one piece, which aggregation never has to build. */
export function pictureOfChain(tree: FaultTree<number>, plan: Plan, context: Context): ModelPicture {
  requireMarkovLifetimes(tree);
  const explored = (plan.semantics === "coral" && hasSignals(tree) ? coralChain : stormChain)(tree, plan, context);
  const chain = plan.reductions.lumping ? lumped(explored, context) : explored;
  const { size, rowStart } = chain.automaton;
  return { states: size, graph: isDrawable(size, rowStart[size]) ? graphOf(chain, tree) : undefined };
}

function stormChain(tree: FaultTree<number>, { goal: formula, reductions }: Plan, context: Context): NamedChain {
  const compiled = compileTree(tree);
  const goal = addGoal(compiled, formula);
  const explorer = new Explorer({ net: compiled.net, outputs: [goal], goal, reductions, keepMoves: true }, context);
  explorer.explore();
  const moveOfEdge = explorer.moveOfEdge();
  const stepName = (edge: number): string => {
    const { kind, event } = explorer.successors.moves[moveOfEdge[edge]];
    const name = tree.elements[compiled.net[event].element]?.name ?? "coin";
    return name + STEP_WORDS[kind];
  };
  const hasFailed = (state: number, event: number): boolean =>
    explorer.statusIn(state, compiled.nodeOf[event]) === FAILED;
  return { automaton: explorer.automaton(), goal: explorer.statesWith(goal), hasFailed, stepName };
}

function coralChain(tree: FaultTree<number>, { goal, reductions }: Plan, context: Context): NamedChain {
  const stepper = createStepper(tree, "coral");
  const space = explorePlainly(stepper, { observation: { goal, stops: true }, reductions }, context);
  const stepName = (edge: number): string => {
    const move = stepper.moves[space.moveOfEdge[edge]];
    return tree.elements[stepper.elementOf(move)].name + STEP_WORDS[move.kind];
  };
  const hasFailed = (state: number, event: number): boolean => stepper.hasFailed(space.stateAt(state), event);
  return { automaton: space.automaton, goal: statesWith(space, GOAL_HOLDS), hasFailed, stepName };
}

function lumped(chain: NamedChain, context: Context): NamedChain {
  const { automaton, classOf } = lump({ automaton: chain.automaton, classOf: Int32Array.from(chain.goal) }, context);
  const goal = Uint8Array.from(classOf, (found, state) => (automaton.kinds[state] === TIMED ? found : 0));
  return automaton.size < chain.automaton.size ? { automaton, goal } : chain;
}

function graphOf({ automaton, goal, hasFailed, stepName }: NamedChain, tree: FaultTree<number>): StateGraph {
  const { kinds, rowStart, targets, weights } = automaton;
  const nodes = Array.from(goal, (isGoal, state): StateNode => {
    const down = eventsOf(tree).flatMap((event) => (hasFailed?.(state, event) ? tree.elements[event].name : []));
    const node = {
      id: String(state),
      name: String(state),
      initial: state === 0,
      lines: down.length > 0 ? [down.join(" ")] : [],
    };
    if (isGoal) return { ...node, accepting: true, paint: "danger", badge: { text: "failed", paint: "danger" } };
    const isChoice = kinds[state] === CHOICE && rowStart[state + 1] - rowStart[state] > 1;
    return {
      ...node,
      dashed: kinds[state] !== TIMED,
      badge: isChoice ? { text: "choice", paint: "warning" } : undefined,
    };
  });
  const edges = new Map<string, StateEdge>();
  for (const [state, { id: source }] of nodes.entries()) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      const weight =
        kinds[state] === TIMED
          ? formatNumber(weights[edge])
          : weights[edge] < 1
            ? `p ${formatNumber(weights[edge])}`
            : "";
      const id = `${source}>${targets[edge]}`;
      const lines = [...(edges.get(id)?.lines ?? []), [stepName?.(edge), weight].filter(Boolean).join(": ") || "τ"];
      edges.set(id, { id, source, target: String(targets[edge]), lines, dashed: kinds[state] === TIMED });
    }
  }
  return { nodes, edges: [...edges.values()] };
}
