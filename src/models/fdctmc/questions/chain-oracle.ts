import { Absorption } from "../../../core/markov/long-run/absorption.ts";
import { ChainSolver } from "../../../core/markov/long-run/chain-solver.ts";
import type { SolverOptions } from "../../../core/markov/long-run/component-solver.ts";
import { ChainBuilder } from "../../../core/markov/model/chain.ts";
import { complement, strictlyBetween, union } from "../../../core/markov/model/reachability.ts";
import { type Expectation, expectations, stepExpectations } from "../../../core/markov/transient/expectations.ts";
import { forwardExpectation } from "../../../core/markov/transient/forward-expectation.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { Condition } from "../model.ts";
import { costsOf, type ModelCosts, rateCosts } from "../states/costs.ts";
import { type StateSpace, statesWhere } from "../states/state-space.ts";
import { isProbability, type Oracle, type Question, type Reply, type Until, type Worth } from "./question.ts";

export function worthOf(space: StateSpace, { states, rewards }: Worth, context: Context): ModelCosts {
  return states ? rateCosts(new Float64Array(statesWhere(space, states, context))) : costsOf(space, rewards, context);
}

/** Answers on a CTMC or a DTMC, for every state. */
export class ChainOracle implements Oracle {
  private readonly space: StateSpace;
  private readonly context: Context;
  private readonly options?: SolverOptions;
  private readonly absorption: Absorption;
  private solver?: ChainSolver;

  constructor(space: StateSpace, context: Context, options?: SolverOptions) {
    [this.space, this.context, this.options] = [space, context, options];
    this.absorption = new Absorption(space, context, options);
  }

  atStart(question: Question): Reply {
    const { starts, model } = this.space;
    return { values: this.answer(question, starts === 1 && !model.isDiscrete).slice(0, starts) };
  }

  everywhere(question: Question): Float64Array {
    return this.answer(question, false);
  }

  /** If `isFirstEnough`, only the first entry need be there. */
  private answer(question: Question, isFirstEnough: boolean): Float64Array {
    const values = this.solve(question, isFirstEnough);
    if (isProbability(question)) for (let i = 0; i < values.length; i++) if (values[i] > 1) values[i] = 1;
    return values;
  }

  private solve(question: Question, isFirstEnough: boolean): Float64Array {
    const { space, context, absorption } = this;
    if (question.kind === "next") return this.next(this.where(question.goal));
    if (question.kind === "until") return this.until(question, isFirstEnough);
    const { rates, declaredRates } = worthOf(space, question, context);
    switch (question.kind) {
      case "cost-to":
        return absorption.costsUntil(this.where(question.goal), rates);
      case "cost-until":
        if (!Number.isFinite(question.time)) return absorption.costsForEver(rates);
        return this.overTime({ values: rates, time: question.time, isCumulative: true }, isFirstEnough);
      case "instant":
        return this.overTime({ values: declaredRates, time: question.time }, isFirstEnough);
      case "long-run":
        this.solver ??= new ChainSolver(space, context, this.options);
        return this.solver.longRunAverages(rates);
    }
  }

  private where(condition: Condition): Uint8Array {
    return statesWhere(this.space, condition, this.context);
  }

  private next(goals: Uint8Array): Float64Array {
    const { rowStart, targets, weights } = this.space;
    return Float64Array.from(goals, (isGoal, state) => {
      let [hit, missed] = [0, 0];
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        if (goals[targets[edge]]) hit += weights[edge];
        else missed += weights[edge];
      }
      if (hit + missed === 0) return isGoal;
      return hit === 0 || missed === 0 ? +(hit > 0) : strictlyBetween(hit / (hit + missed));
    });
  }

  /** Baier, Haverkort, Hermanns and Katoen (2003): first the stretch within the bound, then the one before it. */
  private until({ stay, goal, bound, isNegated }: Until, isFirstEnough: boolean): Float64Array {
    const [goals, blocked] = [this.where(goal), complement(this.where(stay))];
    const { low, high, isLowOpen } = bound;
    const waits = low > 0 || isLowOpen;
    const hits = { values: new Float64Array(isNegated ? complement(goals) : goals), time: high - low };
    let values = Number.isFinite(high)
      ? this.overTime(hits, isFirstEnough && !waits, union(goals, blocked))
      : this.absorption.chances(goals, blocked, isNegated);
    if (!waits) return values;
    const failBlocked = (chances: Float64Array): Float64Array =>
      chances.map((chance, state) => (blocked[state] ? +isNegated : chance));
    if (!this.space.model.isDiscrete) {
      return this.overTime({ values: failBlocked(values), time: low }, isFirstEnough, blocked);
    }
    // The step that enters the bound may enter a goal that is blocked.
    values = failBlocked(this.overTime({ values, time: 1 }, false));
    return this.overTime({ values, time: low - 1 }, false, blocked);
  }

  /** On the chain in which the `stopped` states are absorbing. */
  private overTime(question: Expectation, isFirstEnough: boolean, stopped?: Uint8Array): Float64Array {
    const { space, context } = this;
    const { size, rowStart, targets, weights } = space;
    if (question.time === 0) return question.isCumulative ? new Float64Array(size) : question.values;
    const builder = new ChainBuilder(context, rowStart[size]);
    const stays = new Float64Array(size);
    for (let state = 0; state < size; state++) {
      builder.addState();
      const end = stopped?.[state] ? rowStart[state] : rowStart[state + 1];
      if (end === rowStart[state]) stays[state] = 1;
      for (let edge = rowStart[state]; edge < end; edge++) {
        if (targets[edge] === state) stays[state] += weights[edge];
        else builder.addEdge(targets[edge], weights[edge]);
      }
    }
    const chain = builder.build();
    if (space.model.isDiscrete) return stepExpectations(chain, stays, question, context);
    if (!isFirstEnough) return expectations(chain, question, context);
    return Float64Array.of(forwardExpectation(chain, question, context));
  }
}
