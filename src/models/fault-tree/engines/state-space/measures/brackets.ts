import { isThresholdGate, type NetNode, netNode, parentsOf } from "../../../semantics/storm/net.ts";
import { decompose } from "../net/decompose.ts";
import { awakened, Modules } from "../net/modules.ts";
import { findPools, isPlainPool, type Pool, withRateClasses } from "../net/pools.ts";
import type { Subnet } from "../net/subnet.ts";

/** A pool whose chain takes less work than this is just explored. About two seconds. */
const AFFORDABLE = 1e8;

/** Two questions that take about this much work each, and between whose answers the real one lies. */
export type Bracket = (budget: number) => { milder: Subnet; harsher: Subnet };

/** For a monotone question with pools of many different primaries, directly below its static layer. */
export function poolBracket(question: Subnet, affordable = AFFORDABLE): Bracket | undefined {
  const found = findPools(question);
  if (found.length === 0) return undefined;
  const net = awakened(question.net);
  const { references } = new Modules({ ...question, net });
  // Below a dynamic gate, a sooner failure may do good.
  const hollow = net.map((node, index) =>
    found.some(({ counter }) => counter === index) ? { ...node, inputs: [] } : node,
  );
  const { layer } = decompose({ ...question, net: hollow }, { forced: [] });
  const workOf = ({ counter, primaries, spares }: Pool, classes: number): number => {
    const failures = spares.length + Math.min(net[counter].threshold, primaries.length) - 1;
    let states = 2;
    for (let k = 1; k <= failures; k++)
      states *= classes < primaries.length ? (classes + k) / k : Math.max(1, (classes + 1 - k) / k);
    return states * primaries.length * (primaries.length + 4 * spares.length + 20);
  };
  const pools = found.filter(
    (pool) =>
      layer.includes(pool.counter) &&
      isPlainPool(net, references, pool) &&
      workOf(pool, pool.primaries.length) > affordable,
  );
  if (pools.length === 0) return undefined;
  return (budget) => {
    let classes = 2;
    while (pools.every((pool) => classes < pool.primaries.length && workOf(pool, classes + 1) * pools.length <= budget))
      classes++;
    const netOf = (side: "milder" | "harsher"): Subnet => ({
      ...question,
      net: withRateClasses(net, pools, classes, side),
    });
    return { milder: netOf("milder"), harsher: netOf("harsher") };
  };
}

/**
 * A transient event may fail only along with the goal, which ties all of the tree into one part. Where every failure can
 * only bring others forward, the tree lies between one in which such events fail for good, and one in which they never do.
 */
export function transientBracket({ net, outputs }: Subnet): Bracket | undefined {
  const [goal] = outputs;
  const isMonotone = (node: NetNode): boolean =>
    node.excludes.length + node.inhibitors.length === 0 &&
    (node.kind === "event" || (isThresholdGate(node) && node.after.length === 0));
  const isTransient = (node: NetNode): boolean => node.after.includes(goal);
  if (!net.some(isTransient) || !net.every(isMonotone)) return undefined;
  const parents = parentsOf(net);

  /** Whether it fails the goal whenever its other restrictions let it fail. Then the one on the goal says nothing. */
  function isFatal(event: number): boolean {
    const failed = new Set([event, ...net[event].after.filter((other) => other !== goal)]);
    for (const node of failed) {
      for (const gate of parents[node]) {
        if (net[gate].inputs.filter((input) => failed.has(input)).length >= net[gate].threshold) failed.add(gate);
      }
    }
    return failed.has(goal);
  }

  const lasting = net.map((node) =>
    isTransient(node) ? netNode({ ...node, after: node.after.filter((other) => other !== goal) }) : node,
  );
  const absent = lasting.map((node, index) =>
    isTransient(net[index]) && !isFatal(index) ? netNode({ kind: "event", element: node.element }) : node,
  );
  return () => ({ milder: { net: absent, outputs }, harsher: { net: lasting, outputs } });
}
