import { type Bdd, BddManager, FALSE, not, TRUE } from "../../../../../core/bdd/manager.ts";
import type { Context } from "../../../../../core/runtime/context.ts";
import { neverAges } from "../../../semantics/aging.ts";
import { type NetNode, NONE } from "../../../semantics/storm/net.ts";
import { type Decomposition, sourcesOf } from "../net/decompose.ts";
import type { Block } from "./layer.ts";

/** The roots, as Boolean functions of the blocks. The variables of a block lie side by side in the order. */
export interface Functions {
  readonly manager: BddManager;
  readonly roots: readonly Bdd[];
  readonly blocks: readonly Block[];
  /** For each variable, its block, and which of that block's outputs it is. */
  readonly variables: readonly { readonly block: number; readonly output: number }[];
}

export function buildFunctions(
  decomposition: Decomposition,
  roots: readonly number[],
  context: Context,
  steps?: number,
): Functions {
  const { net, layer, partOf } = decomposition;
  const { blocks, variables, firstVariable } = orderVariables(decomposition, roots);
  const manager = new BddManager(variables.length, context);
  manager.setBudget({ steps });
  const functions = new Map<number, Bdd>();
  for (const output of partOf.keys()) functions.set(output, manager.variable(firstVariable.get(output) as number));
  let isCyclic = false;

  function functionOf(node: number): Bdd {
    isCyclic ||= !functions.has(node);
    return functions.get(node) ?? FALSE;
  }

  function eventFunction(event: NetNode, first: number): Bdd {
    let variable = first;
    const ways = neverAges(event.aging) ? [] : [manager.variable(variable++)];
    for (const { trigger, probability } of event.causes) {
      const coin = probability < 1 ? manager.variable(variable++) : TRUE;
      ways.push(trigger === NONE ? coin : manager.and(coin, functionOf(trigger)));
    }
    return atLeast(manager, 1, ways);
  }

  // Dependencies in a cycle settle at the least fixed point.
  for (let changed = true; changed; changed &&= isCyclic) {
    changed = false;
    for (const index of layer) {
      const node = net[index];
      const updated =
        node.kind === "event"
          ? eventFunction(node, firstVariable.get(index) as number)
          : gateFunction(manager, node, node.inputs.map(functionOf));
      changed ||= updated !== functions.get(index);
      functions.set(index, updated);
      manager.collectIfCrowded(() => functions.values());
    }
  }
  return { manager, roots: roots.map(functionOf), blocks, variables };
}

function gateFunction(manager: BddManager, { kind, threshold }: NetNode, inputs: Bdd[]): Bdd {
  switch (kind) {
    case "not":
      return not(inputs[0]);
    case "xor":
      return inputs.reduce((f, g) => manager.xor(f, g));
    case "and":
    case "or":
    case "vote":
      return atLeast(manager, threshold, inputs);
    default:
      throw new Error(`the static layer has no ${kind} gate`);
  }
}

/** It works from the lowest input up, so that each step walks only through the new input. */
function atLeast(manager: BddManager, threshold: number, inputs: readonly Bdd[]): Bdd {
  const counts: Bdd[] = [TRUE];
  inputs
    .toSorted((f, g) => manager.levelOf(g) - manager.levelOf(f))
    .forEach((input, seen) => {
      const fewest = Math.max(1, threshold - (inputs.length - 1 - seen));
      for (let count = Math.min(threshold, seen + 1); count >= fewest; count--) {
        counts[count] = manager.ite(input, counts[count - 1], counts[count] ?? FALSE);
      }
    });
  return counts[threshold] ?? FALSE;
}

/** Depth first, a gate's own events first. After a part come the other readers of its outputs. */
function orderVariables(
  { net, layer, partOf }: Decomposition,
  roots: readonly number[],
): Pick<Functions, "blocks" | "variables"> & { firstVariable: Map<number, number> } {
  const blocks: Block[] = [];
  const variables: { block: number; output: number }[] = [];
  const firstVariable = new Map<number, number>();
  const readers = new Map([...partOf.keys()].map((output): [number, number[]] => [output, []]));
  for (const node of layer) for (const source of sourcesOf(net[node])) readers.get(source)?.push(node);
  const add = (block: Block): number => variables.push({ block: blocks.push(block) - 1, output: 0 });
  const isLeaf = (node: number): number => +(partOf.has(node) || net[node].kind === "event");
  const stack = roots.toSorted((a, b) => a - b);
  for (let index = stack.pop(); index !== undefined; index = stack.pop()) {
    if (firstVariable.has(index)) continue;
    const part = partOf.get(index);
    if (part) {
      const block = blocks.push({ kind: "part", part }) - 1;
      for (const [output, node] of part.outputs.entries()) {
        firstVariable.set(node, variables.push({ block, output }) - 1);
        if (node !== index) for (const reader of readers.get(node) ?? []) stack.push(reader);
      }
      continue;
    }
    const node = net[index];
    firstVariable.set(index, variables.length);
    if (node.kind === "event" && !neverAges(node.aging)) add({ kind: "event", event: node });
    for (const { probability } of node.causes) if (probability < 1) add({ kind: "coin", probability });
    for (const source of sourcesOf(node)
      .toReversed()
      .sort((a, b) => isLeaf(a) - isLeaf(b)))
      stack.push(source);
  }
  return { blocks, variables, firstVariable };
}
