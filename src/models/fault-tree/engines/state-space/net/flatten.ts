import { exponentialAging, plainRates } from "../../../semantics/aging.ts";
import {
  isThresholdGate,
  type Net,
  type NetNode,
  NONE,
  netNode,
  restrictorsOf,
  triggersOf,
} from "../../../semantics/storm/net.ts";
import { type Subnet, subnet } from "./subnet.ts";

/**
 * Flattens static gates, and merges the exponential events under an OR. It touches only nodes that their one parent
 * alone knows of, and keeps the order of the rest, so every step has the same effect as before.
 */
export function flattened({ net, outputs }: Subnet): Subnet {
  const isPrivate = privateNodes(net, outputs);
  const nodes = [...net];
  const isGone = new Uint8Array(net.length);
  for (let index = net.length - 1; index >= 0; index--) {
    const gate = net[index];
    if (isGone[index] || !isThresholdGate(gate)) continue;
    const kind = kindOf(gate);
    const flat: number[] = [];
    const stack = gate.inputs.toReversed();
    for (let input = stack.pop(); input !== undefined; input = stack.pop()) {
      const below = net[input];
      const dissolves =
        isThresholdGate(below) && (below.inputs.length === 1 || (kindOf(below) === kind && kind !== "vote"));
      if (isPrivate[input] && dissolves) {
        isGone[input] = 1;
        for (const deeper of below.inputs.toReversed()) stack.push(deeper);
      } else flat.push(input);
    }
    if (kind === "or")
      mergeEvents(
        flat.filter((input) => isPrivate[input]),
        nodes,
        isGone,
      );
    const inputs = kind === "vote" ? flat : [...new Set(flat)].filter((input) => !isGone[input]);
    nodes[index] = netNode({ ...gate, kind, inputs, threshold: kind === "and" ? inputs.length : gate.threshold });
  }
  return subnet(
    { net: nodes, outputs },
    [...net.keys()].filter((node) => !isGone[node]),
  );
}

function kindOf({ threshold, inputs }: NetNode): "and" | "or" | "vote" {
  return threshold === 1 ? "or" : threshold === inputs.length ? "and" : "vote";
}

/** The nodes with one reference to them, on which no restriction or inhibitor acts. */
function privateNodes(net: Net, outputs: readonly number[]): boolean[] {
  const references = new Int32Array(net.length);
  for (const output of outputs) references[output] += 2;
  net.forEach((node, index) => {
    const restrictors = restrictorsOf(node);
    if (restrictors.length > 0) references[index] += 2;
    for (const input of node.inputs) references[input]++;
    for (const other of restrictors) references[other] += 2;
    for (const trigger of triggersOf(node)) references[trigger] += 2;
  });
  return Array.from(references, (count) => count === 1);
}

/** The first of them to fail fails their OR, and the rest then matter to nothing. */
function mergeEvents(inputs: readonly number[], nodes: NetNode[], isGone: Uint8Array): void {
  const byModule = new Map<number, number[]>();
  for (const input of inputs) {
    const { kind, aging, module } = nodes[input];
    if (kind !== "event" || !plainRates(aging)) continue;
    if (!byModule.get(module)?.push(input)) byModule.set(module, [input]);
  }
  for (const [module, events] of byModule) {
    if (events.length === 1) continue;
    // Summing in sorted order gives equal parts equal rates, to the last bit.
    const sum = (side: number): number =>
      Float64Array.from(events, (event) => plainRates(nodes[event].aging)?.[side] ?? 0)
        .sort()
        .reduce((total, rate) => total + rate);
    const aging = exponentialAging(sum(0), sum(module === NONE ? 0 : 1));
    const causes = events.flatMap((event) => nodes[event].causes);
    nodes[events[0]] = netNode({ ...nodes[events[0]], aging, causes });
    for (const event of events.slice(1)) isGone[event] = 1;
  }
}
