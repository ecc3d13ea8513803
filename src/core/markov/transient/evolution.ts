import { formatNumber } from "../../format.ts";
import { liesBeyond, type PoissonWindow, poissonWindow, SMALLEST_WEIGHT } from "../../numeric/poisson-series.ts";
import type { Context } from "../../runtime/context.ts";
import { LimitError } from "../../runtime/errors.ts";
import type { OpenChain } from "../model/chain.ts";
import { Walk } from "./walk.ts";

/** The most operations that one walk may take: some minutes. */
export const MAX_WALK_WORK = 1e11;
export const MAX_SQUARED_SIZE = 1000;
/** The rest of the series must be this much smaller than every entry of the result. */
const TAIL_SHARE = 1e-13;
/** What a step costs besides its states and edges. */
const STEP_OVERHEAD = 20;
/** Where nothing moves, any rate will do, and a small one takes no steps. */
const IDLE_RATE = 1e-30;

/** What has become of one start. Only the entries from `low` to `high`, exclusive, can be other than 0. */
export interface Outcome {
  readonly low: number;
  readonly high: number;
  /** The probability of each state at the end. */
  readonly distribution: Float64Array;
  /** The expected time spent in each state until then. */
  readonly occupancy: Float64Array;
}

export function stepLimit(steps: number): LimitError {
  const cause = `the fastest rate times the time span is ${formatNumber(steps, 2)}, too many steps for a model of this size`;
  return new LimitError("size", `step limit: ${cause}; try a shorter time or delay, or slower rates`);
}

/** Runs an open chain for a fixed time from each start. Every entry has a small relative error, however rare it is. */
export class Evolution {
  private readonly chain: OpenChain;
  private readonly context: Context;
  private readonly walk: Walk;
  private readonly outcome: { -readonly [Key in keyof Outcome]: Outcome[Key] };

  constructor(chain: OpenChain, context: Context) {
    this.chain = chain;
    this.context = context;
    this.walk = new Walk(chain, IDLE_RATE);
    const [distribution, occupancy] = [new Float64Array(chain.size), new Float64Array(chain.size)];
    this.outcome = { low: 0, high: 0, distribution, occupancy };
  }

  /** The function from a start to its outcome, which the next call overwrites. `starts` is how many will be asked. */
  over(time: number, starts = 1): (start: number) => Outcome {
    const { size } = this.chain;
    const steps = this.walk.rate * time;
    const doublings = Math.max(0, Math.ceil(Math.log2(this.walk.rate) + Math.log2(time)));
    const walkWork = steps * (this.walk.stepWork + STEP_OVERHEAD);
    const squaringWork = size * (2 * size * size * doublings + 200 * (this.walk.stepWork + STEP_OVERHEAD));
    if (size <= MAX_SQUARED_SIZE && squaringWork < starts * walkWork) return this.bySquaring(time, doublings);
    if (walkWork > MAX_WALK_WORK && this.chain.leaks.every((leak) => leak === 0)) throw stepLimit(steps);
    return this.byWalking(steps);
  }

  /** Steps per time unit. */
  get rate(): number {
    return this.walk.rate;
  }

  /** For a time of `steps` steps on average. Their count has Poisson's law, unless `counts` gives that of a random time. */
  byWalking(steps: number, counts?: PoissonWindow): (start: number) => Outcome {
    const { walk, outcome, context } = this;
    const maxSteps = MAX_WALK_WORK / (walk.stepWork + STEP_OVERHEAD);
    const stepsPerCheckpoint = Math.ceil(50_000 / (walk.stepWork + STEP_OVERHEAD));
    const { first, weights } =
      counts ??
      (liesBeyond(steps, maxSteps)
        ? { first: Number.POSITIVE_INFINITY, weights: new Float64Array(0) }
        : poissonWindow(steps, SMALLEST_WEIGHT));
    const tails = new Float64Array(weights.length);
    for (let i = weights.length - 2; i >= 0; i--) tails[i] = tails[i + 1] + weights[i + 1];
    return (start) => {
      outcome.distribution.fill(0, outcome.low, outcome.high);
      outcome.occupancy.fill(0, outcome.low, outcome.high);
      [outcome.low, outcome.high] = [start, start + 1];
      walk.startAt(start);
      for (let step = 0; walk.low < walk.high; step++) {
        if (step % stepsPerCheckpoint === 0) context.checkpoint();
        if (step > maxSteps) throw stepLimit(steps);
        const tail = step < first ? 1 : tails[step - first];
        const hasSpread = this.collect(step < first ? 0 : weights[step - first], tail / walk.rate);
        if (tail === 0 || (!hasSpread && tail < TAIL_SHARE && tail < TAIL_SHARE * this.smallestEntry())) break;
        walk.step();
      }
      return outcome;
    };
  }

  /** Adds the present step. True if it has reached a state for the first time. */
  private collect(weight: number, duration: number): boolean {
    const { mass, low, high } = this.walk;
    const { outcome } = this;
    const { distribution, occupancy } = outcome;
    let hasSpread = false;
    for (let state = low; state < high; state++) {
      if (occupancy[state] === 0 && mass[state] > 0) hasSpread = true;
      distribution[state] += weight * mass[state];
      occupancy[state] += duration * mass[state];
    }
    outcome.low = Math.min(outcome.low, low);
    outcome.high = Math.max(outcome.high, high);
    return hasSpread;
  }

  private smallestEntry(): number {
    const { low, high, distribution, occupancy } = this.outcome;
    let smallest = 1;
    for (let state = low; state < high; state++) {
      if (distribution[state] > 0)
        smallest = Math.min(smallest, distribution[state], occupancy[state] * this.walk.rate);
    }
    return smallest;
  }

  /** For a small stiff chain: walk a short time from every state, then double that time with dense matrices. */
  private bySquaring(time: number, doublings: number): (start: number) => Outcome {
    const { size, leaks } = this.chain;
    const half = Math.floor(doublings / 2);
    const briefly = this.byWalking((this.walk.rate / 2 ** half) * (time / 2 ** (doublings - half)));
    let rows = Array.from({ length: size }, (_, start): Outcome => structuredClone(briefly(start)));
    for (let i = 0; i < doublings; i++) {
      const previous = rows;
      rows = previous.map((row) => {
        this.context.checkpoint();
        return doubled(row, previous, leaks);
      });
    }
    return (start) => rows[start];
  }
}

function doubled(row: Outcome, rows: readonly Outcome[], leaks: Float64Array): Outcome {
  const size = rows.length;
  const [distribution, occupancy] = [new Float64Array(size), row.occupancy.slice()];
  for (let middle = 0; middle < size; middle++) {
    const chance = row.distribution[middle];
    if (chance < SMALLEST_WEIGHT) continue;
    const onward = rows[middle];
    for (let state = 0; state < size; state++) {
      distribution[state] += chance * onward.distribution[state];
      occupancy[state] += chance * onward.occupancy[state];
    }
  }
  // Each doubling would double the error in the total mass, so the total is put right while most of it is inside.
  const leaked = occupancy.reduce((sum, time, state) => sum + time * leaks[state], 0);
  const factor = leaked < 0.5 ? (1 - leaked) / distribution.reduce((sum, chance) => sum + chance) : 1;
  return { low: 0, high: size, distribution: distribution.map((chance) => chance * factor), occupancy };
}
