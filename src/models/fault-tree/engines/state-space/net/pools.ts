import { groupBy } from "../../../../../core/collections/group-by.ts";
import { exponentialAging, plainRates } from "../../../semantics/aging.ts";
import {
  awaitsActivation,
  isThresholdGate,
  type Net,
  type NetNode,
  NONE,
  netNode,
  restrictorsOf,
  usersOf,
} from "../../../semantics/storm/net.ts";
import { awakened, Modules, tidied } from "./modules.ts";
import type { Subnet } from "./subnet.ts";

/** Spare gates with the same spares in the same order, of which one gate above counts how many have failed. */
export interface Pool {
  readonly counter: number;
  readonly gates: readonly number[];
  readonly primaries: readonly number[];
  readonly spares: readonly number[];
}

export function findPools(question: Subnet): Pool[] {
  const users = usersOf(question.net);
  if (users.every(({ length }) => length < 2)) return [];
  const net = awakened(question.net);
  const { references } = new Modules({ ...question, net });
  const isPlain = (gate: number): boolean => {
    const { kind, module, inputs } = net[gate];
    const isFree = references[gate] === 1 && restrictorsOf(net[gate]).length === 0;
    return kind === "spare" && module === NONE && isFree && users[inputs[0]].length === 1;
  };
  return net.flatMap((node, counter) => {
    const alike = groupBy(isThresholdGate(node) ? node.inputs.filter(isPlain) : [], (gate) =>
      net[gate].inputs.slice(1).join(),
    );
    return [...alike.values()].flatMap((gates) => {
      const spares = net[gates[0]].inputs.slice(1);
      const isPool =
        gates.length > 1 && spares.length > 0 && spares.every((spare) => users[spare].length === gates.length);
      return isPool ? { counter, gates, primaries: gates.map((gate) => net[gate].inputs[0]), spares } : [];
    });
  });
}

/** A threshold gate with some inputs replaced by nodes that say "at least one of them", "at least two", up to its threshold. */
export function recounted(gate: NetNode, gone: readonly number[], counts: readonly number[]): NetNode {
  const isGone = new Set(gone);
  const others = gate.inputs.filter((input) => !isGone.has(input));
  if (others.length === 0) return netNode({ ...gate, kind: "or", threshold: 1, inputs: counts.slice(-1) });
  return netNode({ ...gate, inputs: [...others, ...counts] });
}

export function voteOf(threshold: number, inputs: readonly number[]): NetNode {
  return netNode({ kind: "vote", threshold, inputs });
}

/**
 * It cannot matter which gate holds which spare. A spare is needed once more of the units before it have failed than
 * there are spares before it, and as many gates have failed as units have, less the spares.
 */
export function pooled(question: Subnet, pools: readonly Pool[]): Subnet {
  const net = [...awakened(question.net)];
  const add = (node: NetNode): number => net.push(node) - 1;
  for (const { counter, gates, primaries, spares } of pools) {
    spares.forEach((spare, before) => {
      const isNeeded = add(voteOf(before + 1, [...primaries, ...spares.slice(0, before)]));
      add(netNode({ kind: "spare", inputs: [isNeeded, spare] }));
    });
    const counts = Array.from({ length: Math.min(gates.length, net[counter].threshold) }, (_, fewer) =>
      add(voteOf(spares.length + fewer + 1, [...primaries, ...spares])),
    );
    net[counter] = recounted(net[counter], gates, counts);
    for (const gate of gates) net[gate] = netNode({ kind: "event" });
  }
  return tidied({ net, outputs: question.outputs });
}

/** Whether the pool is made of exponential events that nothing else knows of, and fails sooner when they do. */
export function isPlainPool(net: Net, references: Int32Array, { gates, primaries, spares }: Pool): boolean {
  const isPlain = (index: number, users: number): boolean => {
    const node = net[index];
    const [active = 0, dormant = 0] = plainRates(node.aging) ?? [];
    const waits = awaitsActivation(node);
    const isFree = node.causes.length + restrictorsOf(node).length === 0 && references[index] === users + +waits;
    return node.kind === "event" && isFree && active > 0 && (!waits || dormant <= active);
  };
  return primaries.every((node) => isPlain(node, 1)) && spares.every((node) => isPlain(node, gates.length));
}

/**
 * Two nets whose primaries have only so many different rates, so that symmetry counts them. More even rates with the same
 * sum bring the first, second, ... failures sooner, jointly (Proschan and Sethuraman, 1976). So the pool of the `harsher`
 * net fails no later than the real one, and that of the `milder` no sooner.
 */
export function withRateClasses(net: Net, pools: readonly Pool[], classes: number, side: "milder" | "harsher"): Net {
  const changed = [...net];
  for (const { primaries } of pools) {
    const rateOf = (node: number): number => plainRates(net[node].aging)?.[0] as number;
    const sorted = primaries.toSorted((a, b) => rateOf(b) - rateOf(a));
    const rates = classRates(sorted.map(rateOf), classes, side);
    for (const [place, node] of sorted.entries())
      changed[node] = netNode({ ...net[node], aging: exponentialAging(rates[place]) });
  }
  return changed;
}

/** The sums of the falling rates are a concave curve. Even rates are a polygon below it, and uneven ones one above. */
function classRates(rates: readonly number[], classes: number, side: "milder" | "harsher"): number[] {
  const count = rates.length;
  if (new Set(rates).size <= classes) return [...rates];
  const sums = [0];
  for (const rate of rates) sums.push(sums[sums.length - 1] + rate);
  /** By how much the corners of a side must be raised to clear the curve. The two ends of the polygon stay put. */
  const gap = (from: number, to: number): number => {
    if (side === "milder" && from === 0) return to * rates[0] - sums[to];
    if (side === "milder" && to === count) return sums[count] - sums[from] - (count - from) * rates[count - 1];
    const slope = (sums[to] - sums[from]) / (to - from);
    return Math.max(0, ...sums.slice(from, to).map((sum, i) => sum - sums[from] - i * slope));
  };
  const cornersWithin = (most: number): number[] => {
    const corners = [0];
    for (let to = 2; to <= count; to++) if (gap(corners[corners.length - 1], to) > most) corners.push(to - 1);
    return [...corners, count];
  };
  let [narrow, wide] = [0, gap(0, count) / (side === "milder" ? 1.001 : 1)];
  for (let step = 0; step < 30; step++) {
    const middle = (narrow + wide) / 2;
    if (cornersWithin(middle).length > classes + 1) narrow = middle;
    else wide = middle;
  }
  const corners = cornersWithin(wide);
  let height = 0;
  return corners.slice(1).flatMap((to, place) => {
    const from = corners[place];
    const lift = side === "harsher" || to === count ? 0 : Math.max(gap(from, to), gap(to, corners[place + 2]));
    const rise = Math.max(0, Math.min(sums[count], sums[to] + lift) - height);
    height += rise;
    return new Array<number>(to - from).fill(rise / (to - from));
  });
}
