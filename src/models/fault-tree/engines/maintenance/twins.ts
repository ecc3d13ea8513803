import type { MaintainedState, MaintenanceMachine } from "../../semantics/maintenance/machine.ts";
import { isThresholdGate, parentsOf, triggersOf } from "../../semantics/storm/net.ts";
import { groupBy, signatureOf } from "./decompose.ts";

/**
 * Symmetry: equal events that have the same static gates, visits and crew can swap their states. The result puts each
 * such class in one order. A crew tells its inputs apart by their places, so there twins must stand side by side and be
 * alike whenever they wait, unless nothing but their arrival decides.
 */
export function twinSorter(machine: MaintenanceMachine, outputs: readonly number[]): (state: MaintainedState) => void {
  const { nodes, visits, crews } = machine.net;
  const parents = parentsOf(nodes);
  const linked = nodes.flatMap((node) => [
    ...triggersOf(node),
    ...node.after,
    ...node.excludes,
    ...node.loads.map(({ trigger }) => trigger),
  ]);
  const singled = new Set([...outputs, ...linked]);
  const candidates = [...nodes.keys()].filter((index) => {
    const { kind, causes, after } = nodes[index];
    return (
      kind === "event" &&
      causes.length + after.length === 0 &&
      !singled.has(index) &&
      parents[index].every((gate) => isThresholdGate(nodes[gate]))
    );
  });
  const classes = [
    ...groupBy(candidates, (node) =>
      [signatureOf(nodes[node]), parents[node], [...visits, ...crews].map(({ inputs }) => +inputs.includes(node))].join(
        "|",
      ),
    ).values(),
  ].filter((twins) => {
    const crew = twins.length > 1 ? crews.find(({ inputs }) => inputs.includes(twins[0])) : undefined;
    if (!crew) return twins.length > 1;
    const own = visits.filter(({ inputs }) => inputs.includes(twins[0]));
    if (crew.byArrival && own.length === 0) return true;
    const places = twins.map((node) => crew.inputs.indexOf(node));
    const isAlike =
      (own.length === 0 || nodes[twins[0]].aging.active.length === 1) && !own.some(({ renews }) => renews);
    return isAlike && Math.max(...places) - Math.min(...places) < twins.length;
  });
  const { detailAt, orderAt, ranges } = machine;
  const codes = classes.map(({ length }) => new Int32Array(length));
  return (state) => {
    for (let i = 0; i < classes.length; i++) {
      const [twins, code] = [classes[i], codes[i]];
      const base = ranges[detailAt + twins[0]] + 1;
      for (let j = 0; j < twins.length; j++) code[j] = state[orderAt + twins[j]] * base + state[detailAt + twins[j]];
      if (code.every((one, j) => j === 0 || code[j - 1] <= one)) continue;
      code.sort();
      for (let j = 0; j < twins.length; j++) {
        state[orderAt + twins[j]] = Math.floor(code[j] / base);
        state[detailAt + twins[j]] = code[j] % base;
        state[twins[j]] = +(code[j] % base === base - 1);
      }
    }
  };
}
