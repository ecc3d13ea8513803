import { AutomatonBuilder, CHOICE, COIN, TIMED } from "../../../../core/markov/model/automaton.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { hasRepair } from "../../model/traits.ts";
import { seesOrder } from "../../semantics/coral/scope.ts";
import type { CoralStructure } from "../../semantics/coral/structure.ts";
import type { MarkedChain, Observation } from "../../semantics/observation.ts";
import { type Aggregation, aggregate, type Part } from "./aggregate.ts";
import { type Imc, isCoin, isStable } from "./imc.ts";
import { networkOf } from "./network.ts";

/** Aggregates the I/O-IMCs of a tree into one that shows just what is observed. */
export function aggregateTree(
  structure: CoralStructure,
  observation: Observation,
  context: Context,
  maxStates?: number,
  onPart?: (part: Part) => void,
): Aggregation {
  // With repair, gates follow their inputs at once. So the observer may not look between two signals.
  const looksLate = hasRepair(structure.tree) && seesOrder(observation);
  if (looksLate && structure.coins.length > 0) {
    const cause = 'repair, a "prob" event, and --given or a "!" in --event';
    throw new InputError({
      code: "wrong-engine",
      message: `--engine compositional cannot combine ${cause}; use --engine state-space`,
      plain: 'composition cannot combine repair, a "prob" event, and a condition or a negation in the goal',
      remedies: [{ kind: "use-engine", engine: "state-space" }],
    });
  }
  return aggregate(
    networkOf(structure, looksLate ? { ...observation, stops: false } : observation, context),
    context,
    maxStates,
    onPart,
  );
}

/** The last model of an aggregation, which has no actions left, as a Markov automaton. */
export function closedChain(imc: Imc, context: Context): MarkedChain {
  const builder = new AutomatonBuilder(context);
  for (let state = 0; state < imc.size; state++) {
    builder.addState(isStable(imc, state) ? TIMED : isCoin(imc, state) ? COIN : CHOICE);
    for (let edge = imc.rowStart[state]; edge < imc.rowStart[state + 1]; edge++)
      builder.addEdge(imc.targets[edge], imc.weights[edge]);
  }
  return { automaton: builder.build(), marks: imc.marks.map((mark, state) => (isStable(imc, state) ? mark : 0)) };
}
