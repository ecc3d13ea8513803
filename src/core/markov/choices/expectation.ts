import type { Context } from "../../runtime/context.ts";
import { type Automaton, CHOICE, type Extremes, hasChoices, isChoice, TIMED } from "../model/automaton.ts";
import { structureOf } from "../model/structure.ts";
import { solveCycle } from "./cycle.ts";
import type { Payoff } from "./payoff.ts";
import { bestInCycle } from "./policy-iteration.ts";

/** How choices are made. */
export type Policy = "min" | "max" | "uniform";

const CHECKPOINT_MASK = 0xffff;

/** The expected payoff from each state. Without cycles it takes one pass, and never subtracts. */
export function expectedPayoffs(automaton: Automaton, payoff: Payoff, policy: Policy, context: Context): Float64Array {
  const { size, kinds, rowStart, targets, weights } = automaton;
  const { order, componentOf, totals } = structureOf(automaton);
  const values = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    if ((i & CHECKPOINT_MASK) === CHECKPOINT_MASK) context.checkpoint();
    const state = order[i];
    const first = rowStart[state];
    const end = rowStart[state + 1];
    if (componentOf && i + 1 < size && componentOf[order[i + 1]] === componentOf[state]) {
      const start = i;
      while (i + 1 < size && componentOf[order[i + 1]] === componentOf[state]) i++;
      const members = order.subarray(start, i + 1);
      const solved =
        policy !== "uniform" && members.some((member) => isChoice(automaton, member))
          ? bestInCycle(automaton, members, payoff, policy, values, context)
          : solveCycle(automaton, members, payoff, values, context);
      for (const [place, member] of members.entries()) values[member] = solved[place];
    } else if (first === end) values[state] = payoff.final(state);
    else if (kinds[state] === CHOICE && policy !== "uniform") {
      const pick = policy === "min" ? Math.min : Math.max;
      let best = values[targets[first]];
      for (let edge = first + 1; edge < end; edge++) best = pick(best, values[targets[edge]]);
      values[state] = best;
    } else {
      let sum = payoff.rate && kinds[state] === TIMED ? payoff.rate(state) : 0;
      for (let edge = first; edge < end; edge++) sum += weights[edge] * values[targets[edge]];
      values[state] = sum / totals[state];
    }
  }
  return values;
}

/** The least and the greatest expected payoff from the initial state. */
export function expectedPayoff(automaton: Automaton, payoff: Payoff, context: Context): Extremes {
  const min = expectedPayoffs(automaton, payoff, "min", context)[0];
  return { min, max: hasChoices(automaton) ? expectedPayoffs(automaton, payoff, "max", context)[0] : min };
}

/** The time until a goal state, which must be absorbing. It is infinite for a run that never gets there. */
export function timeUntil(goal: Uint8Array): Payoff {
  return { final: (state) => (goal[state] ? 0 : Number.POSITIVE_INFINITY), rate: () => 1 };
}
