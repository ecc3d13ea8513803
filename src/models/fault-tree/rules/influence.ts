import type { FaultTree, Semantics } from "../model.ts";
import { findSpareModules, isSpareGate, parentGates } from "../spare-modules.ts";

/** For each element, whether it may have a say in the failure of the top. It errs on the side of yes. */
export function influences(tree: FaultTree, semantics: Semantics): boolean[] {
  const { elements } = tree;
  const parents = parentGates(tree);
  // An element matters if it is a cause of one that matters. Node `size + i` says: i is, or lies above, one that does.
  const size = elements.length;
  const causes = Array.from({ length: 2 * size }, (): number[] => []);
  for (const [index, element] of elements.entries()) {
    causes[index].push(size + index);
    for (const parent of parents[index]) causes[size + index].push(size + parent);
    if (element.role === "event") continue;
    const isRestriction = element.kind === "seq" || element.kind === "mutex";
    for (const [place, input] of element.inputs.entries()) {
      if (element.role === "gate" || isRestriction || place === 0) causes[index].push(input);
      if (isRestriction) causes[size + input].push(index);
      else if (element.kind === "spare" || (element.role === "link" && place > 0)) causes[input].push(index);
    }
  }
  for (const [input, members] of activatedWith(tree, semantics))
    for (const member of members) causes[member].push(input);
  const found = new Set([tree.top]);
  for (const node of found) for (const cause of causes[node]) found.add(cause);
  return elements.map((_, index) => found.has(index));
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
