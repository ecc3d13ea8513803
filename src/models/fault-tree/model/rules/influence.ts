import { LINK_KINDS } from "../kinds.ts";
import { findSpareModules, isSpareGate, parentGates } from "../spare-modules.ts";
import { isStaticElement } from "../traits.ts";
import type { FaultTree, Semantics } from "../tree.ts";

/** For each element, whether it may have a say in the failure of the top. It errs on the side of yes. */
export function influences(tree: FaultTree, semantics: Semantics): boolean[] {
  const { elements } = tree;
  const found = new Set([tree.top]);
  const causes = elements.every(isStaticElement) ? inputLists(tree) : dynamicCauses(tree, semantics);
  for (const node of found) for (const cause of causes[node]) found.add(cause);
  return elements.map((_, index) => found.has(index));
}

function inputLists({ elements }: FaultTree): (readonly number[])[] {
  return elements.map((element) => (element.role === "event" ? [] : element.inputs));
}

/** What matters if a node does. Node `i` is element `i`; node `size + i` says that it is, or lies above, one that matters. */
function dynamicCauses(tree: FaultTree, semantics: Semantics): number[][] {
  const { elements } = tree;
  const parents = parentGates(tree);
  const size = elements.length;
  const causes = Array.from({ length: 2 * size }, (): number[] => []);
  for (const [index, element] of elements.entries()) {
    causes[index].push(size + index);
    for (const parent of parents[index]) causes[size + index].push(size + parent);
    if (element.role === "event") continue;
    const isRestriction = element.role === "link" && LINK_KINDS[element.kind].effect === "restriction";
    // What a visit finds, whom a crew is busy with and what a group shares bears on all their inputs.
    const isMutual =
      element.role === "link" && ["visit", "crew", "common cause"].includes(LINK_KINDS[element.kind].effect);
    for (const [place, input] of element.inputs.entries()) {
      if (isMutual) {
        causes[index].push(input);
        causes[input].push(index);
        continue;
      }
      if (element.role === "gate" || isRestriction || place === 0) causes[index].push(input);
      if (isRestriction) causes[size + input].push(index);
      else if (element.kind === "spare" || (element.role === "link" && place > 0)) causes[input].push(index);
    }
  }
  for (const [input, members] of activatedWith(tree, semantics))
    for (const member of members) causes[member].push(input);
  return causes;
}

/** Elements, each with those whose activation it passes on. */
function activatedWith(tree: FaultTree, semantics: Semantics): Iterable<readonly [number, readonly number[]]> {
  if (semantics === "storm") return findSpareModules(tree).moduleOf;
  const below = new Set(tree.elements.filter(isSpareGate).flatMap((gate) => gate.inputs));
  const edges: [number, readonly number[]][] = [];
  for (const index of below) {
    const element = tree.elements[index];
    if (element.role !== "gate") continue;
    edges.push([index, element.inputs]);
    for (const input of element.inputs) below.add(input);
  }
  return edges;
}
