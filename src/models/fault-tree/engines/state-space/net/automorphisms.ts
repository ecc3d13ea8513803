import { UnionFind } from "../../../../../core/collections/union-find.ts";
import type { Context } from "../../../../../core/runtime/context.ts";
import { plainRates } from "../../../semantics/aging.ts";
import {
  closure,
  isDynamicGate,
  isThresholdGate,
  type Net,
  type NetNode,
  NONE,
  usersOf,
} from "../../../semantics/storm/net.ts";

/** Lists of nodes, of equal length. Swapping any two of them, node for node, maps the whole net onto itself. */
export type Blocks = number[][];

interface Edge {
  /** What kind of reference it is, at which place if order matters. It is negative when seen from its target. */
  readonly label: number;
  readonly node: number;
}

const ROUNDS = 3;
const TRIES = 4;

/** All about a node but what it refers to. */
export function describeNode({ kind, threshold, exclusive, aging, causes }: NetNode): string {
  if (kind !== "event") return `${kind} ${threshold} ${exclusive}`;
  const coins = causes.map(({ trigger, probability }) => (trigger === NONE ? -probability : probability));
  return `${plainRates(aging) ?? JSON.stringify(aging)} ${coins}`;
}

/** A step of a hash. Hashes here only order or suggest, so a collision costs a reduction and never a result. */
export function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ Math.imul(value, 0x9e3779b1), 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}

/**
 * Finds interchangeable inputs of static gates, with all that must move along. Colours only suggest a swap: each is
 * checked edge by edge. The nodes in `fixed` stay put.
 */
export function findSymmetries(net: Net, fixed: readonly number[], context: Context): Blocks[] {
  const kinds = kindsOf(net, new Set([...fixed, ...contestedGates(net)]));
  if (new Set(kinds).size === net.length) return [];
  const edges = edgesOf(net);
  const colours = refine(kinds, edges);
  const groups: Blocks[] = [];
  const known = new Set<number>();

  function join(group: Blocks, node: number): boolean {
    const anchor = group[0][0];
    if (known.has(anchor * net.length + node)) return true;
    context.checkpoint();
    const swap = proposeSwap(anchor, node, edges, colours);
    if (!swap || !isAutomorphism(swap, edges, kinds)) return false;
    for (const [from, to] of swap) known.add(from * net.length + to);
    const own = [...swap.keys()].filter((_, place) => place % 2 === 0);
    if (group.length === 1) group[0] = own;
    const taken = new Set(own.length > 1 ? group.flat() : []);
    const image = group[0].map((member) => swap.get(member) ?? NONE);
    const fits = own.length === image.length && image.every((member) => member !== NONE && !taken.has(member));
    if (fits) group.push(image);
    else groups.push([own, own.map((member) => swap.get(member) ?? NONE)]);
    return true;
  }

  for (const gate of net.filter(isThresholdGate).reverse()) {
    const byColour = new Map<number, Blocks[]>();
    for (const input of new Set(gate.inputs)) {
      const alike = byColour.get(colours[input]) ?? [];
      if (alike.some((group) => join(group, input))) continue;
      const group = [[input]];
      byColour.set(colours[input], [...alike.slice(1 - TRIES), group]);
      groups.push(group);
    }
  }
  return groups.filter((blocks) => blocks.length > 1).sort((a, b) => a[0].length - b[0].length);
}

function kindsOf(net: Net, fixed: ReadonlySet<number>): Int32Array {
  const numbers = new Map<string, number>();
  return Int32Array.from(net, (node, index) => {
    const description = fixed.has(index) ? `fixed ${index}` : `${describeNode(node)} ${node.element === NONE}`;
    if (!numbers.has(description)) numbers.set(description, numbers.size);
    return numbers.get(description) ?? NONE;
  });
}

