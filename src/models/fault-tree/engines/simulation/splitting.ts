import type { Random } from "../../../../core/numeric/random.ts";
import { type Context, sparseCheckpoint } from "../../../../core/runtime/context.ts";
import { raceError } from "../../semantics/maintenance/cascade.ts";
import type { MaintainedState, TimedMove } from "../../semantics/maintenance/machine.ts";
import type { MaintainedNet } from "../../semantics/maintenance/net.ts";
import { NONE } from "../../semantics/storm/net.ts";
import { Clockwork, copyOf, type TimedRun } from "./timed-run.ts";

/** The places in a sample, for each span that ends at a mark. `DOWN` is about the mark itself. */
export const [DOWN, DOWNTIME, FAILURES, WORK, FIGURES] = [0, 1, 2, 3, 4];

const MAX_GENERATIONS = 30;
/** Plain runs will do if this share of them sees the goal. */
const COMMON = 0.05;

interface Generation {
  time: number;
  weight: number;
}

/**
 * Splitting in continuous time, after RESTART (Villén-Altamirano), with the rare steps forced. The level of a state is its
 * damage: the phases that events have completed, beyond those that maintenance tolerates. A run accounts only for what
 * happens at its own level. While there, it sends off branches at a fixed rate, each of which takes one damaging step, is
 * weighted by that step's true rate, and ends once it is back. So all sums are unbiased, and no weight grows with time.
 */
export class Splitting {
  steps = 0;
  private readonly clockwork: Clockwork;
  private readonly goal: number;
  private readonly marks: readonly number[];
  private readonly isAbsorbing: boolean;
  private readonly random: Random;
  private readonly checkpoint: () => void;
  private readonly events: readonly number[];
  private readonly tolerated: Int32Array;
  /** For each generation that branches, the rate at which it does. The one after them accounts for all above it. */
  private readonly branching: number[] = [];
  /** Damage up to here is usual, and counts as none. */
  private usual = 0;
  private generations: Generation[] = [];
  private readonly timeAtLevel: number[] = [];
  private sample = new Float64Array(0);

  /** Runs end at the last of the rising `marks`, or if `isAbsorbing` at the goal, which then counts as a failure. */
  constructor(
    net: MaintainedNet,
    goal: number,
    marks: readonly number[],
    isAbsorbing: boolean,
    random: Random,
    context: Context,
  ) {
    const onRace = (): never => {
      throw raceError();
    };
    this.clockwork = new Clockwork(net, random, { stopAt: isAbsorbing ? goal : NONE, onRace });
    [this.goal, this.marks, this.isAbsorbing, this.random, this.checkpoint] = [
      goal,
      marks,
      isAbsorbing,
      random,
      sparseCheckpoint(context),
    ];
    this.events = [...net.nodes.keys()].filter((node) => net.nodes[node].kind === "event");
    const renewed = new Set(net.visits.flatMap(({ renews, inputs }) => (renews ? inputs : [])));
    this.tolerated = Int32Array.from(net.nodes, ({ comesBack, noticedAfter }, node) =>
      comesBack && !renewed.has(node) ? noticedAfter - 1 : 0,
    );
  }

  get isSplitting(): boolean {
    return this.branching.length > 0;
  }

  /** One independent sample: `FIGURES` numbers for each mark. */
  draw(): Float64Array {
    this.sample = new Float64Array(FIGURES * this.marks.length);
    const run = this.clockwork.start();
    if (this.isAbsorbing && run.state[this.goal] === 1) this.sample[FAILURES] = 1;
    else this.follow(run, 1, -1, 0);
    return this.sample;
  }

  /** A plain run's time until the goal, or infinity if it takes over `mostSteps`. */
  drawLifetime(mostSteps: number): number {
    const { clockwork } = this;
    const run = clockwork.start();
    for (let step = 0; run.state[this.goal] === 0; step++) {
      const time = clockwork.draw(run);
      if (step > mostSteps || time === Number.POSITIVE_INFINITY) return Number.POSITIVE_INFINITY;
      this.count();
      clockwork.wait(run, time);
      clockwork.take(run, clockwork.drawn);
    }
    return run.time;
  }

