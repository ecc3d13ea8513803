import { type Aging, END, NEVER, type Phases } from "../semantics/aging.ts";
import { FAILED, read, SAFE, type State, statusOf, UP } from "../semantics/state.ts";
import type { Machine } from "../semantics/storm/machine.ts";
import { isThresholdGate, type Net, NONE, netNode } from "../semantics/storm/net.ts";

/**
 * A net whose initial state behaves as `state` does, so that all reductions apply to the future of a run. What has failed
 * is cut out, and so is of no use as an output. Undefined where a failure may mend, or an inhibited gate may claim.
 */
export function rebased(machine: Machine, state: State): Net | undefined {
  const { net, layout, reversible } = machine;
  if (net.some(({ kind }, node) => reversible[node] || (kind === "spare" && statusOf(state, node) === SAFE)))
    return undefined;
  const isLeft = (node: number): boolean => statusOf(state, node) !== FAILED;
  return net.map((node, index) => {
    if (statusOf(state, index) !== UP) return netNode({ kind: "event", element: node.element, aging: NEVER });
    const detail = machine.detailOf(state, index);
    const isActive = machine.isActive(state, index);
    const inputs = node.inputs.slice(node.kind === "spare" ? detail : 0).filter(isLeft);
    const causes = layout.dependenciesOn[index]
      .filter(({ spent }) => read(state, spent) === 0)
      .map(({ trigger, probability, element }) => {
        return { trigger: trigger !== NONE && isLeft(trigger) ? trigger : NONE, probability, element };
      });
    return netNode({
      ...node,
      inputs,
      threshold: isThresholdGate(node) ? node.threshold - (node.inputs.length - inputs.length) : 0,
      aging: node.kind === "event" ? agingFrom(node.aging, detail, isActive) : NEVER,
      module: isActive ? NONE : node.module,
      causes,
      // A failed fellow of a `mutex` now reads as one that never fails, so to wait for it is to wait for ever.
      after: [...node.after.filter(isLeft), ...node.excludes.filter((other) => !isLeft(other))],
      excludes: node.excludes.filter(isLeft),
    });
  });
}

function agingFrom(aging: Aging, phase: number, isActive: boolean): Aging {
  const from = (phases: Phases): Phases =>
    phases.slice(phase).map((steps) => steps.map(({ to, rate }) => ({ to: to === END ? END : to - phase, rate })));
  if (isActive) return { active: from(aging.active), dormant: from(aging.active), repair: 0 };
  const { active, dormant, phaseMap } = aging;
  return {
    active: phaseMap ? active : from(active),
    dormant: from(dormant),
    phaseMap: phaseMap?.slice(phase),
    repair: 0,
  };
}
