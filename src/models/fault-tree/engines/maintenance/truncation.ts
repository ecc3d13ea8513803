// What bounds the effect of the steps that exploration cut short. Run the true system and the truncated one side by side,
// on the same clocks: they differ only from such a step until both are new again.
import { canFailByWork, type MaintainedNet, type MaintainedNode } from "../../semantics/maintenance/net.ts";
import { NONE } from "../../semantics/storm/net.ts";
import { meanInterval } from "./figures.ts";

/** The fastest that an event can leave a phase. */
function fastestAging({ aging, loads, wear }: MaintainedNode): number {
  if (wear) return Number.POSITIVE_INFINITY;
  const rates = [...aging.active, ...aging.dormant].map((steps) => steps.reduce((sum, { rate }) => sum + rate, 0));
  return loads.reduce((rate, { factor }) => rate * Math.max(1, factor), Math.max(...rates));
}

/** No less than the mean number of steps in a unit of time. */
export function stepRate({ nodes, visits }: MaintainedNet): number {
  const own = nodes.reduce((sum, node) => sum + fastestAging(node) + node.aging.repair, 0);
  return visits.reduce((sum, { erlang }, i) => sum + (erlang?.rate ?? 1 / meanInterval(visits[i])), own);
}

/**
 * No less than the mean time until two copies of a part are new together, or infinite if none is known. While any event is
 * worn, one becomes new within a mean time D, in which at most 2ΛD others wear (Wald). So the n events take nD/(1 − 2ΛD).
 */
export function recoveryTime(net: MaintainedNet): number {
  const { nodes, visits } = net;
  const isLasting = nodes.some(({ causes }) => causes.some(({ trigger }) => trigger === NONE));
  if (isLasting || canFailByWork(net)) return Number.POSITIVE_INFINITY;
  let [count, wearing, longestWait, longestWork] = [0, 0, 0, 0];
  for (const [index, node] of nodes.entries()) {
    const { aging, isAnnounced, noticedAfter } = node;
    const own = visits.filter(({ inputs }) => inputs.includes(index));
    if (aging.repair > 0 && own.some(({ renews }) => renews)) return Number.POSITIVE_INFINITY;
    if (fastestAging(node) === 0) continue;
    const waits = own.filter(({ renews }) => renews || noticedAfter === 1).map(meanInterval);
    longestWait = Math.max(longestWait, isAnnounced && aging.active.length === 1 ? 0 : Math.min(...waits));
    longestWork = Math.max(longestWork, aging.repair > 0 ? 1 / aging.repair : 0);
    wearing += fastestAging(node);
    count++;
  }
  const delay = longestWait + longestWork;
  return 2 * wearing * delay < 1 ? (count * delay) / (1 - 2 * wearing * delay) : Number.POSITIVE_INFINITY;
}
