import type { Context } from "../../../../core/runtime/context.ts";
import { LimitError } from "../../../../core/runtime/errors.ts";
import type { FaultTree } from "../../model/tree.ts";
import type { Plan } from "../../query/plan.ts";
import { requireMarkovLifetimes, structureOf } from "../../semantics/coral/structure.ts";
import { createStepper } from "../../semantics/create-stepper.ts";
import type { MarkedChain, Observation } from "../../semantics/observation.ts";
import { explorePlainly } from "../automaton/plain-explorer.ts";
import { aggregateTree, closedChain } from "../compositional/aggregate-tree.ts";

export interface BuiltChain extends MarkedChain {
  readonly method: "state space" | "compositional";
  /** Of the largest model on the way. */
  readonly states: number;
}

// `auto` first explores a small tree, while states times elements stay below a budget. Then it aggregates, while no
// model grows too large. Last it explores in earnest, which wins where much is shared and little is reachable.
const SMALL_TREE = 500;
const QUICK_EXPLORATION = 50_000;
const MODERATE_AGGREGATION = 1_000_000;

/** The Markov automaton of a tree under coral, by the engine that the plan names. */
export function buildChain(
  tree: FaultTree<number>,
  observation: Observation,
  plan: Plan,
  context: Context,
): BuiltChain {
  requireMarkovLifetimes(tree);
  const structure = structureOf(tree);
  const { engine, reductions } = plan;

  function explored(maxStates?: number): BuiltChain {
    const { automaton, marks } = explorePlainly(
      createStepper(tree, "coral"),
      { observation, reductions, maxStates },
      context,
    );
    return { automaton, marks, method: "state space", states: automaton.size };
  }

  function aggregated(maxStates?: number): BuiltChain {
    const { result, largest } = aggregateTree(structure, observation, context, maxStates);
    return { ...closedChain(result, context), method: "compositional", states: largest };
  }

  function attempt(build: (maxStates: number) => BuiltChain, maxStates: number): BuiltChain | undefined {
    try {
      return build(Math.min(maxStates, context.limits.states ?? maxStates));
    } catch (error) {
      if (error instanceof LimitError && error.limit !== "time") return undefined;
      throw error;
    }
  }

  if (engine === "compositional") return aggregated();
  if (engine === "state-space" || !reductions.lumping) return explored();
  const size = tree.elements.length;
  const quick = size <= SMALL_TREE ? attempt(explored, QUICK_EXPLORATION / size) : undefined;
  return quick ?? attempt(aggregated, MODERATE_AGGREGATION) ?? explored();
}
