import { ChainSolver } from "../../../../core/markov/long-run/chain-solver.ts";
import { ChainBuilder, NONE } from "../../../../core/markov/model/chain.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { LimitError } from "../../../../core/runtime/errors.ts";
import { type Cycle, type Schedule, visitLimit } from "../../semantics/maintenance/schedule.ts";
import type { Jump, PartChain } from "./explore.ts";
import { addTo, dot, Flow, squared, times, unit } from "./flow.ts";

/** The places in a reading: two rates, then the probability of each pattern, then the rate of each change. */
export const [WORK, CUTS, PATTERNS] = [0, 1, 2];

const MAX_FOLLOWED = 2_000_000;
const MAX_EMBEDDED = 1500;
const MAX_WATCHED = 200;
const MAX_PERIODS = 5000;

/** What the static layer needs to know of a part, whatever the time. */
export interface Shape {
  /** The ways in which its outputs can be down, as bits. */
  readonly patterns: readonly number[];
  /** The steps between two patterns, by their places. */
  readonly changes: readonly (readonly [from: number, to: number])[];
}

/** A part over time: from a new system, or in the long run, where time 0 is the start of a period. */
export interface Course extends Shape {
  readonly schedule: Schedule;
  /** The fastest that anything in it changes. */
  readonly rate: number;
  /** From which time it is known to repeat itself, or to stand still. */
  readonly settledFrom: number;
  /** Its reading at each time after an instant of its schedule, and before the next. */
  after(instant: number): (offset: number) => Float64Array;
  /** What an instant adds: the cost of work, the runs cut short, and those in which the first output goes down. */
  jumpAt(instant: number): readonly [work: number, cuts: number, failures: number];
  inTheLongRun(): Course;
}

/** One chain between visits, and a jump at each. */
export class ChainCourse implements Course {
  readonly patterns: readonly number[];
  readonly changes: [number, number][] = [];
  readonly schedule: Schedule;
  readonly part: PartChain;
  readonly rate: number;
  settledFrom = Number.POSITIVE_INFINITY;
  private readonly context: Context;
  private readonly flow: Flow;
  private readonly placeOf: Int32Array;
  /** Triples of a state, a place in the reading, and a weight. */
  private readonly terms: number[] = [];
  /** The distribution after each instant, and what that instant added. */
  private readonly masses: Float64Array[];
  private readonly added: (readonly [number, number, number])[] = [[0, 0, 0]];
  private settledAt = Number.POSITIVE_INFINITY;
  private current?: { instant: number; read: (offset: number) => Float64Array };
  private eternal?: Course;

  constructor(part: PartChain, schedule: Schedule, context: Context, limit?: Float64Array) {
    const { chain, patterns } = part;
    [this.part, this.schedule, this.context] = [part, schedule, context];
    this.patterns = [...new Set(patterns)];
    this.placeOf = patterns.map((pattern) => this.patterns.indexOf(pattern));
    this.flow = new Flow(chain, context);
    this.rate = this.flow.rate;
    this.masses = [limit ?? part.start];
    // Instant 0 is no visit, and so is like no later one.
    if (limit) [this.settledAt, this.settledFrom] = [1, 0];
    if (this.rate === 0 && schedule.isEmpty) this.settledFrom = 0;
    const changeOf = new Map<number, number>();
    for (let state = 0; state < chain.size; state++) {
      const from = this.placeOf[state];
      this.terms.push(state, PATTERNS + from, 1);
      for (const [place, rates] of [part.work, part.cuts].entries())
        if (rates[state] > 0) this.terms.push(state, place, rates[state]);
      for (let edge = chain.rowStart[state]; edge < chain.rowStart[state + 1]; edge++) {
        const to = this.placeOf[chain.targets[edge]];
        if (to === from) continue;
        const key = from * this.patterns.length + to;
        if (!changeOf.has(key)) changeOf.set(key, this.changes.push([from, to]) - 1);
        this.terms.push(state, PATTERNS + this.patterns.length + (changeOf.get(key) as number), chain.weights[edge]);
      }
    }
  }

