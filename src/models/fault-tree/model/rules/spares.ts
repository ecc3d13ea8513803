import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { errorAt } from "../culprit.ts";
import { findSpareModules, isHotEvent, isSpareGate, parentGates } from "../spare-modules.ts";
import type { FaultTree, Gate, Semantics } from "../tree.ts";

/** For a tree with no cycle, whose gates all have inputs. */
export function checkSpares(tree: FaultTree, semantics: Semantics): Diagnostic[] {
  const gates = tree.elements.filter(isSpareGate);
  if (gates.length === 0) return [];
  const overlaps = semantics === "storm" ? overlappingModules(tree, gates) : overlappingSubtree(tree, gates);
  return [...sharedPrimaries(tree, gates, semantics), ...overlaps];
}

function sharedPrimaries({ elements }: FaultTree, gates: readonly Gate[], semantics: Semantics): Diagnostic[] {
  const ownerOf = new Map(gates.toReversed().map((gate) => [gate.inputs[0], gate]));
  return gates.flatMap((gate) => {
    const contested = semantics === "storm" ? gate.inputs.slice(0, 1) : gate.inputs;
    return contested.flatMap((input) => {
      const owner = ownerOf.get(input);
      if (!owner || owner === gate) return [];
      const role = input === gate.inputs[0] ? "that of" : "under semantics coral a spare of";
      const message = `"${elements[input].name}" is the primary of "${owner.name}", so it cannot be ${role} "${gate.name}"`;
      return [errorAt(gate, message, [owner, elements[input]])];
    });
  });
}

function overlappingModules(tree: FaultTree, gates: readonly Gate[]): Diagnostic[] {
  const { moduleOf } = findSpareModules(tree);
  const holderOf = new Map<number, number>();
  const seen = new Set<number>();
  const problems: Diagnostic[] = [];
  for (const gate of gates) {
    for (const input of gate.inputs.filter((candidate) => seen.size < seen.add(candidate).size)) {
      for (const member of moduleOf.get(input) ?? []) {
        if (isHotEvent(tree.elements[member])) continue;
        const holder = holderOf.get(member);
        holderOf.set(member, holder ?? input);
        if (holder === undefined) continue;
        const [first, second] = [tree.elements[holder], tree.elements[input]];
        const cause = "gates connect them, so they cannot be activated one by one";
        const message = `in "${gate.name}", the spare modules of "${first.name}" and "${second.name}" overlap: ${cause}`;
        problems.push(errorAt(gate, message, [first, second]));
        break;
      }
    }
  }
  return problems;
}

function overlappingSubtree(tree: FaultTree, gates: readonly Gate[]): Diagnostic[] {
  const parents = parentGates(tree);
  const isClosed = closedSubtrees(tree, parents);
  const gate = gates.find(({ inputs }) => inputs.some((input) => !isClosed[input]));
  const root = gate?.inputs.find((input) => !isClosed[input]);
  if (!gate || root === undefined) return [];
  const subtree = new Set([root]);
  for (const index of subtree) for (const input of inputsOf(tree, index)) subtree.add(input);
  const leaks = [...subtree].slice(1).flatMap((index) => parents[index].map((parent) => [index, parent]));
  const [inner, outer] = (leaks.find(([, parent]) => !subtree.has(parent)) ?? []).map((index) => tree.elements[index]);
  const place = `below "${tree.elements[root].name}", an input of the spare gate "${gate.name}"`;
  const message = `"${inner.name}" lies ${place}, and also feeds "${outer.name}"; semantics coral allows no such overlap`;
  return [errorAt(gate, message, [inner, outer])];
}

function inputsOf({ elements }: FaultTree, index: number): readonly number[] {
  const element = elements[index];
  return element.role === "gate" ? element.inputs : [];
}

/**
 * Whether all that lies strictly below an element feeds only gates of its subtree: then a depth-first search
 * meets those elements only while it is inside that element (Dutuit and Rauzy, 1996).
 */
function closedSubtrees(tree: FaultTree, parents: readonly (readonly number[])[]): boolean[] {
  const [firstMet, lastMet, left, nextInput] = [0, 0, 0, 0].map(() => new Int32Array(parents.length));
  const inputsFirst: number[] = [];
  let clock = 0;
  for (const root of parents.keys()) {
    const path = parents[root].length === 0 ? [root] : [];
    if (path.length > 0) firstMet[root] = ++clock;
    while (path.length > 0) {
      const index = path[path.length - 1];
      const input = inputsOf(tree, index)[nextInput[index]++];
      if (input === undefined) {
        left[index] = ++clock;
        inputsFirst.push(index);
        path.pop();
        continue;
      }
      lastMet[input] = ++clock;
      if (firstMet[input] > 0) continue;
      firstMet[input] = clock;
      path.push(input);
    }
  }
  const earliest = new Int32Array(parents.length).fill(clock + 1);
  const latest = new Int32Array(parents.length);
  for (const index of inputsFirst) {
    for (const input of inputsOf(tree, index)) {
      earliest[index] = Math.min(earliest[index], earliest[input], firstMet[input]);
      latest[index] = Math.max(latest[index], latest[input], lastMet[input]);
    }
  }
  return parents.map((_, index) => earliest[index] > firstMet[index] && latest[index] < left[index]);
}
