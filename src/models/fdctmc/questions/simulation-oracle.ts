import { Random } from "../../../core/numeric/random.ts";
import { addSample, emptyTally, meanOf, proportion } from "../../../core/numeric/tally.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { advised, badOption } from "../../../core/source/problem.ts";
import type { Model } from "../model.ts";
import type { EngineOptions } from "../query.ts";
import { costOf } from "../states/costs.ts";
import { initialStates } from "../states/initial-states.ts";
import type { Valuation } from "../terms/term.ts";
import { isProbability, type Oracle, type Question, type Reply, type Until } from "./question.ts";
import { isBefore, SimulatedRun } from "./simulated-run.ts";

const DEFAULT_RUNS = 100_000;
const DEFAULT_LONG_RUNS = 100;
/** The share of the horizon that a long run gets to forget its start. */
const WARM_UP = 0.1;

/** Estimates from the initial state, without building the states. Each question starts from the seed. */
export class SimulationOracle implements Oracle {
  private readonly model: Model;
  private readonly delays: Float64Array;
  private readonly options: EngineOptions;
  private readonly context: Context;

  constructor(model: Model, delays: Float64Array, options: EngineOptions, context: Context) {
    [this.model, this.delays, this.options, this.context] = [model, delays, options, context];
    const { runs = 1, seed = 0, horizon = 1 } = options;
    const refuse = (flag: string, words: string, complaint: string): never => {
      throw new InputError(badOption(flag, words, complaint));
    };
    if (!Number.isSafeInteger(runs) || runs < 1) refuse("--runs", "the number of runs", "must be whole and above 0");
    if (!Number.isSafeInteger(seed)) refuse("--seed", "the seed", "must be a whole number");
    if (!(horizon > 0 && Number.isFinite(horizon))) refuse("--horizon", "the horizon", "must be finite and above 0");
    const [, second] = initialStates(model, context);
    if (second) {
      throw new InputError(
        "a model with several initial states is not supported by simulation",
        model.syntax.starts[0].range,
      );
    }
  }

  atStart(question: Question): Reply {
    const { model, delays, context } = this;
    const { seed = 0, runs = question.kind === "long-run" ? DEFAULT_LONG_RUNS : DEFAULT_RUNS } = this.options;
    const rewards = "rewards" in question ? question.rewards : undefined;
    const run = new SimulatedRun(model, delays, rewards, new Random(seed), context);
    const sample = this.sampler(question, run);
    const tally = emptyTally();
    let sum = 0;
    for (let done = 0; done < runs && Number.isFinite(sum); done++) {
      if (done % 256 === 0) context.progress({ phase: "Simulating", done, total: runs });
      run.restart();
      const value = sample();
      sum += value;
      addSample(tally, value);
    }
    const isShare = isProbability(question);
    const { value, interval } = isShare && question.kind !== "long-run" ? proportion(sum, runs) : meanOf(tally);
    return { values: [value], interval: isShare ? [interval[0], Math.min(1, interval[1])] : interval };
  }

  private sampler(question: Question, run: SimulatedRun): () => number {
    /** A function of the present state, worked out once for each state. */
    const noted =
      (compute: (state: Valuation) => number): (() => number) =>
      () => {
        run.place.note ??= compute(run.place.state);
        return run.place.note;
      };
    if (question.kind === "next") {
      return () => {
        if (Number.isFinite(run.drawExit())) run.move();
        return question.goal.evaluate(run.place.state);
      };
    }
    if (question.kind === "until") {
      const standing = noted(
        (state) => question.stay.evaluate(state) * STAYS + question.goal.evaluate(state) * IS_GOAL,
      );
      return () => +(meets(run, question, standing) !== question.isNegated);
    }
    const { rewards } = question;
    const rateIn = (state: Valuation): number => (rewards ? costOf(this.model, rewards.rates, state) : 1);
    if (question.kind === "cost-to") {
      const rate = noted((state) => (question.goal.evaluate(state) ? IN_GOAL : rateIn(state)));
      return () => costToGoal(run, rate);
    }
    const rate = noted(("states" in question && question.states?.evaluate) || rateIn);
    if (question.kind === "cost-until") return () => costBetween(run, rate, 0, question.time);
    if (question.kind === "instant") {
      return () => {
        while (!isBefore(question.time, run.drawExit())) run.move();
        return rate();
      };
    }
    const { horizon } = this.options;
    if (horizon === undefined) {
      const advice = { flags: "give --horizon, the length of each run", plain: "give each run a length" };
      throw new InputError(advised("needs-time", "a simulation cannot run for ever", advice, { kind: "set-time" }));
    }
    const [from, to] = this.model.isDiscrete
      ? [Math.floor(WARM_UP * horizon), Math.ceil(horizon)]
      : [WARM_UP * horizon, horizon];
    return () => costBetween(run, rate, from, to) / (to - from);
  }
}

const [STAYS, IS_GOAL] = [1, 2];
/** Stands in for the cost rate. */
const IN_GOAL = -1;

function meets(run: SimulatedRun, { bound }: Until, standing: () => number): boolean {
  const { low, high, isLowOpen, isHighOpen } = bound;
  for (;;) {
    const [stays, isGoal] = [(standing() & STAYS) !== 0, (standing() & IS_GOAL) !== 0];
    const isDue = isLowOpen ? isBefore(low, run.time) : !isBefore(run.time, low);
    if (isGoal && isDue && low === 0) return true;
    if (!stays && !(isGoal && isDue)) return false;
    if (run.isAbsorbed) return isGoal;
    const exit = run.drawExit();
    // A state that is left just as the bound begins is not seen within it.
    if (isGoal && isBefore(low, exit)) return true;
    if (isHighOpen ? !isBefore(exit, high) : isBefore(high, exit)) return false;
    run.move();
  }
}

function costToGoal(run: SimulatedRun, rate: () => number): number {
  let cost = 0;
  while (rate() !== IN_GOAL) {
    if (run.isAbsorbed) return Number.POSITIVE_INFINITY;
    cost += rate() * (run.drawExit() - run.time);
    cost += run.move();
  }
  return cost;
}

/** With the impulse of a move at `to`, and without that of one at `from`. */
function costBetween(run: SimulatedRun, rate: () => number, from: number, to: number): number {
  for (let cost = 0; ; ) {
    const exit = run.drawExit();
    cost += rate() * Math.max(0, Math.min(exit, to) - Math.max(run.time, from));
    if (isBefore(to, exit)) return cost;
    const impulse = run.move();
    if (isBefore(from, exit)) cost += impulse;
  }
}
