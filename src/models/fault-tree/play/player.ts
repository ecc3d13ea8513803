import type { BoundedCache } from "../../../core/collections/bounded-cache.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { Outcome } from "../engines/solver.ts";
import type { FaultTree } from "../model/tree.ts";
import { hasSignals } from "../semantics/coral/scope.ts";
import { loadScenario, type Scenario } from "../transform/scenario.ts";
import * as coral from "./coral-play.ts";
import * as storm from "./play.ts";

/** The states and steps of `coral` are those of `storm`, with signals and claims as steps of their own. */
export type RunState = coral.CoralPlayState;
export type RunStep = RunState["moves"][number];

interface Player {
  playTree(tree: FaultTree, steps: readonly RunStep[], query: storm.PlayQuery): RunState[];
  randomRun(tree: FaultTree, steps: readonly RunStep[], seed: number, query: storm.PlayQuery): RunStep[];
  stepsOfSequence(
    tree: FaultTree,
    events: readonly string[],
    query: storm.PlayQuery,
    context: Context,
  ): RunStep[] | undefined;
  remainingMttf(
    tree: FaultTree,
    steps: readonly RunStep[],
    query: storm.PlayQuery,
    context: Context,
    cache: BoundedCache,
  ): Outcome;
}

/** The player of the scenario's semantics. A run ends at a step that this semantics does not have. */
export function loadPlayer(scenario: Scenario): { player: Player; tree: FaultTree; query: storm.PlayQuery } {
  const loaded = loadScenario(scenario);
  return { ...loaded, player: scenario.semantics === "coral" && hasSignals(loaded.tree) ? coral : storm };
}
