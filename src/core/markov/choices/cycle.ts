import type { Context } from "../../runtime/context.ts";
import { ComponentSolver } from "../long-run/component-solver.ts";
import type { Automaton } from "../model/automaton.ts";
import { restrictChain } from "../model/chain.ts";

export interface Payoff {
  /** What a run earns by ending in a state. A run that is trapped in a cycle earns the average over time. */
  final(state: number): number;
  /** What it earns for each unit of time in a state that it will leave for good. */
  rate?(state: number): number;
}

/** Fills in the values of a strongly connected set of timed states. Its own are still 0, and its successors' known. */
export function solveCycle(
  { size, rowStart, targets, weights }: Automaton,
  members: Int32Array,
  payoff: Payoff,
  values: Float64Array,
  context: Context,
): void {
  const memberOf = new Map(Array.from(members, (state, member) => [state, member]));
  const graph = { size, rowStart, targets, weights };
  const chain = restrictChain(graph, members, (state) => memberOf.get(state) ?? -1, context);
  const solver = new ComponentSolver(chain, context);
  if (chain.leaks.every((leak) => leak === 0)) {
    const finals = Float64Array.from(members, (state) => payoff.final(state));
    const isConstant = finals.every((final) => final === finals[0]);
    const average = isConstant ? finals[0] : solver.longRunRatio(finals, new Float64Array(members.length).fill(1));
    for (const state of members) values[state] = average;
    return;
  }
  const gains = Float64Array.from(members, (state) => {
    let gain = payoff.rate?.(state) ?? 0;
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) gain += weights[edge] * values[targets[edge]];
    return gain;
  });
  const total = (sign: number): Float64Array => {
    const costs = gains.map((gain) => Math.max(0, sign * gain));
    if (costs.includes(Number.POSITIVE_INFINITY)) return costs.fill(Number.POSITIVE_INFINITY);
    return costs.some((cost) => cost > 0) ? solver.totalCosts(costs) : costs;
  };
  const [won, lost] = [total(1), total(-1)];
  for (const [member, state] of members.entries()) values[state] = won[member] - lost[member];
}
