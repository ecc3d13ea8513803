import { type OpenChain, outflows } from "../../../../core/markov/model/chain.ts";
import { MAX_WALK_WORK, stepLimit } from "../../../../core/markov/transient/evolution.ts";
import { poissonWindow } from "../../../../core/numeric/poisson-series.ts";
import type { Context } from "../../../../core/runtime/context.ts";

const MAX_DENSE_STATES = 1500;
/** A state this many steps away keeps its digits, however short the time. */
const MOST_DEPTH = 48;
const MAX_TABLED_STATES = 8;
const MAX_TABLED_TIMES = 2000;
const TINY = 1e-290;

/** The chain over 2^k mean steps: where each start ends, and what it earns on the way. */
interface Rung {
  readonly matrix: Float64Array;
  readonly earned: Float64Array;
}

/**
 * Moves any distribution of a chain on by any time, without subtraction. It uniformises until a ladder of squared
 * matrices has become the cheaper way, as it is for a small, stiff chain that is asked about many times.
 */
export class Flow {
  readonly rate: number;
  /** The integral of `reward` during the last `advance`. */
  earned = 0;
  private readonly chain: OpenChain;
  private readonly stay: Float64Array;
  private readonly reward?: Float64Array;
  private readonly context: Context;
  private readonly ladder: Rung[] = [];
  /** The matrix for each span that has come twice, as the spans between visits and the points within them do. */
  private readonly tabled = new Map<number, Float64Array | null>();
  private readonly scratch: Float64Array[];
  private walked = 0;
  private nextCheck = 0;

  constructor(chain: OpenChain, context: Context, reward?: Float64Array) {
    const totals = outflows(chain);
    this.rate = totals.reduce((most, total) => Math.max(most, total), 0);
    this.stay = totals.map((total) => 1 - total / this.rate);
    this.scratch = [totals.slice(), totals.slice()];
    [this.chain, this.context, this.reward] = [chain, context, reward];
  }

  advance(from: Float64Array, time: number): Float64Array {
    const steps = this.rate * time;
    this.earned = steps === 0 && this.reward ? time * dot(from, this.reward) : 0;
    if (steps === 0) return from;
    if (from.length > MAX_TABLED_STATES || this.reward) return this.move(from, steps);
    const known = this.tabled.get(steps);
    if (known) return times(from, known);
    if (known === undefined) {
      if (this.tabled.size < MAX_TABLED_TIMES) this.tabled.set(steps, null);
      return this.move(from, steps);
    }
    const size = from.length;
    const matrix = new Float64Array(size * size);
    for (let state = 0; state < size; state++) matrix.set(this.move(unit(size, state), steps), state * size);
    this.tabled.set(steps, matrix);
    return times(from, matrix);
  }

  private move(from: Float64Array, steps: number): Float64Array {
    if (!this.prefersLadder(steps)) return this.walk(from, steps);
    let whole = Math.floor(steps);
    let mass = this.walk(from, steps - whole);
    for (let level = 0; whole > 0; level++) {
      const half = Math.floor(whole / 2);
      if (whole > 2 * half) {
        const { matrix, earned } = this.rung(level);
        if (this.reward) this.earned += dot(mass, earned);
        const next = times(mass, matrix, this.scratch[0]);
        this.scratch[0] = mass;
        mass = next;
      }
      whole = half;
    }
    return mass;
  }

  /** For a large chain, one walk serves all times: what `observe` gives after each step is kept. */
  observer(from: Float64Array, observe: (mass: Float64Array) => Float64Array): (time: number) => Float64Array {
    const seen = [observe(from)];
    let mass = from;
    return (time) => {
      const steps = this.rate * time;
      if (steps === 0) return seen[0];
      if (from.length <= 2 * MAX_TABLED_STATES || this.prefersLadder(Math.max(0, steps - seen.length)))
        return observe(this.advance(from, time));
      const { first, weights } = this.weightsFor(steps);
      while (seen.length < first + weights.length) {
        mass = this.step(mass, new Float64Array(mass.length));
        seen.push(observe(mass));
      }
      const sums = new Float64Array(seen[0].length);
      for (let i = 0; i < weights.length; i++) addTo(sums, seen[first + i], weights[i]);
      return sums;
    };
  }

