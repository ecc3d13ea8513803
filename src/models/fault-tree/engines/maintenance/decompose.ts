import { UnionFind } from "../../../../core/collections/union-find.ts";
import { feelsDormancy } from "../../semantics/aging.ts";
import {
  type MaintainedNet,
  type MaintainedNode,
  plainNode,
  subnetOf,
  type Visit,
} from "../../semantics/maintenance/net.ts";
import { closure, isDynamicGate, NONE, staticGate, triggersOf } from "../../semantics/storm/net.ts";

/** With more, the gates above a part join it. */
const MAX_OUTPUTS = 10;

/** Nodes that need one chain. Given the fixed times of visits, parts are independent. */
export interface Part {
  readonly net: MaintainedNet;
  /** In the numbers of `net`. */
  readonly outputs: readonly number[];
}

export interface Decomposition {
  /** With gates added that gather the inputs from one part. */
  readonly nodes: readonly MaintainedNode[];
  readonly goal: number;
  /** In depth-first order. Those without outputs come last, and matter only for their costs. */
  readonly parts: readonly Part[];
  /** For each node that is an output, its place among all outputs. */
  readonly variableOf: ReadonlyMap<number, number>;
  /** The nodes of the static layer and the outputs, each after all that it depends on. */
  readonly order: readonly number[];
  /** Besides its own state, what takes a node of the layer down: inputs, or the triggers of an event. */
  operandsOf(node: number): readonly number[];
}

/** How much may be left to the static layer: all static gates, the ORs at the top, or nothing. */
export type Split = "layer" | "top or" | "none";

/** Whether what a visit does to one input depends on the others, or on chance. */
function tiesInputs({ renews, inputs, erlang }: Visit, nodes: readonly MaintainedNode[]): boolean {
  return !!erlang || (!renews && inputs.some((node) => nodes[node].noticedAfter > 1));
}

