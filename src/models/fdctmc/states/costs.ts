import type { Context } from "../../../core/context.ts";
import { formatNumber } from "../../../core/format.ts";
import type { Valuation } from "../language/term.ts";
import { type Model, NONE, type RewardItem, type Rewards } from "../model.ts";
import { stateFault } from "./state-fault.ts";
import type { StateSpace } from "./state-space.ts";

/** What each state costs. */
export interface Costs {
  /** Per time unit, as declared. */
  readonly declaredRates: Float64Array;
  /** Per time unit, with the impulse of each exponential move spread over time at that move's rate. */
  readonly rates: Float64Array;
  /** The expected impulse when the state's clock rings. */
  readonly firings: Float64Array;
}

/** The sum of the items whose guard holds. */
export function costOf(model: Model, items: readonly RewardItem[], state: Valuation): number {
  let sum = 0;
  for (const { guard, value } of items) if (guard.evaluate(state)) sum += value.evaluate(state);
  if (sum >= 0 && sum < Number.POSITIVE_INFINITY) return sum;
  const isBad = (value: number): boolean => value < 0 || !Number.isFinite(value);
  const item = items.find(({ guard, value }) => guard.evaluate(state) && isBad(value.evaluate(state))) ?? items[0];
  const cause = sum < 0 ? "negative cost" : "a cost must be a finite number, not";
  throw stateFault(model, state.values, `${cause} ${formatNumber(sum)}`, item.syntax.range);
}

/** A cost per time unit and no impulses. */
export function rateCosts(rates: Float64Array): Costs {
  return { declaredRates: rates, rates, firings: new Float64Array(rates.length) };
}

/** Without a reward structure, the cost is time. */
export function costsOf(space: StateSpace, rewards: Rewards | undefined, context: Context): Costs {
  const { model, size, rowStart, weights, actions, clocks } = space;
  if (!rewards) return rateCosts(new Float64Array(size).fill(1));
  const [declaredRates, rates, firings] = [0, 0, 0].map(() => new Float64Array(size));
  for (let state = 0; state < size; state++) {
    if (state % 4096 === 0) context.checkpoint();
    const valuation = space.valuation(state);
    rates[state] = declaredRates[state] = costOf(model, rewards.rates, valuation);
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      const items = rewards.impulses[actions[edge]];
      if (items.length === 0) continue;
      (clocks[edge] === NONE ? rates : firings)[state] += weights[edge] * costOf(model, items, valuation);
    }
  }
  return { declaredRates, rates, firings };
}
