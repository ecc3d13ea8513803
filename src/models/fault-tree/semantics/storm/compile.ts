import { InputError } from "../../../../core/runtime/errors.ts";
import { findSpareModules } from "../../model/spare-modules.ts";
import { isMaintained } from "../../model/traits.ts";
import type { FaultTree, Gate, Link } from "../../model/tree.ts";
import type { Goal } from "../../query/goal.ts";
import { agingOf, initialProbability } from "../aging.ts";
import { type Cause, type NetNode, NONE, netNode, staticGate } from "./net.ts";

export interface CompiledTree {
  /** An event whose lifetime is no Markov chain never fails by itself here; a simulator can still fail it. */
  readonly net: NetNode[];
  /** The node of each element, and NONE for a link. */
  readonly nodeOf: Int32Array;
}

interface Links {
  causes: Cause[];
  after: number[];
  excludes: number[];
  inhibitors: number[];
}

export function compileTree(tree: FaultTree<number>): CompiledTree {
  if (!isMaintained(tree)) return compileStructure(tree);
  throw new InputError({
    code: "wrong-engine",
    message: "this view cannot show maintenance, or repair in a dynamic tree",
  });
}

/** Gates, dependencies and restrictions. The links of maintenance are left to ../maintenance/. */
export function compileStructure(tree: FaultTree<number>): CompiledTree {
  const order = visitingOrder(tree);
  const nodeOf = new Int32Array(tree.elements.length).fill(NONE);
  for (let node = 0; node < order.length; node++) nodeOf[order[node]] = node;
  const modules = moduleRoots(tree);
  const links = linksByNode(tree, nodeOf, order.length);
  const net = order.map((index, node) => {
    const element = tree.elements[index];
    const module = modules[index] === NONE ? NONE : nodeOf[modules[index]];
    const { causes, after, excludes, inhibitors } = links.get(node) ?? {};
    const gate = element.role === "gate" ? element : undefined;
    return netNode({
      kind: gate?.kind ?? "event",
      element: index,
      inputs: gate?.inputs.map((input) => nodeOf[input]),
      threshold: gate && thresholdOf(gate),
      exclusive: gate?.exclusive,
      aging: element.role === "event" ? agingOf(element) : undefined,
      module,
      causes,
      after,
      excludes,
      inhibitors,
    });
  });
  for (let hidden = links.get(net.length); hidden; hidden = links.get(net.length)) {
    net.push(netNode({ kind: "event", ...hidden }));
  }
  return { net, nodeOf };
}

function thresholdOf({ kind, inputs, threshold }: Gate): number | undefined {
  switch (kind) {
    case "and":
      return inputs.length;
    case "or":
      return 1;
    case "vote":
      return threshold;
    case "not":
    case "xor":
    case "pand":
    case "por":
    case "spare":
      return undefined;
  }
}

/** Adds hidden gates for a goal to the net, and gives the node that is failed while the goal holds. */
export function addGoal(compiled: CompiledTree, goal: Goal): number {
  const { net, nodeOf } = compiled;
  if (goal.kind === "failed") return nodeOf[goal.element];
  const inputs = (goal.kind === "not" ? [goal.operand] : goal.operands).map((operand) => addGoal(compiled, operand));
  return net.push(goal.kind === "not" ? netNode({ kind: "not", inputs }) : staticGate(goal.kind, inputs)) - 1;
}

/** Events and gates by their longest path to an event, and then in file order. A group's member counts as an event. */
function visitingOrder({ elements }: FaultTree<number>): number[] {
  const height = new Int32Array(elements.length);
  const waiting = new Int32Array(elements.length);
  const parents = elements.map((): number[] => []);
  const order: number[] = [];
  elements.forEach((element, index) => {
    if (element.role === "event") order.push(index);
    if (element.role !== "gate") return;
    waiting[index] = element.inputs.length;
    for (const input of element.inputs) parents[input].push(index);
  });
  for (const index of order) {
    for (const parent of parents[index]) {
      const rise = (elements[parent] as Gate).isMember ? 1 : 2 - (height[index] % 2);
      height[parent] = Math.max(height[parent], height[index] + rise);
      if (--waiting[parent] === 0) order.push(parent);
    }
  }
  return order.sort((a, b) => height[a] - height[b] || a - b);
}

function moduleRoots(tree: FaultTree<number>): Int32Array {
  const roots = new Int32Array(tree.elements.length).fill(NONE);
  const { topModule, moduleOf } = findSpareModules(tree);
  for (const [root, members] of moduleOf) for (const member of members) roots[member] = root;
  for (const member of topModule) roots[member] = NONE;
  return roots;
}

/** A `pdep` with several dependents tosses one coin, for a hidden event. Those are numbered from `firstHidden`. */
function linksByNode(tree: FaultTree<number>, nodeOf: Int32Array, firstHidden: number): Map<number, Links> {
  const links = new Map<number, Links>();
  let nextHidden = firstHidden;

  function on(node: number): Links {
    const found = links.get(node) ?? { causes: [], after: [], excludes: [], inhibitors: [] };
    links.set(node, found);
    return found;
  }

  function addLink({ kind, inputs, probability = 1 }: Link<number>, element: number): void {
    const nodes = inputs.map((input) => nodeOf[input]);
    const [first, ...others] = nodes;
    switch (kind) {
      case "seq":
        for (const [left, node] of others.entries()) on(node).after.push(nodes[left]);
        break;
      case "inhibit":
        for (const node of others) on(node).inhibitors.push(first);
        break;
      case "mutex":
        for (const node of nodes) for (const other of nodes) if (other !== node) on(node).excludes.push(other);
        break;
      case "fdep":
      case "pdep": {
        if (probability === 0) break;
        let cause = { trigger: first, probability, element };
        if (probability < 1 && others.length > 1) {
          on(nextHidden).causes.push(cause);
          cause = { trigger: nextHidden++, probability: 1, element };
        }
        for (const node of others) on(node).causes.push(cause);
        break;
      }
      case "insp":
      case "renew":
      case "crew":
      case "rdep":
      case "ccf":
        break;
      default:
        kind satisfies never;
    }
  }

  tree.elements.forEach((element, index) => {
    if (element.role === "link") addLink(element, index);
    if (element.role !== "event") return;
    const probability = initialProbability(element);
    if (probability > 0) on(nodeOf[index]).causes.push({ trigger: NONE, probability, element: index });
    if (element.transient && index !== tree.top) on(nodeOf[index]).after.push(nodeOf[tree.top]);
  });
  return links;
}
