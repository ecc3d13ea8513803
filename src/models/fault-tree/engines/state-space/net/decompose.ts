import { UnionFind } from "../../../../../core/collections/union-find.ts";
import {
  awaitsActivation,
  closure,
  inverse,
  isDynamicGate,
  isThresholdGate,
  type Net,
  type NetNode,
  NONE,
  netNode,
  restrictorsOf,
  reversibleNodes,
  staticGate,
  triggersOf,
} from "../../../semantics/storm/net.ts";
import { postOrder, type Subnet } from "./subnet.ts";

/** Nodes that need a Markov chain together. Nothing outside bears on them. */
export interface DynamicPart {
  readonly members: readonly number[];
  /** The members that the static layer reads, or that are asked about. */
  readonly outputs: readonly number[];
}

/**
 * Independent dynamic parts, and the static layer above them: static gates, and events that only such gates and
 * dependencies read. There the order of failures cannot matter, so a dependency is just one more OR.
 */
export interface Decomposition {
  /** With more gates at its end, each of which gathers some outputs of one part. */
  readonly net: Net;
  readonly parts: readonly DynamicPart[];
  readonly partOf: ReadonlyMap<number, DynamicPart>;
  /** Each node after its inputs and triggers, but where dependencies form a cycle. */
  readonly layer: readonly number[];
}

/** What a node of the static layer is a function of. */
export function sourcesOf(node: NetNode): readonly number[] {
  return node.kind === "event" ? triggersOf(node) : node.inputs;
}

export interface Splitting {
  /** These nodes, and all below them, go into parts even if they are static. */
  readonly forced: readonly number[];
  /** Whether an output counts as failed from the first time that it is, even if it mends. */
  readonly latches?: boolean;
  /** Nodes whose history is given. They tie nothing together: each part that reads one has it as a member. */
  readonly given?: ReadonlySet<number>;
}

export function decompose(
  { net: original, outputs: roots }: Subnet,
  { forced, latches, given }: Splitting,
): Decomposition {
  const groups = dynamicGroups(original, forced, given);
  const net = absorbGates(original, groups, latches ? undefined : reversibleNodes(original));
  const reached = postOrder(roots, (node) => (groups[node] === NONE ? sourcesOf(net[node]) : []));
  const parts = new Map<number, { members: number[]; outputs: number[] }>();
  const partOf = new Map<number, DynamicPart>();
  for (const node of reached.filter((index) => groups[index] !== NONE)) {
    const part = parts.get(groups[node]) ?? { members: [], outputs: [] };
    parts.set(groups[node], part);
    partOf.set(node, part);
    part.outputs.push(node);
  }
  for (let node = 0; node < net.length; node++) parts.get(groups[node])?.members.push(node);
  const activators = [...(given ?? [])].filter((node) => net[node].kind === "spare");
  const needed = (node: number): number[] => [
    ...tiesOf(net, node),
    ...activators.filter((gate) => net[gate].inputs[1] === node),
  ];
  for (const part of given ? parts.values() : [])
    part.members = [...closure(part.members, needed)].sort((a, b) => a - b);
  return { net, parts: [...parts.values()], partOf, layer: reached.filter((node) => groups[node] === NONE) };
}

/** What must be in the same chain as a node. */
function tiesOf(net: Net, index: number): number[] {
  const node = net[index];
  return sourcesOf(node).concat(restrictorsOf(node), awaitsActivation(node) ? [node.module] : []);
}

/** For each node, the number of its part, or NONE in the static layer. */
function dynamicGroups(net: Net, forced: readonly number[], given?: ReadonlySet<number>): number[] {
  const groups = new UnionFind(net.length);
  const seeds = [...net.keys()].filter((index) => {
    const node = net[index];
    return !given?.has(index) && (isDynamicGate(node) || awaitsActivation(node) || restrictorsOf(node).length > 0);
  });
  const dynamic = closure([...seeds, ...forced], (index) => {
    const tied = given ? tiesOf(net, index).filter((other) => !given.has(other)) : tiesOf(net, index);
    for (const other of tied) groups.join(index, other);
    return tied;
  });
  return net.map((_, node) => (dynamic.has(node) ? groups.find(node) : NONE));
}

/**
 * A part with fewer outputs can forget more. So it takes in each static gate that reads it alone, and a new gate for
 * its inputs to any other AND or OR.
 */
function absorbGates(original: Net, groups: number[], reversible?: Uint8Array): NetNode[] {
  const net = [...original];
  original.forEach((gate, index) => {
    if (groups[index] !== NONE || !isThresholdGate(gate) || reversible?.[index]) return;
    const byGroup = new Map<number, number[]>();
    for (const input of gate.inputs) if (!byGroup.get(groups[input])?.push(input)) byGroup.set(groups[input], [input]);
    const { kind } = gate;
    if (byGroup.size === 1) groups[index] = groups[gate.inputs[0]];
    else if (kind === "and" || kind === "or") {
      const inputs = [...byGroup].flatMap(([group, members]) => {
        if (group === NONE || members.length === 1) return members;
        groups.push(group);
        return net.push(netNode({ ...staticGate(kind, members), element: gate.element })) - 1;
      });
      net[index] = netNode({ ...staticGate(kind, inputs), element: gate.element });
    }
  });
  return net;
}

/** The lowest gate of the static layer that all outputs of a part bear on, or else NONE. */
export function gateAbove({ net, layer }: Decomposition, { outputs }: DynamicPart): number {
  const readers = inverse(net, sourcesOf);
  const reached = outputs.map((output) => closure([output], (node) => readers[node]));
  return layer.find((node) => net[node].kind !== "event" && reached.every((above) => above.has(node))) ?? NONE;
}
