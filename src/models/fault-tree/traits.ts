import type { FaultTree, GateKind, Lifetime, ProbabilityFormula, TreeElement } from "./model.ts";

const DYNAMIC_GATES: readonly GateKind[] = ["pand", "por", "spare"];

export function isStaticElement(element: TreeElement<unknown>): boolean {
  if (element.role === "event") return !element.transient;
  return element.role === "gate" && !DYNAMIC_GATES.includes(element.kind);
}

/** No links, no transient events, and only static gates. */
export function isStaticTree(tree: FaultTree<unknown>): boolean {
  return tree.elements.every(isStaticElement);
}

/** Without `not` and `xor`, a failure never mends a gate. */
export function isCoherentTree(tree: FaultTree<unknown>): boolean {
  return !tree.elements.some(
    (element) => element.role === "gate" && (element.kind === "not" || element.kind === "xor"),
  );
}

function mentionsTime(formula: ProbabilityFormula<unknown>): boolean {
  return formula.kind === "time" || (formula.kind === "call" && formula.operands.some(mentionsTime));
}

function isConstant(lifetime: Lifetime<unknown>): boolean {
  return lifetime.kind === "probability" || (lifetime.kind === "formula" && !mentionsTime(lifetime.formula));
}

/** No probability depends on time. */
export function isTimeless(tree: FaultTree<unknown>): boolean {
  return tree.elements.every((element) => element.role !== "event" || isConstant(element.lifetime));
}

/** The basic events, in file order. */
export function eventsOf(tree: FaultTree<unknown>): number[] {
  return tree.elements.flatMap((element, index) => (element.role === "event" ? [index] : []));
}
