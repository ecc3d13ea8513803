import { normalDensity, normalTails } from "../../../../core/numeric/normal.ts";
import type { Random } from "../../../../core/numeric/random.ts";
import { Cascade, type CascadeOptions, type Ending } from "../../semantics/maintenance/cascade.ts";
import { type MaintainedState, MaintenanceMachine, type TimedMove } from "../../semantics/maintenance/machine.ts";
import type { MaintainedNet, Wear } from "../../semantics/maintenance/net.ts";
import { Schedule } from "../../semantics/maintenance/schedule.ts";
import { type LifetimeSampler, samplerOf } from "./lifetimes.ts";

/** One run of a maintained tree, at one moment. */
export interface TimedRun {
  state: MaintainedState;
  time: number;
  /** The last instant of the schedule that has happened. */
  instant: number;
  /** Of the events that wear, since they were last new. */
  readonly ages: Float64Array;
}

export function copyOf(run: TimedRun): TimedRun {
  return { ...run, state: run.state.slice(), ages: run.ages.slice() };
}

function hazardOf(wear: Wear, age: number): number {
  if (wear.kind === "weibull") return (wear.shape / wear.scale) * (age / wear.scale) ** (wear.shape - 1);
  const score = (Math.log(age) - wear.mean) / wear.stddev;
  return age > 0 ? normalDensity(score) / (wear.stddev * age * normalTails(score)[1]) : 0;
}

/** Draws timed runs on the one successor function. A move that turns out forbidden is a step in which nothing happens. */
export class Clockwork {
  readonly machine: MaintenanceMachine;
  readonly schedule: Schedule;
  /** The moves of the state that `draw` last looked at, with their rates. */
  readonly moves: TimedMove[] = [];
  readonly rates: number[] = [];
  count = 0;
  /** What `draw` found to come next. Undefined for a fixed visit. */
  drawn?: TimedMove;
  /** What the last step paid for work. */
  workCost = 0;
  private readonly random: Random;
  private readonly cascade: Cascade;
  private readonly worn: readonly number[];
  /** For each node, its place among those that wear, or -1. */
  private readonly wearOf: Int32Array;
  private readonly samplers: readonly LifetimeSampler[];
  private readonly speeds: Float64Array;
  private spare: MaintainedState;

  constructor(net: MaintainedNet, random: Random, options: Pick<CascadeOptions, "stopAt" | "onRace">) {
    this.machine = new MaintenanceMachine(net);
    this.schedule = new Schedule(net.visits);
    this.random = random;
    this.cascade = new Cascade(this.machine, { ...options, toss: (probability) => random.chance(probability) });
    this.worn = [...net.nodes.keys()].filter((node) => net.nodes[node].wear);
    this.wearOf = new Int32Array(net.nodes.length).fill(-1);
    for (const [place, node] of this.worn.entries()) this.wearOf[node] = place;
    this.samplers = this.worn.map((node) => samplerOf(net.nodes[node].wear as Wear) as LifetimeSampler);
    this.speeds = new Float64Array(this.worn.length);
    this.spare = this.machine.initialState();
  }

  start(): TimedRun {
    const run = { state: this.machine.initialState(), time: 0, instant: 0, ages: new Float64Array(this.worn.length) };
    this.letDependenciesAct(run);
    return run;
  }

  /** The time of the next step, which may be infinite. Nothing changes yet. */
  draw(run: TimedRun): number {
    const { moves, rates, random } = this;
    this.look(run);
    let earliest = this.schedule.timeOf(run.instant + 1);
    let total = 0;
    this.drawn = undefined;
    for (let i = 0; i < this.count; i++) {
      const place = this.placeOf(moves[i]);
      if (place < 0) {
        total += rates[i];
        continue;
      }
      const end = run.time + (this.samplers[place](run.ages[place], random) - run.ages[place]) / rates[i];
      if (end < earliest) [earliest, this.drawn] = [end, moves[i]];
    }
    const time = total > 0 ? run.time + random.exponential(total) : earliest;
    if (time >= earliest) return earliest;
    for (let i = 0, rest = random.next() * total; i < this.count && rest >= 0; i++) {
      if (this.placeOf(moves[i]) >= 0) continue;
      rest -= rates[i];
      this.drawn = moves[i];
    }
    return time;
  }

  /** Fills `moves` and `rates`. */
  look(run: TimedRun): void {
    this.count = 0;
    this.speeds.fill(0);
    this.machine.forEachMove(run.state, this.collect);
  }

  /** The present rate of one of `moves`, for which an event that wears needs its age. */
  rateOf(run: TimedRun, move: number): number {
    const place = this.placeOf(this.moves[move]);
    return (
      this.rates[move] *
      (place < 0 ? 1 : hazardOf(this.machine.net.nodes[this.worn[place]].wear as Wear, run.ages[place]))
    );
  }

  /** Lets time pass in the state that was last looked at. */
  wait(run: TimedRun, until: number): void {
    for (let place = 0; place < run.ages.length; place++) run.ages[place] += this.speeds[place] * (until - run.time);
    run.time = until;
  }

  /** A move, or else the fixed visits that are next. False if it is forbidden. */
  take(run: TimedRun, move: TimedMove | undefined): boolean {
    const { machine, spare } = this;
    this.workCost = 0;
    spare.set(run.state);
    if (!move) machine.visit(spare, this.schedule.dueAt(++run.instant));
    else if (!machine.apply(spare, move)) return false;
    this.spare = run.state;
    run.state = spare;
    this.workCost = machine.workCost;
    for (const event of machine.renewed) if (this.wearOf[event] >= 0) run.ages[this.wearOf[event]] = 0;
    this.letDependenciesAct(run);
    return true;
  }

  private letDependenciesAct(run: TimedRun): void {
    if (this.machine.holds.length === 0) return;
    const endings = this.cascade.from(run.state);
    let rest = endings.length > 1 ? this.random.next() : 0;
    const ending: Ending | undefined = endings.find(({ probability }) => {
      rest -= probability;
      return rest < 0;
    });
    run.state = (ending ?? endings[0]).state;
  }

  private placeOf({ kind, index }: TimedMove): number {
    return kind === "age" ? this.wearOf[index] : -1;
  }

  private readonly collect = (move: TimedMove, rate: number): void => {
    if (this.placeOf(move) >= 0) this.speeds[this.placeOf(move)] = rate;
    this.moves[this.count] = move;
    this.rates[this.count++] = rate;
  };
}
