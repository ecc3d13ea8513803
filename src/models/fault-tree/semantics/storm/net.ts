import { GATE_KINDS } from "../../model/kinds.ts";
import type { GateKind } from "../../model/tree.ts";
import { type Aging, feelsDormancy, NEVER } from "../aging.ts";

/** No node: the trigger of a `prob` event, the module of what is active from the start, the element of a hidden node. */
export const NONE = -1;

/** A dependency, seen from its one dependent. */
export interface Cause {
  /** NONE has failed before the start. */
  readonly trigger: number;
  /** Above 0. */
  readonly probability: number;
  /** The element that declares it: a link, or the `prob` event itself. */
  readonly element: number;
}

/** An event or a gate, with all the links that act on it. */
export interface NetNode {
  readonly kind: "event" | GateKind;
  /** Its index in the tree, or NONE. */
  readonly element: number;
  readonly inputs: readonly number[];
  /** How many inputs of an `and`, `or` or `vote` must fail. */
  readonly threshold: number;
  readonly exclusive: boolean;
  readonly aging: Aging;
  /** The input of a spare gate in whose module it lies, or NONE. */
  readonly module: number;
  readonly causes: readonly Cause[];
  /** It may fail only in a step after which these have: its left neighbours in a `seq`, or the top if it is transient. */
  readonly after: readonly number[];
  /** Its fellow inputs of a `mutex`. */
  readonly excludes: readonly number[];
  readonly inhibitors: readonly number[];
}

/**
 * A tree in the form that the semantics `storm` runs on. A step visits the nodes in this order, so inputs come before
 * their gates, and of two spare gates the one that claims first comes first.
 */
export type Net = readonly NetNode[];

const EMPTY: readonly never[] = [];

/** Every node has its fields in one order, which keeps the hot loops monomorphic. */
export function netNode(fields: Partial<NetNode> & Pick<NetNode, "kind">): NetNode {
  return {
    kind: fields.kind,
    element: fields.element ?? NONE,
    inputs: fields.inputs ?? EMPTY,
    threshold: fields.threshold ?? 0,
    exclusive: fields.exclusive ?? false,
    aging: fields.aging ?? NEVER,
    module: fields.module ?? NONE,
    causes: fields.causes ?? EMPTY,
    after: fields.after ?? EMPTY,
    excludes: fields.excludes ?? EMPTY,
    inhibitors: fields.inhibitors ?? EMPTY,
  };
}

export function staticGate(kind: "and" | "or", inputs: readonly number[]): NetNode {
  return netNode({ kind, inputs, threshold: kind === "and" ? inputs.length : 1 });
}

export function isThresholdGate({ kind }: NetNode): boolean {
  return kind === "and" || kind === "or" || kind === "vote";
}

export function isPriorityGate({ kind }: Pick<NetNode, "kind">): boolean {
  return kind !== "event" && GATE_KINDS[kind].isPriority === true;
}

export function isDynamicGate({ kind }: NetNode): boolean {
  return kind !== "event" && !GATE_KINDS[kind].isStatic;
}

/** Whether a restriction can forbid the step in which it would fail. */
export function isGuarded({ after, excludes }: NetNode): boolean {
  return after.length > 0 || excludes.length > 0;
}

/** Whether the activation of its module changes anything for it. */
export function awaitsActivation(node: NetNode): boolean {
  return node.module !== NONE && (node.kind === "spare" || (node.kind === "event" && feelsDormancy(node.aging)));
}

export function triggersOf({ causes }: NetNode): readonly number[] {
  return causes.length === 0 ? EMPTY : causes.map(({ trigger }) => trigger).filter((trigger) => trigger !== NONE);
}

/** The nodes that restrict or inhibit it. */
export function restrictorsOf({ after, excludes, inhibitors }: NetNode): readonly number[] {
  return after.length + excludes.length + inhibitors.length === 0 ? EMPTY : [...after, ...excludes, ...inhibitors];
}

/** For each node, the nodes that have it in their list. */
export function inverse(net: Net, listOf: (node: NetNode) => readonly number[]): number[][] {
  const lists = net.map((): number[] => []);
  for (let index = 0; index < net.length; index++) {
    for (const other of listOf(net[index])) lists[other].push(index);
  }
  return lists;
}

export function parentsOf(net: Net): number[][] {
  return inverse(net, (node) => node.inputs);
}

/** For each node, the spare gates that have it as an input. */
export function usersOf(net: Net): number[][] {
  return inverse(net, (node) => (node.kind === "spare" ? node.inputs : EMPTY));
}

/** All that is reached from `starts`, these included. */
export function closure(starts: Iterable<number>, next: (node: number) => Iterable<number>): Set<number> {
  const reached = new Set(starts);
  for (const node of reached) for (const other of next(node)) reached.add(other);
  return reached;
}

/** Marks the nodes that can stop being failed: through repair, or through a `not` or `xor`. */
export function reversibleNodes(net: Net): Uint8Array {
  const reversible = new Uint8Array(net.length);
  for (let index = 0; index < net.length; index++) {
    const { kind, aging, inputs } = net[index];
    if (kind === "not" || kind === "xor" || aging.repair > 0 || inputs.some((input) => reversible[input])) {
      reversible[index] = 1;
    }
  }
  return reversible;
}

function renamedAll(nodes: readonly number[], numberOf: ReadonlyMap<number, number>): readonly number[] {
  return nodes.length === 0 ? EMPTY : nodes.map((node) => numberOf.get(node) as number);
}

/** The node with each of its references replaced. It keeps its module only where that matters to it. */
export function renamed(node: NetNode, numberOf: ReadonlyMap<number, number>): NetNode {
  return {
    kind: node.kind,
    element: node.element,
    inputs: renamedAll(node.inputs, numberOf),
    threshold: node.threshold,
    exclusive: node.exclusive,
    aging: node.aging,
    module: awaitsActivation(node) ? (numberOf.get(node.module) as number) : NONE,
    causes:
      node.causes.length === 0
        ? EMPTY
        : node.causes.map((cause) => ({ ...cause, trigger: numberOf.get(cause.trigger) ?? NONE })),
    after: renamedAll(node.after, numberOf),
    excludes: renamedAll(node.excludes, numberOf),
    inhibitors: renamedAll(node.inhibitors, numberOf),
  };
}