  /** Pilot runs, which count for nothing else, set the rates so that all generations are about equally many. */
  tune(pilotSteps: number, seen: (sample: Float64Array) => number): void {
    for (let branches = 0; this.branching.length < MAX_GENERATIONS; ) {
      this.generations = [...this.branching, 0].map(() => ({ time: 0, weight: 0 }));
      let [runs, hits, sum] = [0, 0, 0];
      for (const start = this.steps; runs < 20 || (runs < 2000 && this.steps - start < pilotSteps); runs++) {
        const figure = seen(this.draw());
        sum += figure;
        if (figure > 0) hits++;
      }
      const last = this.generations[this.branching.length];
      if (!this.isSplitting) {
        if (hits >= COMMON * runs && hits >= 10) break;
        branches = Math.max(2, this.steps / runs / 8);
        let below = this.timeAtLevel[0] ?? 0;
        while (below < last.time / 2) below += this.timeAtLevel[++this.usual] ?? 0;
        last.time = below;
      } else if (last.time === 0 || (hits >= 10 && last.weight < 1e-3 * sum)) break;
      if (last.time === 0) break;
      this.branching.push((branches * runs) / last.time);
    }
    this.generations = [];
  }

  private count(): void {
    this.steps++;
    this.checkpoint();
  }

  private levelOf(state: MaintainedState): number {
    const { detailAt } = this.clockwork.machine;
    let level = 0;
    for (const event of this.events) level += Math.max(0, state[detailAt + event] - this.tolerated[event]);
    return Math.max(level, this.usual);
  }

  /** Damage below the usual level is left to the run itself. */
  private damages({ state }: TimedRun, move: TimedMove | undefined, level: number): boolean {
    if (move?.kind !== "age" || move.to <= this.tolerated[move.index]) return false;
    const field = this.clockwork.machine.detailAt + move.index;
    const phase = state[field];
    state[field] = move.to;
    const rises = this.usual === 0 || this.levelOf(state) > level;
    state[field] = phase;
    return rises;
  }

  private follow(run: TimedRun, weight: number, floor: number, generation: number): void {
    const { clockwork, marks, goal, sample, random } = this;
    const rate = this.branching[generation] ?? 0;
    const tally: Generation | undefined = this.generations[generation];
    if (tally) tally.weight += weight;
    let ceiling = Number.POSITIVE_INFINITY;
    for (let mark = marks.findIndex((time) => time >= run.time); mark < marks.length; ) {
      this.count();
      const level = this.levelOf(run.state);
      if (level <= floor) return;
      if (rate > 0) ceiling = Math.min(ceiling, level);
      const own = level <= ceiling ? weight : 0;
      const next = clockwork.draw(run);
      const move = clockwork.drawn;
      const end = Math.min(next, marks[mark]);
      const wasDown = run.state[goal];
      sample[FIGURES * mark + DOWNTIME] += own * wasDown * (end - run.time);
      if (tally && own > 0) tally.time += end - run.time;
      if (tally && !this.isSplitting) this.timeAtLevel[level] = (this.timeAtLevel[level] ?? 0) + end - run.time;
      while (rate > 0 && own > 0) {
        const time = run.time + random.exponential(rate);
        if (time >= end) break;
        clockwork.wait(run, time);
        this.branch(run, weight / rate, level, generation, mark);
        clockwork.look(run);
      }
      clockwork.wait(run, end);
      if (marks[mark] <= next) {
        sample[FIGURES * mark++ + DOWN] += own * wasDown;
        continue;
      }
      const credit = rate > 0 && this.damages(run, move, level) ? 0 : own;
      if (clockwork.take(run, move) && !this.account(run, wasDown, credit, mark)) return;
    }
  }

  /** Half of the branches go by the rates of the steps, and half evenly, so that no rare cause is missed. */
  private branch(parent: TimedRun, weight: number, level: number, generation: number, mark: number): void {
    const { clockwork, random } = this;
    const options: { move: TimedMove; rate: number }[] = [];
    let total = 0;
    for (let i = 0; i < clockwork.count; i++) {
      const rate = this.damages(parent, clockwork.moves[i], level) ? clockwork.rateOf(parent, i) : 0;
      if (!(rate > 0 && rate < Number.POSITIVE_INFINITY)) continue;
      options.push({ move: clockwork.moves[i], rate });
      total += rate;
    }
    let rest = random.next();
    for (const { move, rate } of options) {
      const chance = (rate / total + 1 / options.length) / 2;
      rest -= chance;
      if (rest >= 0) continue;
      const [run, share] = [copyOf(parent), (weight * rate) / chance];
      if (clockwork.take(run, move) && this.account(run, parent.state[this.goal], share, mark))
        this.follow(run, share, level, generation + 1);
      return;
    }
  }

  /** Books the step that was just taken. False if it ends the run. */
  private account({ state }: TimedRun, wasDown: number, weight: number, mark: number): boolean {
    this.sample[FIGURES * mark + WORK] += weight * this.clockwork.workCost;
    if (state[this.goal] <= wasDown) return true;
    this.sample[FIGURES * mark + FAILURES] += weight;
    return !this.isAbsorbing;
  }
}
