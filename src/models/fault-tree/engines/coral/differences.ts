import { groupBy } from "../../../../core/collections/group-by.ts";
import { UnionFind } from "../../../../core/collections/union-find.ts";
import { isSpareGate, parentGates } from "../../model/spare-modules.ts";
import type { FaultTree } from "../../model/tree.ts";
import { initialProbability } from "../../semantics/aging.ts";
import { closure } from "../../semantics/storm/net.ts";

/**
 * Elements of a coherent tree without repair near which coral may differ from storm. Elsewhere no gate can tell the order
 * within an instant, and the same elements are dormant, so the two give the same lifetimes for the same `dorm`.
 */
export function differences(tree: FaultTree<number>): number[] {
  const { elements } = tree;
  const parents = parentGates(tree);
  const inputsOf = (index: number): readonly number[] => {
    const element = elements[index];
    return element.role === "gate" ? element.inputs : [];
  };
  const gates = [...elements.keys()].filter((index) => isSpareGate(elements[index]));
  const spares = new Set(gates.flatMap((gate) => inputsOf(gate).slice(1)));
  const dormant = closure(spares, inputsOf);
  const found: number[] = [];

  // What fails in the instant of another failure, or at the start.
  const sudden = new Set<number>();
  elements.forEach((element, index) => {
    if (element.role === "event" && initialProbability(element) > 0) sudden.add(index);
    if (element.role !== "link") return;
    const [trigger, ...dependents] = element.inputs;
    const isDependency = element.kind === "fdep" || element.kind === "pdep";
    if (!isDependency || dormant.has(trigger) || dependents.some((one) => elements[one].role !== "event"))
      found.push(index);
    for (const dependent of dependents) sudden.add(dependent);
  });

  const isSpareOf = (gate: number, input: number): boolean =>
    isSpareGate(elements[gate]) && inputsOf(gate)[0] !== input;
  for (const index of dormant) {
    const isOwn = spares.has(index)
      ? parents[index].every((gate) => isSpareOf(gate, index) && (parents[index].length === 1 || !dormant.has(gate)))
      : !sudden.has(index) &&
        parents[index].every(
          (gate) => dormant.has(gate) && (parents[index].length === 1 || !isSpareGate(elements[gate])),
        );
    if (!isOwn || index === tree.top) found.push(index);
  }

  // A priority gate sees the order, and so do rivals for a spare. Below them, a failure must take one path.
  const rivals = new UnionFind(elements.length);
  const shared = [...spares].filter((spare) => parents[spare].length > 1);
  for (const spare of shared) for (const gate of parents[spare]) rivals.join(gate, parents[spare][0]);
  const priorities = [...elements.keys()].filter((index) => {
    const element = elements[index];
    return element.role === "gate" && (element.kind === "pand" || element.kind === "por");
  });
  const covered = closure(priorities.flatMap(inputsOf), inputsOf);
  const watchers = groupBy(
    new Set([...priorities.filter((gate) => !covered.has(gate)), ...shared.flatMap((spare) => parents[spare])]),
    (gate) => rivals.find(gate),
  );
  for (const group of watchers.values()) {
    const seen = new Set(group);
    let isClear = true;
    for (const gate of seen) {
      for (const input of inputsOf(gate)) {
        isClear &&= !sudden.has(input) && (!seen.has(input) || isSpareOf(gate, input));
        seen.add(input);
      }
    }
    if (!isClear) found.push(group[0]);
  }
  return found;
}
