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
