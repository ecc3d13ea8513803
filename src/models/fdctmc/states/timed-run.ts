import { drawDelay } from "../../../core/markov/fixed-delay/delay-law.ts";
import { Random } from "../../../core/numeric/random.ts";
import { type Command, type Condition, type Model, NONE, type Rewards } from "../model.ts";
import type { MarkovTrace } from "../query.ts";
import { Valuation } from "../terms/term.ts";
import { costOf } from "./costs.ts";
import { initialValuation } from "./state-space.ts";
import { Successors } from "./successors.ts";

/** A move that is possible in a state. */
export interface Option {
  /** The fixed-delay event that takes it, or `NONE`. */
  readonly clock: number;
  readonly action: number;
  /** A rate, or the probability given that the clock rings. */
  readonly weight: number;
  readonly target: Int32Array;
  readonly impulse: number;
  /** The command and branch that each module takes. */
  readonly parts: readonly { readonly command: Command; readonly branch: number }[];
}

/** A run, just after it has entered a state. */
export interface Moment {
  readonly time: number;
  /** With the impulse of the move that led here. */
  readonly cost: number;
  readonly values: Int32Array;
  readonly costRate: number;
  readonly isTarget: boolean;
  /** When each running clock rings, by event. */
  readonly deadlines: ReadonlyMap<number, number>;
  /** What can come next: the exponential moves, and those of the clock that rings first. None in a target. */
  readonly options: readonly Option[];
  readonly via?: Option;
}

export interface RunSettings {
  readonly delays: Float64Array;
  readonly rewards?: Rewards;
  readonly target?: Condition;
  /** By default the first initial state. */
  readonly start?: readonly number[];
}

/** Runs a model one move at a time, without exploring it. Unlike the numeric engines, it allows several clocks at once. */
export class Simulator {
  private readonly model: Model;
  private readonly settings: RunSettings;
  private readonly successors: Successors;

  constructor(model: Model, settings: RunSettings) {
    [this.model, this.settings] = [model, settings];
    this.successors = new Successors(model);
  }

  /** A random delay is drawn where there is a source of chance, and is else its mean. */
  start(random?: Random): Moment {
    const { start } = this.settings;
    return this.enter(start ? Int32Array.from(start) : initialValuation(this.model).values, 0, 0, new Map(), random);
  }

  /** The next moment as chance has it, or nothing if the run is over. */
  randomStep(moment: Moment, random: Random): Moment | undefined {
    if (moment.options.length === 0) return undefined;
    const { rate, timeLeft } = raceOf(moment);
    const wait = this.model.isDiscrete ? 1 : rate > 0 ? random.exponential(rate) : Number.POSITIVE_INFINITY;
    const rings = wait >= timeLeft;
    const rivals = moment.options.filter(({ clock }) => (clock !== NONE) === rings);
    let rest = random.next() * (rings ? 1 : rate);
    for (const option of rivals) {
      rest -= option.weight;
      if (rest < 0) return this.take(moment, option, wait, random);
    }
    return this.take(moment, rivals[rivals.length - 1], wait, random);
  }

  /** An exponential move comes after its mean wait, given that it beats the clock. */
  chosenStep(moment: Moment, option: Option): Moment {
    if (this.model.isDiscrete) return this.take(moment, option, 1);
    const { rate, timeLeft } = raceOf(moment);
    const span = rate * timeLeft;
    const cut = Number.isFinite(span) ? span / Math.expm1(span) : 0;
    return this.take(moment, option, span < 1e-6 ? timeLeft / 2 : (1 - cut) / rate);
  }

  private take(moment: Moment, option: Option, wait: number, random?: Random): Moment {
    const time = option.clock === NONE ? moment.time + wait : (moment.deadlines.get(option.clock) as number);
    const cost = moment.cost + (time - moment.time) * moment.costRate + option.impulse;
    const kept = new Map([...moment.deadlines].filter(([clock]) => clock !== option.clock));
    return { ...this.enter(option.target, time, cost, kept, random), via: option };
  }

