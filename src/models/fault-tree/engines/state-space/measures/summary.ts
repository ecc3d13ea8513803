import type { Diagnostic } from "../../../../../core/source/diagnostic.ts";
import type { FaultTree } from "../../../model/tree.ts";
import type { FaultTreeStats } from "../../../query/query.ts";
import { NONE } from "../../../semantics/storm/net.ts";
import { agree } from "../../automaton/outcome.ts";
import type { Outcome } from "../../solver.ts";
import type { ModularModel, Placement } from "../layer/modular-model.ts";

const MOST_NAMED = 4;

export function methodOf(systems: readonly ModularModel[], shortcuts: readonly string[]): string {
  const isSplit = systems.some(({ decomposition }) => decomposition && decomposition.layer.length > 0);
  const isTruncated = systems.some(({ isComplete }) => !isComplete);
  const method = `${isTruncated ? "likeliest states" : "state space"}${isSplit ? " by parts" : ""}`;
  return shortcuts.length > 0 ? `${method} with ${[...new Set(shortcuts)].join(" and ")}` : method;
}

export function costliestPart(systems: readonly ModularModel[], tree: FaultTree<unknown>): FaultTreeStats["costliest"] {
  const statesOf = ({ part }: Placement): number => part.chain?.states ?? 0;
  const placements = systems.flatMap((system) => system.placements);
  if (placements.length === 0) return undefined;
  const costliest = placements.reduce((a, b) => (statesOf(b) > statesOf(a) ? b : a));
  const { net, outputs } = costliest.spec;
  const elements = new Set(outputs.map((output) => net[output].element).filter((element) => element !== NONE));
  return { outputs: [...elements].map((element) => tree.elements[element].name), states: statesOf(costliest) };
}

/** A warning if the order in which dependencies act changes some result. */
export function raceWarnings(
  outcomes: readonly Outcome[],
  systems: readonly ModularModel[],
  tree: FaultTree<unknown>,
): Diagnostic[] {
  if (outcomes.every(({ min = 0, max = 0 }) => agree({ min, max }))) return [];
  const racing = systems
    .flatMap(({ placements }) => placements)
    .flatMap(({ part, spec }) => {
      const causes = spec.net.flatMap((node) => node.causes);
      return (part.chain?.racing ?? []).map((dependency) => causes[dependency].element);
    });
  const racers = [...new Set(racing)].sort((a, b) => a - b).map((element) => tree.elements[element]);
  const named = racers.slice(0, MOST_NAMED).map(({ name }) => `"${name}"`);
  const through =
    named.length === 0 ? "" : ` through ${named.join(", ")}${racers.length > MOST_NAMED ? " and more" : ""}`;
  const message = `a race changes the result: the failures forced${through} in one instant can come in any order, so there is a min and a max`;
  return [{ severity: "warning", message, range: racers[0]?.range, elements: racers.map(({ name }) => name) }];
}
