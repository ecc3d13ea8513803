import type { FaultTree, Gate, TreeElement, Value } from "./tree.ts";
import { isConstant } from "./values/evaluate.ts";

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

/** An event that ages alike whether it is active or not, so that several modules may share it. */
export function isHotEvent(element: TreeElement<unknown>): boolean {
  if (element.role !== "event" || (element.lifetime.kind === "phase-type" && element.lifetime.dormant)) return false;
  const { dormancy = 1 } = element;
  return typeof dormancy === "number" ? dormancy === 1 : isConstant(dormancy as Value, 1);
}

/** Modules that overlap are walked again, without stepping up from hot events. A common cause never ties two. */
export function findSpareModules<V>(tree: FaultTree<V>): SpareModules {
  const isImplied = (element: TreeElement<V>): boolean => element.role === "event" && element.members !== undefined;
  const plain = walkModules(tree, isImplied);
  const holderOf = new Map<number, number>();
  const overlapping = new Set<number>();
  for (const [input, members] of plain.moduleOf) {
    for (const member of members) {
      if (isImplied(tree.elements[member])) continue;
      const holder = holderOf.get(member);
      holderOf.set(member, input);
      if (holder === undefined) continue;
      overlapping.add(holder).add(input);
      break;
    }
  }
  if (overlapping.size === 0) return plain;
  const again = walkModules(tree, isHotEvent).moduleOf;
  const moduleOf = new Map(plain.moduleOf);
  for (const input of overlapping) moduleOf.set(input, again.get(input) ?? []);
  return { topModule: plain.topModule, moduleOf };
}

/** Linear in the size of the tree. Inputs whose walks coincide, which is ill-formed, share one array. */
function walkModules<V>(tree: FaultTree<V>, isDeadEnd: (element: TreeElement<V>) => boolean): SpareModules {
  const { elements, top } = tree;
  const parents = parentGates(tree);
  const walkThrough = new Map<number, readonly number[]>();
  const reachesTop = new Set<readonly number[]>();

  const endsWalk = (element: TreeElement<V>): boolean => isSpareGate(element) || isDeadEnd(element);

  function walkFrom(start: number): readonly number[] {
    const known = walkThrough.get(start);
    if (known) return known;
    const covered = new Set([start]);
    for (const index of covered) {
      const element = elements[index];
      if (endsWalk(element)) continue;
      if (element.role === "gate") for (const input of element.inputs) covered.add(input);
      for (const parent of parents[index]) if (!isSpareGate(elements[parent])) covered.add(parent);
    }
    const walk = [...covered];
    for (const index of walk) if (!endsWalk(elements[index])) walkThrough.set(index, walk);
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