export function decompose(net: MaintainedNet, wanted: number, split: Split): Decomposition {
  const nodes = [...net.nodes];
  const top = closure([wanted], (node) => (split === "top or" && nodes[node].kind === "or" ? nodes[node].inputs : []));
  const causes = [...top].filter((node) => split !== "top or" || nodes[node].kind !== "or");
  const goal = causes.length === 1 ? causes[0] : nodes.push(plainNode(staticGate("or", causes))) - 1;
  const all = [...nodes.keys()];
  const visits = net.visits.map((visit) =>
    tiesInputs(visit, nodes)
      ? visit
      : { ...visit, inputs: visit.inputs.filter((node) => nodes[node].kind === "event") },
  );
  const tying = visits.filter((visit) => tiesInputs(visit, nodes));
  const below = (node: number): number[] => [...nodes[node].inputs, ...triggersOf(nodes[node])];
  const seeds = all.flatMap((index) => {
    const node = nodes[index];
    const isDynamic = isDynamicGate(node) || node.after.length + node.excludes.length > 0;
    const hasCoin = node.causes.some(({ trigger, probability }) => trigger !== NONE && probability < 1);
    return [...(isDynamic || hasCoin ? [index] : []), ...node.after, ...node.loads.map(({ trigger }) => trigger)];
  });
  seeds.push(...tying.flatMap(({ inputs }) => inputs.filter((node) => nodes[node].kind !== "event")));
  // The layer cannot hold a cycle of dependencies.
  const acyclic = new Set(postOrder(all, below, true));
  seeds.push(...all.filter((node) => !acyclic.has(node)));
  if (split !== "layer") seeds.push(...causes);

  for (;;) {
    const inner = closure(seeds, below);
    const ties = new UnionFind(nodes.length);
    const tie = (list: readonly number[], node = list[0]): void => {
      for (const other of list) ties.join(node, other);
    };
    for (const index of all) {
      const { kind, module, aging, after, excludes, loads } = nodes[index];
      if (inner.has(index)) tie(below(index), index);
      tie([...after, ...excludes, ...loads.map(({ trigger }) => trigger)], index);
      if (module !== NONE && (kind === "spare" || feelsDormancy(aging))) ties.join(index, module);
    }
    for (const { inputs } of [...tying, ...net.crews]) tie(inputs);

    const layered = [...nodes];
    const partOf = new Map(
      all.filter((node) => inner.has(node) || nodes[node].kind === "event").map((node) => [node, ties.find(node)]),
    );
    const operandsOf = (node: number): readonly number[] => {
      if (layered[node].kind !== "event") return partOf.has(node) ? [] : layered[node].inputs;
      return inner.has(node) ? [] : triggersOf(layered[node]);
    };
    for (const gate of postOrder([goal], operandsOf)) if (!partOf.has(gate)) gather(gate, layered, partOf, operandsOf);

    const order = postOrder([goal], operandsOf);
    const outputsOf = groupBy(
      order.filter((node) => partOf.has(node)),
      (node) => partOf.get(node),
    );
    const crowded = new Set([...outputsOf.values()].filter(({ length }) => length > MAX_OUTPUTS).flat());
    if (crowded.size > 0) {
      seeds.push(...order.filter((node) => operandsOf(node).some((operand) => crowded.has(operand))));
      continue;
    }
    const membersOf = groupBy(
      [...partOf.keys()].sort((a, b) => a - b),
      (node) => partOf.get(node),
    );
    const visitsOf = new Map<number | undefined, Visit[]>();
    for (const visit of visits) {
      for (const [part, inputs] of groupBy(visit.inputs, (node) => partOf.get(node))) {
        visitsOf.set(part, [...(visitsOf.get(part) ?? []), { ...visit, inputs }]);
      }
    }
    const crewsOf = groupBy(net.crews, ({ inputs }) => partOf.get(inputs[0]));
    // The dependencies of an event in the layer are the layer's business.
    const own = layered.map((node, index) =>
      inner.has(index) || node.causes.length === 0
        ? node
        : { ...node, causes: node.causes.filter(({ trigger }) => trigger === NONE) },
    );
    const parts = [...new Set([...outputsOf.keys(), ...membersOf.keys()])].map((part): Part => {
      const members = membersOf.get(part) ?? [];
      return {
        net: subnetOf({ nodes: own, visits: visitsOf.get(part) ?? [], crews: crewsOf.get(part) ?? [] }, members),
        outputs: (outputsOf.get(part) ?? []).map((output) => members.indexOf(output)),
      };
    });
    const variableOf = new Map([...outputsOf.values()].flat().map((node, place) => [node, place]));
    return { nodes: layered, goal, parts, variableOf, order, operandsOf };
  }
}

/** A gate over one part joins it. An AND or an OR over several hands each part a gate for its share of the inputs. */
function gather(
  gate: number,
  nodes: MaintainedNode[],
  partOf: Map<number, number>,
  operandsOf: (node: number) => readonly number[],
): void {
  const { kind, inputs } = nodes[gate];
  const groups = groupBy(inputs, (input) => (operandsOf(input).length === 0 ? partOf.get(input) : undefined));
  const [[only]] = groups;
  if (groups.size === 1 && only !== undefined) {
    partOf.set(gate, only);
    return;
  }
  if (kind !== "and" && kind !== "or") return;
  const gathered = [...groups].flatMap(([part, members]) => {
    if (part === undefined || members.length === 1) return members;
    partOf.set(nodes.length, part);
    return [nodes.push(plainNode(staticGate(kind, members))) - 1];
  });
  nodes[gate] = plainNode(staticGate(kind, gathered));
}

/** Each node after those that it leads to. With `dropsCycles`, those that lead to a cycle are left out. */
function postOrder(roots: readonly number[], next: (node: number) => readonly number[], dropsCycles = false): number[] {
  const [met, done] = [new Set<number>(), new Set<number>()];
  const stack = roots.toReversed();
  while (stack.length > 0) {
    const node = stack.pop() as number;
    if (node < 0) {
      if (!dropsCycles || next(~node).every((other) => done.has(other))) done.add(~node);
    } else if (met.size < met.add(node).size) {
      stack.push(~node);
      for (const other of next(node).toReversed()) stack.push(other);
    }
  }
  return [...done];
}

export function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Equal for parts that differ in nothing but their names. */
export function signatureOf(part: Part | MaintainedNode): string {
  return JSON.stringify(part, (key, value: unknown) =>
    key === "element" ? undefined : typeof value === "bigint" ? String(value) : value,
  );
}
