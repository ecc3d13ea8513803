import { findSpareModules, isSpareGate } from "../spare-modules.ts";
import type { FaultTree, Semantics } from "../tree.ts";

export interface Activation {
  readonly atStart: readonly boolean[];
  /** False only where no run activates the element. */
  readonly ever: readonly boolean[];
}

export function activationOf(tree: FaultTree, semantics: Semantics): Activation {
  return semantics === "storm" ? stormActivation(tree) : coralActivation(tree);
}

function stormActivation(tree: FaultTree): Activation {
  const { elements } = tree;
  const { topModule, moduleOf } = findSpareModules(tree);
  const inModules = new Set([...moduleOf.values()].flat());
  const seeds = [...topModule, ...[...elements.keys()].filter((index) => !inModules.has(index))];
  function spread(inputsUsed: number): boolean[] {
    const active = new Set(seeds);
    const used = new Set<number>();
    for (const index of active) {
      const element = elements[index];
      for (const input of isSpareGate(element) ? element.inputs.slice(0, inputsUsed) : []) {
        if (!used.has(input)) for (const member of moduleOf.get(input) ?? []) active.add(member);
        used.add(input);
      }
    }
    return elements.map((_, index) => active.has(index));
  }
  return { atStart: spread(1), ever: spread(Number.POSITIVE_INFINITY) };
}

/** Only a spare and what lies below it are dormant, and the spare gate above can always be activated. */
function coralActivation({ elements }: FaultTree): Activation {
  const dormant = new Set(elements.filter(isSpareGate).flatMap((gate) => gate.inputs.slice(1)));
  for (const index of dormant) {
    const element = elements[index];
    if (element.role === "gate") for (const input of element.inputs) dormant.add(input);
  }
  return { atStart: elements.map((_, index) => !dormant.has(index)), ever: elements.map(() => true) };
}