  private enter(values: Int32Array, time: number, cost: number, kept: Moment["deadlines"], random?: Random): Moment {
    const { delays, rewards, target } = this.settings;
    const state = new Valuation(values);
    const isTarget = Boolean(target?.evaluate(state));
    const moves = isTarget ? [] : this.optionsIn(state);
    const running = moves.map(({ clock }) => clock).filter((clock) => clock !== NONE && Number.isFinite(delays[clock]));
    const delayOf = (clock: number): number => {
      const { law } = this.model.events[clock];
      return law && random ? drawDelay(law, random) : delays[clock];
    };
    const deadlines = new Map(running.map((clock) => [clock, kept.get(clock) ?? time + delayOf(clock)]));
    // Of clocks that ring at the same instant, the one declared first fires.
    const first = [...deadlines].sort((a, b) => a[1] - b[1] || a[0] - b[0])[0]?.[0];
    const options = moves.filter(({ clock }) => clock === NONE || clock === first);
    const costRate = rewards ? costOf(this.model, rewards.rates, state) : 1;
    return { time, cost, values, costRate, isTarget, deadlines, options };
  }

  private optionsIn(state: Valuation): Option[] {
    const options: Option[] = [];
    this.successors.forEach(state, ({ clock, action, weight, target, commands, branches }) => {
      const impulse = costOf(this.model, this.settings.rewards?.impulses.get(action) ?? [], state);
      const parts = commands.map((command, i) => ({ command, branch: branches[i] }));
      options.push({ clock, action, weight, target: target.slice(), impulse, parts });
    });
    return options;
  }
}

function raceOf({ options, deadlines, time }: Moment): { rate: number; timeLeft: number } {
  const rate = options.reduce((sum, { clock, weight }) => (clock === NONE ? sum + weight : sum), 0);
  return { rate, timeLeft: Math.min(...deadlines.values()) - time };
}

/** The probability that each option is the next move. */
export function chancesOf(moment: Moment): number[] {
  const { rate, timeLeft } = raceOf(moment);
  const beatsClock = rate > 0 ? -Math.expm1(-rate * timeLeft) : 0;
  return moment.options.map(({ clock, weight }) => weight * (clock === NONE ? beatsClock / rate : 1 - beatsClock));
}

/** In a script, a step that is left to chance. Any other step is the index of an option. */
export const BY_CHANCE = -1;

/** The run that a script gives. It ends early where the model no longer allows a step. */
export function replay(simulator: Simulator, script: readonly number[], seed: number): Moment[] {
  const run = [simulator.start(new Random(seed, -1))];
  for (const [step, choice] of script.entries()) {
    const moment = run[step];
    const option: Option | undefined = moment.options[choice];
    const next =
      choice === BY_CHANCE
        ? simulator.randomStep(moment, new Random(seed, step))
        : option && simulator.chosenStep(moment, option);
    if (!next) break;
    run.push(next);
  }
  return run;
}

/** The start and the script that follow a property's trace, in a model without clocks. */
export function scriptOf(model: Model, { states }: MarkovTrace): { start: number[]; steps: number[] } {
  const [start, ...rest] = states.map(({ values }) => model.variables.map(({ name }) => Number(values[name])));
  const simulator = new Simulator(model, { delays: new Float64Array(model.events.length), start });
  let moment = simulator.start();
  const steps: number[] = [];
  for (const [i, values] of rest.entries()) {
    const leads = ({ target }: Option): boolean => values.every((value, k) => value === target[k]);
    const ways = moment.options.filter(leads);
    const option = ways.find(({ action }) => model.actions[action] === (states[i + 1].action ?? "")) ?? ways.at(0);
    if (!option) break;
    steps.push(moment.options.indexOf(option));
    moment = simulator.chosenStep(moment, option);
  }
  return { start, steps };
}
