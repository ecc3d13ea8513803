import { expectedPayoff, timeUntil } from "../../../../../core/markov/choices/expectation.ts";
import type { Extremes } from "../../../../../core/markov/model/automaton.ts";
import { Unsettled } from "../../../../../core/numeric/stieltjes.ts";
import { integrateSurvival } from "../../../../../core/numeric/survival.ts";
import type { Request } from "../../../query/plan.ts";
import { NONE, reversibleNodes } from "../../../semantics/storm/net.ts";
import { varianceOfTime } from "../../automaton/measures.ts";
import { exactly } from "../../automaton/outcome.ts";
import { condensed, mayCondense, POOLS } from "../curves/condense.ts";
import { ModularModel } from "../layer/modular-model.ts";
import { longestWait } from "../net/longest-wait.ts";
import type { Subnet } from "../net/subnet.ts";
import type { Part, PartRegistry } from "../parts/part.ts";
import type { Chain } from "../parts/part-chain.ts";
import type { Side } from "../parts/source.ts";
import { batchOf, floorBelow, type Times } from "../parts/source.ts";
import { type Bracket, poolBracket, transientBracket } from "./brackets.ts";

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
/** Of the budget. Where classes of rates bound a pool, its own likeliest states add little. */
const SHARE_BESIDE_BRACKET = 1 / 8;
const UNKNOWN: Estimate = { low: exactly(0), high: exactly(FOREVER) };

/** Answers requests on one topic about the one output of a net, more closely with each budget. */
export class Estimator {
  system: ModularModel;
  private readonly question: Subnet;
  private readonly topic: Topic;
  private readonly registry: PartRegistry;
  private readonly mayMend: boolean;
  private bracket?: Bracket;
  private forced: readonly number[] = [];
  /** What has taken the place of large parts in `system`, for people. */
  shortcuts: readonly string[] = [];

  /** An `earlier` estimator of the same question may have split it already. */
  constructor(question: Subnet, topic: Topic, registry: PartRegistry, earlier?: Estimator) {
    this.question = question;
    this.topic = topic;
    this.registry = registry;
    this.mayMend = reversibleNodes(question.net)[question.outputs[0]] === 1;
    const root = question.net[question.outputs[0]];
    if (!registry.reductions.modularisation) this.system = this.whole();
    else if (!this.mayMend) {
      const { system, shortcuts } = earlier ?? splitOf(question, registry);
      this.system = system;
      this.shortcuts = shortcuts;
      const { pooling, truncation } = registry.reductions;
      if (truncation) this.bracket = (pooling ? poolBracket(question) : undefined) ?? transientBracket(question);
    } else if (topic === "holding") this.system = new ModularModel(question, { forced: [] }, registry);
    // An OR first fails when one of its inputs first does, whatever mends.
    else if (root.kind === "or")
      this.system = new ModularModel(question, { forced: root.inputs, latches: true }, registry);
    else this.system = this.whole();
  }

  estimate(requests: readonly Request[], budget: number): Estimate[] {
    const own = this.ownEstimate(requests, budget);
    if (!this.bracket || this.system.isComplete) return own;
    const { milder, harsher } = this.bracket(budget);
    const [mild, harsh] = [milder, harsher].map((net) => {
      const estimator = new Estimator(net, this.topic, this.registry);
      estimator.bracket = undefined;
      return estimator.ownEstimate(requests, 4 * budget);
    });
    return requests.map(({ measure }, i) => {
      if (measure === "vttf") return own[i];
      const [{ low }, { high }] =
        measure === "mttf" || measure === "reliability" ? [harsh[i], mild[i]] : [mild[i], harsh[i]];
      return {
        low: { min: Math.max(own[i].low.min, low.min), max: Math.max(own[i].low.max, low.max) },
        high: { min: Math.min(own[i].high.min, high.min), max: Math.min(own[i].high.max, high.max) },
      };
    });
  }

  private ownEstimate(requests: readonly Request[], budget: number): Estimate[] {
    this.advance(this.allowance(budget));
    try {
      return this.topic === "lifetime" ? this.lifetimes(requests) : this.probabilities(requests);
    } catch (error) {
      if (!(error instanceof Unsettled) || this.shortcuts.length === 0) throw error;
      this.dropShortcuts();
      return this.ownEstimate(requests, budget);
    }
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
    if (this.bracket && this.shortcuts.includes(POOLS)) return budget * SHARE_BESIDE_BRACKET;
    return this.mayMend && this.topic === "holding" ? FOREVER : budget;
  }

  private dropShortcuts(): void {
    this.shortcuts = [];
    this.system = new ModularModel(this.question, { forced: [] }, this.registry);
  }

  private whole(): ModularModel {
    this.shortcuts = [];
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
      else if (this.shortcuts.length > 0) this.dropShortcuts();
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
    const moments = requests.some(({ measure }) => measure === "vttf") ? 2 : 1;
    const low = this.integral("max", moments);
    const high = isComplete ? low : this.integral("min", moments);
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

  private integral(unexplored: Side["unexplored"], moments: number): { mean: number; variance: number } {
    const { system } = this;
    if (system.maySurvive({ choices: "min", unexplored })) return { mean: FOREVER, variance: FOREVER };
    const { fastest, longest } = system.pace();
    // The mean is about 1 / fastest at least, and an error lasts for about `longest` at most.
    // Unless that is very long, an error need only be small beside the time at which it is made.
    const least = (fastest * longest) ** -moments;
    const floorAt = (time: number): number =>
      least < 1e-6 ? floorBelow(least) : Math.min(1, (fastest * time) ** -moments);
    const at = (times: readonly number[]): number[] =>
      system
        .chancesAt(batchOf(times, false, floorAt(Math.max(...times))), { choices: "min", unexplored })
        .map(({ up }) => up[0]);
    // A power of 2 keeps the points of the rule in place under a small edit, and the parts remember their values there.
    return integrateSurvival({ at, shortest: 2 ** Math.round(Math.log2(4 / fastest)), longest }, this.registry.context);
  }
}

function splitOf(question: Subnet, registry: PartRegistry): Pick<Estimator, "system" | "shortcuts"> {
  const split = (net: Subnet): ModularModel => new ModularModel(net, { forced: [] }, registry);
  // Sizing the parts explores them on this thread, which is in vain if no shortcut may follow.
  if (!mayCondense(registry)) return { system: split(question), shortcuts: [] };
  const { smallWork } = registry;
  const plain = question.net.some(({ aging }) => aging.law) ? undefined : split(question);
  const isSmall = smallWork > 0 && plain?.placements.every(({ part }) => !part.isLargerThan(smallWork));
  const { reduced, shortcuts } = isSmall ? { shortcuts: [] } : condensed(question, registry);
  return { system: reduced ? split(reduced) : (plain ?? split(question)), shortcuts };
}
