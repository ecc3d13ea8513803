import { type Clocks, findClocks } from "../../../core/markov/fixed-delay/clocks.ts";
import { expectedCost, longRunCost } from "../../../core/markov/fixed-delay/expected-costs.ts";
import {
  costUntil,
  distributionAt,
  exponentialChain,
  transientProbabilities,
} from "../../../core/markov/fixed-delay/transient.ts";
import { INITIAL_STATE, NONE } from "../../../core/markov/model/chain.ts";
import { certainties, complement, strictlyBetween, union } from "../../../core/markov/model/reachability.ts";
import { forwardExpectation } from "../../../core/markov/transient/forward-expectation.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { advised, SIMULATE } from "../../../core/source/problem.ts";
import type { Range } from "../../../core/source/range.ts";
import type { Model } from "../model.ts";
import { type StateSpace, statesWhere } from "../states/state-space.ts";
import { worthOf } from "./chain-oracle.ts";
import { isProbability, type Oracle, type Question, type Reply, type Until } from "./question.ts";

/** The numeric methods follow only fixed delays over time. */
export function refuseRandomClocks({ events }: Model, range?: Range): void {
  const random = events.find(({ law }) => law);
  if (!random) return;
  const cause = `a question about a given time is not supported with clocks that are random, such as ${random.name}`;
  throw new InputError(advised("not-markovian", cause, { flags: "try --engine simulation" }, SIMULATE), range);
}

/** Answers from the initial state, where no two clocks run at once. It takes no `next`, and no bound that starts late. */
export class ClockOracle implements Oracle {
  private readonly space: StateSpace;
  private readonly delays: Float64Array;
  private readonly context: Context;

  constructor(space: StateSpace, delays: Float64Array, context: Context) {
    [this.space, this.delays, this.context] = [space, delays, context];
  }

  atStart(question: Question): Reply {
    const value = this.solve(question);
    return { values: [isProbability(question) ? Math.min(1, value) : value] };
  }

  private solve(question: Question): number {
    const { space, delays, context } = this;
    if (question.kind === "next") throw new InputError("X is not supported with clocks");
    if (question.kind === "until") return this.until(question);
    const costs = worthOf(space, question, context);
    if (question.kind === "cost-to") {
      return expectedCost(
        findClocks(space, delays, statesWhere(space, question.goal, context)),
        delays,
        costs,
        context,
      );
    }
    const clocks = findClocks(space, delays);
    if (question.kind === "long-run") return longRunCost(clocks, delays, costs, context);
    const [{ time }, isCumulative] = [question, question.kind === "cost-until"];
    const values = isCumulative ? costs.rates : costs.declaredRates;
    if (clocks.regions.size === 0) {
      return forwardExpectation(exponentialChain(clocks, context), { values, time, isCumulative }, context);
    }
    if (isCumulative) return costUntil(clocks, delays, costs, time, context);
    return distributionAt(clocks, delays, time, context).reduce((sum, mass, state) => sum + mass * values[state], 0);
  }

  private until({ stay, goal, bound, isNegated }: Until): number {
    const { space, delays, context } = this;
    const goals = statesWhere(space, goal, context);
    const ends = union(goals, complement(statesWhere(space, stay, context)));
    if (!Number.isFinite(bound.high)) return this.ever(findClocks(space, delays, ends), goals, isNegated);
    const clocks = findClocks(stoppedAt(space, ends), delays);
    return transientProbabilities(clocks, delays, isNegated ? complement(goals) : goals, [bound.high], context)[0];
  }

  /** The chance of an outcome is the expected cost if to enter it costs 1. */
  private ever({ moves }: Clocks, goals: Uint8Array, isNegated: boolean): number {
    const { space, delays, context } = this;
    const { size, rowStart, targets, weights, clocks } = space;
    const { never, surely } = certainties(moves, goals);
    const [wins, isDecided] = [isNegated ? never : surely, union(never, surely)];
    if (isDecided[INITIAL_STATE]) return wins[INITIAL_STATE];
    const costs = { rates: new Float64Array(size), firings: new Float64Array(size) };
    for (let state = 0; state < size; state++) {
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        if (wins[targets[edge]]) (clocks[edge] === NONE ? costs.rates : costs.firings)[state] += weights[edge];
      }
    }
    return strictlyBetween(expectedCost(findClocks(space, delays, isDecided), delays, costs, context));
  }
}

function stoppedAt(space: StateSpace, ends: Uint8Array): StateSpace {
  const rowStart = new Int32Array(space.size + 1);
  const [targets, weights, clocks] = [space.targets.slice(), space.weights.slice(), space.clocks.slice()];
  for (let state = 0; state < space.size; state++) {
    const start = space.rowStart[state];
    const end = ends[state] ? start : space.rowStart[state + 1];
    for (const column of [targets, weights, clocks]) column.copyWithin(rowStart[state], start, end);
    rowStart[state + 1] = rowStart[state] + end - start;
  }
  return { ...space, rowStart, targets, weights, clocks };
}
