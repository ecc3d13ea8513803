import { LIFETIMES } from "./keys.ts";
import { GATE_KINDS, LINK_KINDS } from "./kinds.ts";
import type { FaultTree, Lifetime, Link, ProbabilityFormula, TreeDraft, TreeElement, Value } from "./tree.ts";

export function isStaticElement(element: TreeElement<unknown>): boolean {
  if (element.role === "event") return !element.transient;
  return element.role === "gate" && GATE_KINDS[element.kind].isStatic;
}

/** No links, no transient events, and only static gates. */
export function isStaticTree(tree: FaultTree<unknown>): boolean {
  return tree.elements.every(isStaticElement);
}

/** Without `not` and `xor`, a failure never mends a gate. */
export function isCoherentTree(tree: FaultTree<unknown>): boolean {
  return !tree.elements.some((element) => element.role === "gate" && !GATE_KINDS[element.kind].isCoherent);
}

export function isVisit<V>(element: TreeElement<V>): element is Link<V> & { kind: "insp" | "renew" } {
  return element.role === "link" && LINK_KINDS[element.kind].effect === "visit";
}

export function isMaintenanceLink(element: TreeElement<unknown, unknown>): boolean {
  return element.role === "link" && ["visit", "crew", "load"].includes(LINK_KINDS[element.kind].effect);
}

/** Whether anything is ever worked on: by its own `repair`, or at a visit. */
export function hasRepair({ elements }: FaultTree<unknown>): boolean {
  return elements.some((element) => (element.role === "event" ? element.repair !== undefined : isVisit(element)));
}

/** Whether it needs the semantics of maintenance. Independent repair of phases in a static tree does not. */
export function isMaintained(tree: FaultTree<unknown>): boolean {
  const isDynamic = !isStaticTree(tree);
  return tree.elements.some((element) => {
    if (element.role !== "event") return isMaintenanceLink(element);
    if (element.repair === undefined) return false;
    return isDynamic || !LIFETIMES[element.lifetime.kind].hasPhases;
  });
}

/** Whether it is about availability. With load sharing alone, the question is still the first failure. */
export function isKeptInService(tree: FaultTree<unknown>): boolean {
  return isMaintained(tree) && hasRepair(tree);
}

export function hasFormulas({ elements }: FaultTree<unknown>): boolean {
  return elements.some((element) => element.role === "event" && element.lifetime.kind === "formula");
}

/** Such a tree means the probability of its formula at each instant, whatever has held before. */
export function isJustAFormula(tree: FaultTree<unknown>): boolean {
  return hasFormulas(tree) || !isCoherentTree(tree);
}

export function mentionsTime(formula: ProbabilityFormula<unknown>): boolean {
  return formula.kind === "time" || (formula.kind === "call" && formula.operands.some(mentionsTime));
}

function isConstant(lifetime: Lifetime<unknown>): boolean {
  return lifetime.kind === "probability" || (lifetime.kind === "formula" && !mentionsTime(lifetime.formula));
}

/** No probability depends on time. */
export function isTimeless(tree: FaultTree<unknown> | TreeDraft): boolean {
  return tree.elements.every((element) => element.role !== "event" || isConstant(element.lifetime));
}

/** Static and timeless: just a formula over coins. Its importance measures are those at any time. */
export function isConstantTree(tree: FaultTree<unknown>): boolean {
  return isStaticTree(tree) && isTimeless(tree);
}

/** The basic events, in file order. */
export function eventsOf(tree: FaultTree<unknown>): number[] {
  return tree.elements.flatMap((element, index) => (element.role === "event" ? [index] : []));
}

/** A switch: it has no importance, and is in no cut set. */
export function isHouseEvent(element: TreeElement<unknown, unknown>): boolean {
  if (element.role !== "event" || !element.house || element.lifetime.kind !== "probability") return false;
  const { probability } = element.lifetime;
  return /^[01]$/.test(typeof probability === "number" ? String(probability) : (probability as Value).text);
}
