import { groupBy } from "../../../../../core/collections/group-by.ts";
import {
  awaitsActivation,
  isGuarded,
  type Net,
  type NetNode,
  NONE,
  netNode,
  parentsOf,
  restrictorsOf,
  triggersOf,
  usersOf,
} from "../../../semantics/storm/net.ts";
import { coneNodes, postOrder, type Subnet, subnet } from "./subnet.ts";

/** The same net, in which nothing waits for an activation that comes at the start. */
export function awakened(net: Net, roots: readonly number[] = []): Net {
  const awake = new Set([NONE, ...roots]);
  const gatesIn = groupBy(
    net.filter(({ kind }) => kind === "spare"),
    ({ module }) => module,
  );
  for (const root of awake) for (const { inputs } of gatesIn.get(root) ?? []) awake.add(inputs[0]);
  return net.map((node) =>
    node.module !== NONE && awake.has(node.module) ? netNode({ ...node, module: NONE }) : node,
  );
}

/** What can bear on the outputs, with each gate after its inputs again. */
export function tidied({ net, outputs }: Subnet): Subnet {
  const order = postOrder(coneNodes(net)(outputs), (node) => net[node].inputs);
  return subnet({ net, outputs }, order);
}

/** A leaf in the place of a node. */
export function leafFor({ element }: NetNode, aging: NetNode["aging"]): NetNode {
  return netNode({ kind: "event", element, aging });
}

/** Finds the independent subtrees of a net: nothing outside bears on them, and only their root bears on the rest. */
export class Modules {
  /** How often each node is referred to. */
  readonly references: Int32Array;
  private readonly net: Net;
  private readonly coneOf: (outputs: readonly number[]) => number[];
  private readonly users: readonly (readonly number[])[];
  private readonly isBelowGuard: Uint8Array;

  constructor({ net, outputs }: Subnet) {
    this.net = net;
    this.coneOf = coneNodes(net);
    this.users = usersOf(net);
    this.references = new Int32Array(net.length);
    for (const node of [...outputs, ...net.flatMap(referencesOf)]) this.references[node]++;
    this.isBelowGuard = new Uint8Array(net.length);
    const parents = net.some(isGuarded) ? parentsOf(net) : [];
    for (const node of postOrder([...parents.keys()], (below) => parents[below])) {
      this.isBelowGuard[node] = +parents[node].some((gate) => isGuarded(net[gate]) || this.isBelowGuard[gate]);
    }
  }

  /** The nodes of the module with this root, in order, or undefined if it is none. */
  at(root: number): number[] | undefined {
    // Rivals claim a shared spare, and a restriction above can forbid its failure.
    if (this.users[root].length > 1 || this.isBelowGuard[root]) return undefined;
    const cone = this.coneOf([root]);
    let fromOutside = 0;
    for (const node of cone) {
      if (node !== root) fromOutside += this.references[node];
      for (const other of referencesOf(this.net[node])) if (other !== root) fromOutside--;
    }
    return fromOutside === 0 && !cone.includes(this.users[root][0]) ? cone : undefined;
  }
}

function referencesOf(node: NetNode): number[] {
  return node.inputs.concat(triggersOf(node), restrictorsOf(node), awaitsActivation(node) ? [node.module] : []);
}