  after(wanted: number): (offset: number) => Float64Array {
    const instant = this.follow(wanted, 0);
    if (this.current?.instant !== instant) {
      this.current = { instant, read: this.flow.observer(this.masses[instant], (mass) => this.read(mass)) };
    }
    return this.current.read;
  }

  /** Without visits, it looks for a time up to the horizon from which nothing changes, so that periods around it repeat. */
  watchForRest(horizon: number): void {
    if (!this.schedule.isEmpty || this.part.chain.size > MAX_WATCHED) return;
    let time = 32 / this.rate;
    for (let mass = this.masses[0], next = mass; 2 * time < horizon; mass = next, time *= 2) {
      next = this.flow.advance(this.masses[0], 2 * time);
      if (!isSame(mass, next)) continue;
      const [read, rest] = [this.after(0), this.read(next)];
      this.settledFrom = time;
      this.current = { instant: 0, read: (offset) => (offset < time ? read(offset) : rest) };
      return;
    }
  }

  jumpAt(instant: number): readonly [number, number, number] {
    return this.added[this.follow(instant, 1)];
  }

  inTheLongRun(): Course {
    this.eternal ??= this.schedule.isEmpty
      ? this.steady()
      : new ChainCourse(this.part, this.schedule, this.context, this.periodicLimit());
    return this.eternal;
  }

  /** The mean time until the output of an absorbing part is down. */
  meanTimeUp(): number {
    const { chain, start, patterns } = this.part;
    const isUp = Float64Array.from(patterns, (pattern) => 1 - pattern);
    const builder = new ChainBuilder(this.context);
    const { states, rows, earned } = this.embedded(new Flow(chain, this.context, isUp));
    for (const [place, row] of rows.entries()) {
      builder.addState();
      if (!isUp[states[place]]) builder.addEdge(NONE, 1);
      else for (const [target, state] of states.entries()) builder.addEdge(target, row[state]);
    }
    const means = new ChainSolver(builder.build(), this.context).totalCosts(Float64Array.from(earned));
    return states.reduce((sum, state, place) => sum + (start[state] > 0 ? start[state] * means[place] : 0), 0);
  }

  private read(mass: Float64Array): Float64Array {
    const { terms } = this;
    const reading = new Float64Array(PATTERNS + this.patterns.length + this.changes.length);
    for (let i = 0; i < terms.length; i += 3) reading[terms[i + 1]] += mass[terms[i]] * terms[i + 2];
    return reading;
  }

  /** Works out the instants up to this one, and gives one that is like it. Those from `settledAt + shift` repeat. */
  private follow(wanted: number, shift: number): number {
    const { masses, schedule } = this;
    const count = schedule.cycle?.count ?? Number.POSITIVE_INFINITY;
    for (;;) {
      const first = this.settledAt + shift;
      const instant = wanted < first ? wanted : first + ((wanted - first) % count);
      if (instant < masses.length) return instant;
      const next = masses.length;
      if (next > MAX_FOLLOWED) throw visitLimit(MAX_FOLLOWED);
      if (next % 64 === 0)
        this.context.ensureMemory(next * (8 * masses[0].length + 300), "the course over the mission");
      const mass = this.flow.advance(masses[next - 1], schedule.timeOf(next) - schedule.timeOf(next - 1));
      const jump = this.part.jumps.get(schedule.dueAt(next)) as Jump;
      masses.push(jumped(mass, jump));
      this.added.push([dot(mass, jump.work), dot(mass, jump.cuts), this.failuresIn(mass, jump)]);
      if (next % count === 0 && next > count && next < this.settledAt && isSame(masses[next], masses[next - count])) {
        this.settledAt = next - count;
        this.settledFrom = schedule.timeOf(this.settledAt);
      }
    }
  }

