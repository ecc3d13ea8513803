import { isThresholdGate, type Net, NONE, netNode, renamed, restrictorsOf } from "../../../semantics/storm/net.ts";
import { decompose } from "./decompose.ts";
import { tidied } from "./modules.ts";
import { coneNodes, type Subnet } from "./subnet.ts";

/**
 * Where a trigger is sure to fail every output of a part, the part does without it, and each output becomes an OR with
 * the trigger. Only the static layer reads those, so it cannot matter in which step of that instant they fail.
 * Undefined if there is no such part.
 */
export function withoutBlackout({ net: original, outputs: roots }: Subnet, trigger: number): Subnet | undefined {
  const isOwn = (cause: { trigger: number; probability: number }): boolean =>
    cause.trigger === trigger && cause.probability === 1;
  const isDependent = original.map(({ causes }) => causes.some(isOwn));
  const freed = original.map((node, index) =>
    isDependent[index] ? netNode({ ...node, causes: node.causes.filter((cause) => !isOwn(cause)) }) : node,
  );
  const { net, parts } = decompose({ net: freed, outputs: [...roots, trigger] }, { forced: [] });
  const upstream = new Set(coneNodes(original)([trigger]));
  const doomed = parts.filter(({ members, outputs }) => {
    if (members.some((node) => upstream.has(node) || restrictorsOf(net[node]).length > 0)) return false;
    const fails = sureToFail(net, members, isDependent);
    return outputs.every((output) => fails.has(output));
  });
  if (doomed.length === 0) return undefined;
  const inside = new Set(doomed.flatMap(({ members }) => members));
  const outputs = doomed.flatMap((part) => part.outputs);
  const numberOf = new Map([...net.keys()].map((node) => [node, node]));
  for (const [place, output] of outputs.entries()) numberOf.set(output, net.length + place);
  const rewritten = net.map((node, index) =>
    inside.has(index) ? node : renamed(isDependent[index] ? original[index] : node, numberOf),
  );
  // In the static layer a dependency is an OR. Unlike a gate, it asks for no place in the order of the nodes.
  const ors = outputs.map((output) =>
    netNode({
      kind: "event",
      causes: [output, trigger].map((one) => ({ trigger: one, probability: 1, element: NONE })),
    }),
  );
  return tidied({ net: [...rewritten, ...ors], outputs: roots.map((root) => numberOf.get(root) as number) });
}

/** The members that have failed once all the dependents have, whatever came before. */
function sureToFail(net: Net, members: readonly number[], isDependent: readonly boolean[]): Set<number> {
  const failed = new Set<number>();
  for (const index of members) {
    const node = net[index];
    const needed = isThresholdGate(node) ? node.threshold : node.kind === "spare" ? node.inputs.length : undefined;
    const count = node.inputs.filter((input) => failed.has(input)).length;
    if (needed === undefined ? isDependent[index] : count >= needed) failed.add(index);
  }
  return failed;
}
