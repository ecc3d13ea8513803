import type { FaultTree, Gate, TreeElement } from "./tree.ts";

/** The modules of semantics `storm`: the parts of a tree that are activated as one. */
export interface SpareModules {
  /** What the walk from the top covers. */
  readonly topModule: readonly number[];
  /** For each input of a spare gate. A module that would include the top is empty. */
  readonly moduleOf: ReadonlyMap<number, readonly number[]>;
}

export function isSpareGate<V>(element: TreeElement<V>): element is Gate & { kind: "spare" } {
  return element.role === "gate" && element.kind === "spare";
}

/** For each element, the gates that it is an input of. Links do not count. */
export function parentGates<V>({ elements }: FaultTree<V>): number[][] {
  const parents = elements.map((): number[] => []);
  for (const [index, element] of elements.entries()) {
    if (element.role === "gate") for (const input of element.inputs) parents[input].push(index);
  }
  return parents;
}

/** Linear in the size of the tree. Inputs whose walks coincide, which is ill-formed, share one array. */
export function findSpareModules<V>(tree: FaultTree<V>): SpareModules {
  const { elements, top } = tree;
  const parents = parentGates(tree);
  const walkThrough = new Map<number, readonly number[]>();
  const reachesTop = new Set<readonly number[]>();

  function walkFrom(start: number): readonly number[] {
    const known = walkThrough.get(start);
    if (known) return known;
    const covered = new Set([start]);
    for (const index of covered) {
      const element = elements[index];
      if (isSpareGate(element)) continue;
      if (element.role === "gate") for (const input of element.inputs) covered.add(input);
      for (const parent of parents[index]) if (!isSpareGate(elements[parent])) covered.add(parent);
    }
    const walk = [...covered];
    for (const index of walk) if (!isSpareGate(elements[index])) walkThrough.set(index, walk);
    if (covered.has(top)) reachesTop.add(walk);
    return walk;
  }

  const moduleOf = new Map<number, readonly number[]>();
  for (const input of elements.filter(isSpareGate).flatMap((gate) => gate.inputs)) {
    const walk = walkFrom(input);
    moduleOf.set(input, reachesTop.has(walk) ? [] : walk);
  }
  return { topModule: walkFrom(top), moduleOf };
}