function edgesOf(net: Net): Edge[][] {
  const edges = net.map((): Edge[] => []);
  net.forEach((node, from) => {
    const add = (label: number, to: number): void => {
      if (to === NONE) return;
      edges[from].push({ label, node: to });
      edges[to].push({ label: -label, node: from });
    };
    for (const [place, input] of node.inputs.entries()) add(isDynamicGate(node) ? 8 + 2 * place : 1, input);
    for (const [place, cause] of node.causes.entries()) add(cause.probability < 1 ? 9 + 2 * place : 2, cause.trigger);
    for (const other of node.after) add(3, other);
    for (const other of node.excludes) add(4, other);
    for (const other of node.inhibitors) add(5, other);
    add(6, node.module);
  });
  return edges;
}

/** Each sweep carries colours all the way up, or down, the gates; and one step along every other edge. */
function refine(kinds: Int32Array, edges: readonly Edge[][]): Int32Array {
  const isInput = (label: number): boolean => label === 1 || (label >= 8 && label % 2 === 0);
  let colours = kinds;
  for (let sweep = 0; sweep < 2 * ROUNDS; sweep++) {
    const sign = sweep % 2 === 0 ? 1 : -1;
    const next = new Int32Array(kinds.length);
    for (let step = 0; step < kinds.length; step++) {
      const index = sign > 0 ? step : kinds.length - 1 - step;
      let sum = 0;
      for (const { label, node } of edges[index]) {
        sum = (sum + mix(mix(1, label), isInput(sign * label) ? next[node] : colours[node])) | 0;
      }
      next[index] = mix(mix(1, colours[index]), sum);
    }
    colours = next;
  }
  return colours;
}

/** Pairs off the neighbours of two nodes, and theirs, and so on. Each pair enters the map as two keys in a row. */
function proposeSwap(
  a: number,
  b: number,
  edges: readonly Edge[][],
  colours: Int32Array,
): Map<number, number> | undefined {
  const swap = new Map<number, number>().set(a, b).set(b, a);
  const pairs = [[a, b]];
  const unpaired = (node: number, other: number): Edge[] => {
    const shared = new Set(edges[other].map((edge) => edge.label * edges.length + edge.node));
    return edges[node]
      .filter((edge) => !swap.has(edge.node) && !shared.has(edge.label * edges.length + edge.node))
      .sort((x, y) => x.label - y.label || colours[x.node] - colours[y.node] || x.node - y.node);
  };
  for (const [left, right] of pairs) {
    const lefts = unpaired(left, right);
    const rights = unpaired(right, left);
    if (lefts.length !== rights.length) return undefined;
    for (const [place, { node }] of lefts.entries()) {
      const image = rights[place].node;
      if (colours[node] !== colours[image]) return undefined;
      if (node === image || swap.has(node) || swap.has(image)) continue;
      swap.set(node, image).set(image, node);
      pairs.push([node, image]);
    }
  }
  return swap;
}

function isAutomorphism(swap: ReadonlyMap<number, number>, edges: readonly Edge[][], kinds: Int32Array): boolean {
  const spell = (node: number, rename: (node: number) => number): string =>
    Float64Array.from(edges[node], (edge) => edge.label * edges.length + rename(edge.node))
      .sort()
      .join();
  const moved = (node: number): number => swap.get(node) ?? node;
  return [...swap].every(([from, to]) => kinds[from] === kinds[to] && spell(from, moved) === spell(to, (node) => node));
}

/** The spare gates that may claim in the same step as a rival. Their order in the net decides who gets the spare. */
export function contestedGates(net: Net): number[] {
  const rivals = new UnionFind(net.length);
  const sharing = new Set<number>();
  for (const gates of usersOf(net)) {
    if (gates.length < 2) continue;
    for (const gate of gates) {
      rivals.join(gate, gates[0]);
      sharing.add(gate);
    }
  }
  const groups = new Map<number, number[]>();
  for (const gate of sharing) {
    const group = groups.get(rivals.find(gate));
    if (group) group.push(gate);
    else groups.set(rivals.find(gate), [gate]);
  }
  return [...groups.values()].filter((gates) => inputsOverlap(net, gates)).flat();
}

function inputsOverlap(net: Net, gates: readonly number[]): boolean {
  const covered = new Set<number>();
  for (const input of new Set(gates.flatMap((gate) => net[gate].inputs))) {
    for (const below of closure([input], (node) => net[node].inputs)) {
      if (covered.has(below)) return true;
      covered.add(below);
    }
  }
  return false;
}
