import type { Context } from "../../runtime/context.ts";
import { ComponentSolver } from "../long-run/component-solver.ts";
import { type Automaton, TIMED } from "../model/automaton.ts";
import { NONE, restrictChain } from "../model/chain.ts";
import { type Payoff, signedTotals } from "./payoff.ts";

/** The values of a strongly connected set under uniform choices. In `values` its own are 0, and its successors' known. */
export function solveCycle(
  automaton: Automaton,
  members: Int32Array,
  payoff: Payoff,
  values: Float64Array,
  context: Context,
): Float64Array {
  const { kinds, rowStart, targets, weights } = automaton;
  const memberOf = new Map(Array.from(members, (state, member) => [state, member]));
  const chain = restrictChain(automaton, members, (state) => memberOf.get(state) ?? NONE, context);
  const solver = new ComponentSolver(chain, context);
  if (chain.leaks.every((leak) => leak === 0)) {
    const durations = Float64Array.from(members, (state) => +(kinds[state] === TIMED));
    const finals = Float64Array.from(members, (state) => (kinds[state] === TIMED ? payoff.final(state) : 0));
    const first = finals[durations.indexOf(1)];
    if (finals.every((final, i) => final === first || durations[i] === 0)) return finals.fill(first);
    if (finals.includes(Number.POSITIVE_INFINITY)) return finals.fill(Number.POSITIVE_INFINITY);
    const [won, lost] = [1, -1].map((sign) => {
      const costs = finals.map((final) => Math.max(0, sign * final));
      return costs.some((cost) => cost > 0) ? solver.longRunRatio(costs, durations) : 0;
    });
    return finals.fill(won - lost);
  }
  const gains = Float64Array.from(members, (state) => {
    let gain = payoff.rate && kinds[state] === TIMED ? payoff.rate(state) : 0;
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) gain += weights[edge] * values[targets[edge]];
    return gain;
  });
  if (gains.includes(Number.POSITIVE_INFINITY)) return gains.fill(Number.POSITIVE_INFINITY);
  return signedTotals(solver, gains).values;
}