  private prefersLadder(steps: number): boolean {
    const { size, targets } = this.chain;
    const work = steps * (size + targets.length + 20);
    const levels = Math.log2(steps + 1);
    const toBuild = size ** 3 * Math.max(0, levels - this.ladder.length);
    if (size <= MAX_DENSE_STATES && size * size * levels < work && toBuild < this.walked + work) return true;
    if (work > MAX_WALK_WORK) throw stepLimit(steps);
    return false;
  }

  private weightsFor(steps: number): { first: number; weights: ArrayLike<number> } {
    if (steps > 500) return poissonWindow(steps, 1e-60);
    const weights = [Math.exp(-steps)];
    let depth = Math.min(this.chain.size, MOST_DEPTH);
    for (let k = 1; depth > 0 && weights[k - 1] > TINY; k++) {
      weights.push((weights[k - 1] * steps) / k);
      if (k > steps && weights[k] < 1e-16) depth--;
    }
    return { first: 0, weights };
  }

  private walk(from: Float64Array, steps: number): Float64Array {
    const { first, weights } = this.weightsFor(steps);
    const sums = new Float64Array(from.length);
    let mass = this.scratch[0];
    let spare = this.scratch[1];
    mass.set(from);
    let earnedSoFar = 0;
    for (let k = 0; k < first + weights.length; k++) {
      if (k >= first) {
        addTo(sums, mass, weights[k - first]);
        this.earned += (weights[k - first] * earnedSoFar) / this.rate;
      }
      if (this.reward) earnedSoFar += dot(mass, this.reward);
      const next = this.step(mass, spare);
      spare = mass;
      mass = next;
    }
    return sums;
  }

  private step(mass: Float64Array, into: Float64Array): Float64Array {
    const { size, rowStart, targets, weights } = this.chain;
    const work = size + targets.length + 20;
    if (this.walked >= this.nextCheck) {
      this.nextCheck = this.walked + 1e6;
      this.context.checkpoint();
    }
    this.walked += work;
    for (let state = 0; state < size; state++) into[state] = mass[state] * this.stay[state];
    for (let state = 0; state < size; state++) {
      if (mass[state] < TINY) continue;
      const share = mass[state] / this.rate;
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) into[targets[edge]] += share * weights[edge];
    }
    return into;
  }

  private rung(level: number): Rung {
    if (level < this.ladder.length) return this.ladder[level];
    const { size } = this.chain;
    const earnedBefore = this.earned;
    while (this.ladder.length <= level) {
      this.context.ensureMemory(8 * size * size * (this.ladder.length + 1), "the powers of the chain");
      const last = this.ladder.at(-1);
      const earned = new Float64Array(size);
      const matrix = last ? squared(last.matrix, size, this.context) : new Float64Array(size * size);
      for (let state = 0; state < size; state++) {
        if (last) {
          earned[state] = last.earned[state] + dot(last.matrix.subarray(state * size, (state + 1) * size), last.earned);
          continue;
        }
        this.earned = 0;
        matrix.set(this.walk(unit(size, state), 1), state * size);
        earned[state] = this.earned;
      }
      this.ladder.push({ matrix, earned });
    }
    this.earned = earnedBefore;
    return this.ladder[level];
  }
}

export function unit(size: number, state: number): Float64Array {
  const mass = new Float64Array(size);
  mass[state] = 1;
  return mass;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function addTo(sums: Float64Array, added: ArrayLike<number>, factor = 1): void {
  for (let i = 0; i < sums.length; i++) sums[i] += factor * added[i];
}

export function times(
  mass: Float64Array,
  matrix: Float64Array,
  result: Float64Array = new Float64Array(mass.length),
): Float64Array {
  const size = mass.length;
  for (let column = 0; column < size; column++) result[column] = 0;
  for (let row = 0; row < size; row++) {
    const share = mass[row];
    if (share > TINY)
      for (let column = 0, at = row * size; column < size; column++) result[column] += share * matrix[at++];
  }
  return result;
}

/** Of a stochastic matrix. Each squaring would double the error in a row's sum, so the sums are put right. */
export function squared(matrix: Float64Array, size: number, context: Context): Float64Array {
  const result = new Float64Array(size * size);
  for (let state = 0; state < size; state++) {
    if (state % 16 === 15) context.checkpoint();
    const row = times(matrix.subarray(state * size, (state + 1) * size), matrix);
    addTo(result.subarray(state * size, (state + 1) * size), row, 1 / row.reduce((sum, share) => sum + share));
  }
  return result;
}
