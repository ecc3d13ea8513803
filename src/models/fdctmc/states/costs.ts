import { formatNumber } from "../../../core/format.ts";
import type { Costs } from "../../../core/markov/fixed-delay/clocks.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { type Model, NONE, type RewardItem, type Rewards } from "../model.ts";
import type { Valuation } from "../terms/term.ts";
import { GuardIndex } from "./guard-index.ts";
import { stateFault } from "./state-fault.ts";
import type { StateSpace } from "./state-space.ts";

const FEW_ITEMS = 16;

export interface ModelCosts extends Costs {
  /** Per time unit, as declared: without impulses. */
  readonly declaredRates: Float64Array;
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

/** `costOf` for many states. A drawn model has an item for each state, and to try them all would take quadratic time. */
function indexedCost(model: Model, items: readonly RewardItem[]): (state: Valuation) => number {
  if (items.length <= FEW_ITEMS) return (state) => costOf(model, items, state);
  const index = new GuardIndex(items);
  return (state) => {
    const enabled: RewardItem[] = [];
    index.forEachEnabled(state, (item) => enabled.push(item));
    return costOf(model, enabled, state);
  };
}

/** A cost per time unit and no impulses. */
export function rateCosts(rates: Float64Array): ModelCosts {
  return { declaredRates: rates, rates, firings: new Float64Array(rates.length) };
}

/** Without a reward structure, the cost is time. */
export function costsOf(space: StateSpace, rewards: Rewards | undefined, context: Context): ModelCosts {
  const { model, size, rowStart, weights, actions, clocks } = space;
  if (!rewards) return rateCosts(new Float64Array(size).fill(1));
  const [declaredRates, rates, firings] = [0, 0, 0].map(() => new Float64Array(size));
  const hasImpulses = rewards.impulses.size > 0;
  const rateIn = indexedCost(model, rewards.rates);
  const impulses = model.actions.map((_, action) => {
    const items = rewards.impulses.get(action);
    return items && indexedCost(model, items);
  });
  for (let state = 0; state < size; state++) {
    if (state % 256 === 0) context.checkpoint();
    const valuation = space.valuation(state);
    rates[state] = declaredRates[state] = rateIn(valuation);
    for (let edge = rowStart[state]; hasImpulses && edge < rowStart[state + 1]; edge++) {
      const impulseIn = impulses[actions[edge]];
      if (!impulseIn) continue;
      (clocks[edge] === NONE ? rates : firings)[state] += weights[edge] * impulseIn(valuation);
    }
  }
  return { declaredRates, rates, firings };
}
