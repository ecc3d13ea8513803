import type { StateEdge, StateNode } from "../../../core/drawing/state-graph.ts";
import { formatNumber } from "../../../core/format.ts";
import { reverseGraph } from "../../../core/graph/components.ts";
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
import { excerptOf, FAILSAFE, type ModelPicture, reachedFrom } from "./model-picture.ts";
import { Explorer } from "./state-space/explore/explorer.ts";

interface NamedChain {
  readonly automaton: Automaton;
  readonly goal: Uint8Array;
  /** Set if the states from this one on have been found, and not explored. */
  readonly explored?: number;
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
export function pictureOfChain(tree: FaultTree<number>, plan: Plan, most: number, context: Context): ModelPicture {
  requireMarkovLifetimes(tree);
  const explored = (plan.semantics === "coral" && hasSignals(tree) ? steppedChain : stormChain)(tree, plan, context);
  return pictureOf(plan.reductions.lumping ? lumped(explored, context) : explored, tree, most);
}

/** The start of a chain that is too large to build, without the reductions that need all of it. */
export function pictureOfFirstLevels(
  tree: FaultTree<number>,
  plan: Plan,
  most: number,
  context: Context,
): ModelPicture {
  requireMarkovLifetimes(tree);
  return pictureOf(steppedChain(tree, plan, context, most), tree, most);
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

function steppedChain(
  tree: FaultTree<number>,
  { goal, reductions, semantics }: Plan,
  context: Context,
  enoughStates?: number,
): NamedChain {
  const stepper = createStepper(tree, semantics);
  const space = explorePlainly(stepper, { observation: { goal, stops: true }, reductions, enoughStates }, context);
  const stepName = (edge: number): string => {
    const move = stepper.moves[space.moveOfEdge[edge]];
    return (tree.elements[stepper.elementOf(move)]?.name ?? "coin") + STEP_WORDS[move.kind];
  };
  const hasFailed = (state: number, event: number): boolean => stepper.hasFailed(space.stateAt(state), event);
  const explored = space.explored < space.automaton.size ? space.explored : undefined;
  return { automaton: space.automaton, goal: statesWith(space, GOAL_HOLDS), explored, hasFailed, stepName };
}

function lumped(chain: NamedChain, context: Context): NamedChain {
  const { automaton, classOf } = lump({ automaton: chain.automaton, classOf: Int32Array.from(chain.goal) }, context);
  const goal = Uint8Array.from(classOf, (found, state) => (automaton.kinds[state] === TIMED ? found : 0));
  return automaton.size < chain.automaton.size ? { automaton, goal } : chain;
}

function pictureOf(chain: NamedChain, tree: FaultTree<number>, most: number): ModelPicture {
  const { automaton, goal, explored, hasFailed, stepName } = chain;
  const { size, kinds, rowStart, targets, weights } = automaton;
  const excerpt = excerptOf(automaton, most, explored);
  const mayFail = reachedFrom(reverseGraph(automaton), (state) => goal[state] !== 0 || state >= (explored ?? size));
  const nodes = excerpt.states.map((state, place): StateNode => {
    const down = eventsOf(tree).flatMap((event) => (hasFailed?.(state, event) ? tree.elements[event].name : []));
    const node = {
      id: String(state),
      name: String(place),
      initial: state === 0,
      lines: down.length > 0 ? [down.join(" ")] : [],
    };
    if (goal[state]) return { ...node, accepting: true, paint: "danger", badge: { text: "failed", paint: "danger" } };
    const isChoice = kinds[state] === CHOICE && rowStart[state + 1] - rowStart[state] > 1;
    return {
      ...node,
      dashed: kinds[state] !== TIMED,
      ...excerpt.restOf(state),
      ...(isChoice && { badge: { text: "choice", paint: "warning" } }),
      ...(!mayFail[state] && FAILSAFE),
    };
  });
  const edges = new Map<string, StateEdge>();
  for (const [state, edge] of excerpt.edges) {
    const isTimed = kinds[state] === TIMED;
    const weight = isTimed ? formatNumber(weights[edge]) : weights[edge] < 1 ? `p ${formatNumber(weights[edge])}` : "";
    const id = `${state}>${targets[edge]}`;
    const lines = [...(edges.get(id)?.lines ?? []), [stepName?.(edge), weight].filter(Boolean).join(": ") || "τ"];
    edges.set(id, { id, source: String(state), target: String(targets[edge]), lines, dashed: isTimed });
  }
  const states = explored === undefined ? size : undefined;
  return { states, graph: { nodes, edges: [...edges.values()] }, isWhole: excerpt.isWhole };
}
