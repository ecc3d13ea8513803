import {
  awaitsActivation,
  closure,
  isGuarded,
  isThresholdGate,
  type Net,
  netNode,
  parentsOf,
  renamed,
  restrictorsOf,
  triggersOf,
  usersOf,
} from "../../../semantics/storm/net.ts";
import { contestedGates, describeNode, mix } from "./automorphisms.ts";

/** A net, and the nodes that are asked about. */
export interface Subnet {
  readonly net: Net;
  readonly outputs: readonly number[];
}

/** The nodes of `order`, which must hold all that they depend on. */
export function subnet({ net, outputs }: Subnet, order: readonly number[]): Subnet {
  const numberOf = new Map<number, number>();
  for (let index = 0; index < order.length; index++) numberOf.set(order[index], index);
  return {
    net: order.map((node) => renamed(net[node], numberOf)),
    outputs: outputs.map((node) => numberOf.get(node) as number),
  };
}

/** Gives the function that drops all nodes that cannot bear on some outputs. */
export function coneFinder(net: Net): (outputs: readonly number[]) => Subnet {
  const nodesOf = coneNodes(net);
  return (outputs) => subnet({ net, outputs }, nodesOf(outputs));
}

/** Gives the function that lists, in order, the nodes that can bear on some outputs. */
export function coneNodes(net: Net): (outputs: readonly number[]) => number[] {
  const users = usersOf(net);
  const parents = net.some((node) => node.kind !== "event" && isGuarded(node)) ? parentsOf(net) : undefined;
  return (outputs) => {
    const climbed = new Set<number>();
    const guardsAbove = (event: number): number[] => {
      const fresh = closure([event], (node) => (climbed.has(node) ? [] : (parents?.[node] ?? [])));
      for (const node of fresh) climbed.add(node);
      return [...fresh].filter((node) => isGuarded(net[node]));
    };
    const asked = new Set<number>();
    const freshUsers = (input: number): number[] => (asked.size < asked.add(input).size ? users[input] : []);
    const cone = closure(outputs, (index) => {
      const node = net[index];
      return node.inputs.concat(
        triggersOf(node),
        restrictorsOf(node),
        node.kind === "spare" ? node.inputs.flatMap(freshUsers) : [],
        awaitsActivation(node) ? [node.module, ...freshUsers(node.module)] : [],
        parents && node.kind === "event" ? guardsAbove(index) : [],
      );
    });
    return [...cone].sort((a, b) => a - b);
  };
}

/** Each node after those that `next` gives for it, unless they lie on a cycle with it. */
export function postOrder(starts: readonly number[], next: (node: number) => readonly number[]): number[] {
  const order: number[] = [];
  const seen = new Set<number>();
  // `~node` is negative for every node, and marks the return from it.
  const stack = starts.toReversed();
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (node < 0) order.push(~node);
    else if (!seen.has(node)) {
      seen.add(node);
      stack.push(~node);
      for (const other of next(node).toReversed()) stack.push(other);
    }
  }
  return order;
}

/** Renumbers a net by its shape, so that equal parts of a tree mostly come out the same, whatever their file order. */
export function standardized(part: Subnet): Subnet {
  if (contestedGates(part.net).length > 0) return part;
  const shapes: number[] = [];
  const net = part.net.map((node) => {
    const inputs = isThresholdGate(node) ? node.inputs.toSorted((a, b) => shapes[a] - shapes[b]) : node.inputs;
    const description = describeNode(node);
    let shape = 0;
    for (let i = 0; i < description.length; i++) shape = mix(shape, description.charCodeAt(i));
    shapes.push(inputs.reduce((hash, input) => mix(hash, shapes[input]), shape));
    return inputs === node.inputs ? node : netNode({ ...node, inputs });
  });
  const order = postOrder([...part.outputs, ...net.keys()], (node) => net[node].inputs);
  return subnet({ net, outputs: part.outputs }, order);
}

/** Nets with the same key behave alike. */
export function keyOf({ net, outputs }: Subnet): string {
  const lines = net.map((node) => {
    const { inputs, module, after, excludes, inhibitors } = node;
    return [describeNode(node), inputs, module, triggersOf(node), after, excludes, inhibitors].join("|");
  });
  return `${outputs}\n${lines.join("\n")}`;
}
