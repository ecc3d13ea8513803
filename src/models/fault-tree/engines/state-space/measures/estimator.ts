import { expectedPayoff, timeUntil } from "../../../../../core/markov/choices/expectation.ts";
import type { Extremes } from "../../../../../core/markov/model/automaton.ts";
import { integrateSurvival } from "../../../../../core/numeric/survival.ts";
import type { Request } from "../../../query/plan.ts";
import { NONE, reversibleNodes } from "../../../semantics/storm/net.ts";
import { varianceOfTime } from "../../automaton/measures.ts";
import { exactly } from "../../automaton/outcome.ts";
import { ModularModel } from "../layer/modular-model.ts";
import { longestWait } from "../net/longest-wait.ts";
import type { Subnet } from "../net/subnet.ts";
import type { Part, PartRegistry } from "../parts/part.ts";
import type { Chain } from "../parts/part-chain.ts";
import type { Side } from "../parts/source.ts";
import { batchOf, type Times } from "../parts/source.ts";

/** The min over the choices lies between `low.min` and `high.min`, and likewise the max. */
export interface Estimate {
  readonly low: Extremes;
  readonly high: Extremes;
}

/** What is asked of the goal: whether it holds at a time, whether it has held by then, or when it first does. */
export type Topic = "holding" | "reaching" | "lifetime";

/** A system is about to advance, and then to be solved at these times, if they are known beforehand. */
export interface Round {
  readonly system: ModularModel;
  readonly budget: number;
  readonly times: Times;
}

const FOREVER = Number.POSITIVE_INFINITY;
const UNKNOWN: Estimate = { low: exactly(0), high: exactly(FOREVER) };

/** Answers requests on one topic about the one output of a net, more closely with each budget. */
export class Estimator {
  system: ModularModel;
  private readonly question: Subnet;
  private readonly topic: Topic;
  private readonly registry: PartRegistry;
  private readonly mayMend: boolean;
  private forced: readonly number[] = [];

  /** An `earlier` estimator of the same question may have split it already. */
  constructor(question: Subnet, topic: Topic, registry: PartRegistry, earlier?: Estimator) {
    this.question = question;
    this.topic = topic;
    this.registry = registry;
    this.mayMend = reversibleNodes(question.net)[question.outputs[0]] === 1;
    const root = question.net[question.outputs[0]];
    if (!registry.reductions.modularisation) this.system = this.whole();
    else if (!this.mayMend) this.system = earlier?.system ?? new ModularModel(question, { forced: [] }, registry);
    else if (topic === "holding") this.system = new ModularModel(question, { forced: [] }, registry);
    // An OR first fails when one of its inputs first does, whatever mends.
    else if (root.kind === "or")
      this.system = new ModularModel(question, { forced: root.inputs, latches: true }, registry);
    else this.system = this.whole();
  }

  estimate(requests: readonly Request[], budget: number): Estimate[] {
    this.advance(this.allowance(budget));
    return this.topic === "lifetime" ? this.lifetimes(requests) : this.probabilities(requests);
  }

  /** What `estimate` will do first. */
  nextRound(requests: readonly Request[], budget: number): Round {
    const times = this.topic === "lifetime" ? batchOf([]) : this.timesOf(requests);
    return { system: this.system, budget: this.allowance(budget), times };
  }

  /** The chance that a lasting goal holds only grows, so what has died away is negligible beside it. */
  private timesOf(requests: readonly Request[]): Times {
    const keepsTails = this.mayMend || requests.some(({ measure }) => measure === "reliability");
    return batchOf([...new Set(requests.map(({ time }) => time ?? FOREVER))], keepsTails);
  }

  /** There are no bounds on what may yet mend. */
  private allowance(budget: number): number {
    return this.mayMend && this.topic === "holding" ? FOREVER : budget;
  }

  private whole(): ModularModel {
    return new ModularModel(this.question, { stops: this.topic !== "holding" || !this.mayMend }, this.registry);
  }

  /** Choices carry through the static layer only from a single output, to a monotone probability. */
  private advance(budget: number): void {
    for (;;) {
      const { system } = this;
      system.advance(budget);
      if (system.whole || !system.hasChoices) return;
      const gates = system.gatesToForce();
      if (this.topic === "lifetime" || this.mayMend || gates.includes(NONE)) this.system = this.whole();
      else if (gates.length === 0) return;
      else {
        this.forced = [...this.forced, ...gates];
        this.system = new ModularModel(this.question, { forced: this.forced }, this.registry);
      }
    }
  }

  private probabilities(requests: readonly Request[]): Estimate[] {
    const { system } = this;
    const batch = this.timesOf(requests);
    const times = batch.values;
    const placeOf = new Map(times.map((time, place) => [time, place]));
    const extremes = (unexplored: Side["unexplored"]): { up: Extremes; down: Extremes }[] => {
      const least = system.chancesAt(batch, { choices: "min", unexplored });
      const most = system.hasChoices ? system.chancesAt(batch, { choices: "max", unexplored }) : least;
      return times.map((_, i) => ({
        up: { min: most[i].up[0], max: least[i].up[0] },
        down: { min: least[i].down[0], max: most[i].down[0] },
      }));
    };
    const optimistic = extremes("min");
    const pessimistic = system.isComplete ? optimistic : extremes("max");
    return requests.map(({ measure, time }) => {
      const place = placeOf.get(time ?? FOREVER) as number;
      if (measure === "reliability") return { low: pessimistic[place].up, high: optimistic[place].up };
      return { low: optimistic[place].down, high: pessimistic[place].down };
    });
  }

  private lifetimes(requests: readonly Request[]): Estimate[] {
    const { whole, isComplete } = this.system;
    if (whole) return requests.map((request) => this.lifetimeOfPart(request, whole));
    const low = this.integral("max");
    const high = isComplete ? low : this.integral("min");
    return requests.map(({ measure }) => {
      if (measure === "mttf") return { low: exactly(low.mean), high: exactly(high.mean) };
      return isComplete || low.mean === FOREVER ? { low: exactly(low.variance), high: exactly(low.variance) } : UNKNOWN;
    });
  }

  private lifetimeOfPart(request: Request, part: Part): Estimate {
    const chain = part.chain as Chain;
    const { context } = this.registry;
    const { automaton, isComplete } = chain;
    const failed = chain.failedStates("max");
    if (request.measure === "vttf" && isComplete) {
      const variance = varianceOfTime(request, automaton, failed, context);
      return { low: variance, high: variance };
    }
    const low = expectedPayoff(automaton, timeUntil(failed), context);
    if (isComplete || low.min === FOREVER) return { low, high: low };
    if (request.measure === "vttf") return UNKNOWN;
    const surelyFailed = chain.failedStates("min");
    const wait = longestWait(part.spec.net, part.spec.outputs[0]);
    const final = (state: number): number => (surelyFailed[state] ? 0 : failed[state] ? wait : FOREVER);
    return { low, high: expectedPayoff(automaton, { final, rate: () => 1 }, context) };
  }

  private integral(unexplored: Side["unexplored"]): { mean: number; variance: number } {
    const { system } = this;
    const at = (times: readonly number[]): number[] =>
      system.chancesAt(batchOf(times), { choices: "min", unexplored }).map(({ up }) => up[0]);
    if (system.maySurvive({ choices: "min", unexplored })) return { mean: FOREVER, variance: FOREVER };
    const { fastest, longest } = system.pace();
    // A power of 2 keeps the points of the rule in place under a small edit, and the parts remember their values there.
    return integrateSurvival({ at, shortest: 2 ** Math.round(Math.log2(4 / fastest)), longest }, this.registry.context);
  }
}
