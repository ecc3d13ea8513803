import { costsToTarget, embed, gainAndBias } from "../../../core/markov/fixed-delay/embedded-chain.ts";
import { type Period, periodsOf } from "../../../core/markov/fixed-delay/periods.ts";
import { precisionLimit } from "../../../core/markov/long-run/component-solver.ts";
import { INITIAL_STATE } from "../../../core/markov/model/chain.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { limitReached } from "../../../core/runtime/errors.ts";
import type { PolicyValues } from "./objective.ts";
import type { Problem } from "./problem.ts";
import { beats, bestDelay, type Method } from "./search.ts";
import { Timeout } from "./timeout.ts";

const MAX_ROUNDS = 1000;
const SETTLED_MOVE = 1e-9;
/** A round that gains only rounding still polishes the delays. After this many in a row, nothing is left to polish. */
const IDLE_ROUNDS = 2;
/** A declared delay of more steps than this is shortened before the start, as all its terms would be computed. */
const MAX_START_STEPS = 20_000;

export interface Round {
  /** By event. */
  readonly delays: Float64Array;
  readonly cost: number;
}

/**
 * Algorithms 1 and 2 of Korenčiak, Kučera and Řehák (2016). The target must be reached surely under finite delays. For
 * the long-run cost, the bias takes the place of the cost to the target, and there must be one bottom component.
 */
export class PolicyIteration {
  readonly problem: Problem;
  readonly timeouts: readonly Timeout[];
  private readonly fixedPeriods: ReadonlyMap<number, Period>;
  private readonly context: Context;

  constructor(problem: Problem, context: Context) {
    const { clocks, costs, delays, tuned } = problem;
    [this.problem, this.context] = [problem, context];
    this.timeouts = tuned.map((range) => new Timeout(problem, range, context));
    const tunedEvents = new Set(tuned.map(({ event }) => event));
    const fixed = [...clocks.regions.values()].filter(({ event }) => !tunedEvents.has(event));
    this.fixedPeriods = periodsOf(clocks, fixed, delays, costs, context);
  }

  /** The policies in the order tried. The last is the best. */
  run(method: Method): Round[] {
    let { delays, values } = this.start(method);
    const rounds = [{ delays, cost: values.gain ?? values.costs[INITIAL_STATE] }];
    for (let idle = 0; idle < IDLE_ROUNDS; ) {
      if (rounds.length > MAX_ROUNDS) {
        const advice = { flags: "narrow the ranges with --tune", plain: "narrow the ranges" };
        throw limitReached("size", `round limit: no optimum in ${MAX_ROUNDS} rounds`, advice, { kind: "set-range" });
      }
      const { improved, hasGained } = this.improve(delays, values, method);
      const hasMoved = (delay: number, event: number): boolean =>
        delay !== delays[event] && Math.abs(delay - delays[event]) > SETTLED_MOVE * Math.min(delay, delays[event]);
      if (!improved.some(hasMoved)) break;
      [delays, values] = [improved, this.evaluate(improved)];
      if (!values.costs.every(Number.isFinite)) throw precisionLimit();
      rounds.push({ delays, cost: values.gain ?? values.costs[INITIAL_STATE] });
      idle = hasGained ? 0 : idle + 1;
    }
    return rounds;
  }

  /** The period of every setting state whose delay is finite. */
  periods(delays: Float64Array): Map<number, Period> {
    const periods = new Map(this.fixedPeriods);
    for (const { event, series } of this.timeouts) {
      if (Number.isFinite(delays[event])) periods.set(series.state, series.period(delays[event]));
    }
    return periods;
  }

  private evaluate(delays: Float64Array): PolicyValues {
    const { clocks, costs, isLongRun } = this.problem;
    const chain = embed(clocks, delays, this.periods(delays), costs, this.context);
    if (!isLongRun) return { costs: costsToTarget(clocks, chain) };
    const { gain, bias } = gainAndBias(clocks, chain, this.context);
    return { gain, costs: bias };
  }

  /** The declared delays, unless they are so poor that their cost is beyond doubles. */
  private start(method: Method): { delays: Float64Array; values: PolicyValues } {
    const guesses: ((timeout: Timeout) => number)[] = [
      (timeout) => Math.min(this.problem.delays[timeout.event], timeout.delayOfSteps(MAX_START_STEPS)),
      (timeout) => timeout.delayOfSteps(Math.min(MAX_START_STEPS, timeout.series.chain.size)),
      (timeout) => timeout.delayOfSteps(1),
      (timeout) => timeout.delayOfSteps(MAX_START_STEPS),
    ];
    for (const guess of guesses) {
      const delays = this.problem.delays.slice();
      for (const timeout of this.timeouts) delays[timeout.event] = method.admit(timeout, guess(timeout));
      const values = this.evaluate(delays);
      if (values.costs.every(Number.isFinite)) return { delays, values };
    }
    throw precisionLimit();
  }

  private improve(
    delays: Float64Array,
    values: PolicyValues,
    method: Method,
  ): { improved: Float64Array; hasGained: boolean } {
    const improved = delays.slice();
    let hasGained = false;
    for (const timeout of this.timeouts) {
      const objective = timeout.objective(values);
      const best = bestDelay(timeout, objective, delays[timeout.event], method);
      improved[timeout.event] = best.delay;
      hasGained ||= beats(best, objective.candidate(delays[timeout.event]));
    }
    return { improved, hasGained };
  }
}