  private failuresIn(mass: Float64Array, { size, rowStart, targets, weights }: Jump): number {
    const { patterns } = this.part;
    let sum = 0;
    for (let state = 0; state < size; state++) {
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        if (~patterns[state] & patterns[targets[edge]] & 1) sum += mass[state] * weights[edge];
      }
    }
    return sum;
  }

  private steady(): Course {
    const { chain, start } = this.part;
    const { terms, patterns, changes, schedule } = this;
    const solver = new ChainSolver(chain, this.context);
    const reading = this.read(start).map((_, place) => {
      const costs = new Float64Array(chain.size);
      for (let i = 0; i < terms.length; i += 3) if (terms[i + 1] === place) costs[terms[i]] += terms[i + 2];
      return costs.some((cost) => cost > 0) ? dot(start, solver.longRunAverages(costs)) : 0;
    });
    const course: Course = {
      patterns,
      changes,
      schedule,
      rate: 0,
      settledFrom: 0,
      after: () => () => reading,
      jumpAt: () => [0, 0, 0],
      inTheLongRun: () => course,
    };
    return course;
  }

  private cycle(): Cycle {
    if (this.schedule.cycle) return this.schedule.cycle;
    const cause = "visits that bear on the same events have periods with no short common multiple";
    throw new LimitError("size", `period limit: ${cause}; try rounder periods, a mission time, or simulation`);
  }

  private overPeriod(from: Float64Array, flow: Flow): { mass: Float64Array; earned: number } {
    const { schedule } = this;
    let [mass, earned] = [from, 0];
    for (let instant = 1; instant <= this.cycle().count; instant++) {
      mass = flow.advance(mass, schedule.timeOf(instant) - schedule.timeOf(instant - 1));
      earned += flow.earned;
      mass = jumped(mass, this.part.jumps.get(schedule.dueAt(instant)) as Jump);
    }
    const { length, count } = this.cycle();
    mass = flow.advance(mass, length - schedule.timeOf(count));
    return { mass, earned: earned + flow.earned };
  }

  /** The chain from the start of one period to that of the next, on the states in which a period can start. */
  private embedded(flow: Flow): { states: number[]; rows: Float64Array[]; earned: number[] } {
    const { start } = this.part;
    const states = new Set([...start.keys()].filter((state) => start[state] > 0));
    const [rows, earned] = [[] as Float64Array[], [] as number[]];
    for (const state of states) {
      const period = this.overPeriod(unit(start.length, state), flow);
      for (const [target, share] of period.mass.entries()) if (share > 0) states.add(target);
      if (states.size > MAX_EMBEDDED) throw mixingLimit();
      rows.push(period.mass);
      earned.push(period.earned);
    }
    return { states: [...states], rows, earned };
  }

  /** Most systems forget their past within a few periods. For the others, the period's matrix is squared until it stands. */
  private periodicLimit(): Float64Array {
    const { start } = this.part;
    let mass = start;
    for (let period = 0; period < (start.length > MAX_EMBEDDED ? MAX_PERIODS : Math.min(start.length, 60)); period++) {
      const next = this.overPeriod(mass, this.flow).mass;
      if (isSame(next, mass)) return next;
      mass = next;
    }
    const { states, rows } = this.embedded(this.flow);
    let matrix: Float64Array = Float64Array.from(rows.flatMap((row) => states.map((state) => row[state])));
    for (let doubling = 0; doubling < 1100; doubling++) {
      const next = squared(matrix, states.length, this.context);
      if (isSame(next, matrix)) {
        const shares = times(
          Float64Array.from(states, (state) => start[state]),
          next,
        );
        const limit = new Float64Array(start.length);
        for (const [place, state] of states.entries()) limit[state] = shares[place];
        return limit;
      }
      matrix = next;
    }
    throw mixingLimit();
  }
}

function mixingLimit(): LimitError {
  return new LimitError(
    "size",
    "period limit: too many states carry over from one period to the next; try a mission time, or simulation",
  );
}

function jumped(mass: Float64Array, { size, rowStart, targets, weights, leaks }: Jump): Float64Array {
  const moved = mass.map((share, state) => share * leaks[state]);
  for (let state = 0; state < size; state++) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++)
      moved[targets[edge]] += mass[state] * weights[edge];
  }
  const result = new Float64Array(size);
  addTo(result, moved, 1 / moved.reduce((sum, share) => sum + share));
  return result;
}

/** Entry by entry, so that a rare state which is still filling up is seen. */
function isSame(a: Float64Array, b: Float64Array): boolean {
  return a.every((share, i) => Math.abs(share - b[i]) <= 1e-12 * share + 1e-280);
}
