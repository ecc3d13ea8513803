import { SMALLEST_WEIGHT } from "../../numeric/poisson-series.ts";
import type { Automaton } from "../model/automaton.ts";
import { type OpenChain, outflows } from "../model/chain.ts";
import { instantStates, passOn, structureOf } from "../model/structure.ts";

/** A jump by columns is a quarter faster than by rows, but they double the chain's memory. Short runs do without. */
const JUMPS_BY_ROWS = 500;
/** Rows skip the states without mass, so they are faster unless this share of the states has some. */
const DENSE_SHARE = 0.8;

/** The matrix of one jump by columns, with its diagonal apart. */
interface Columns {
  readonly starts: Int32Array;
  readonly sources: Int32Array;
  readonly chances: Float64Array;
  readonly stays: Float64Array;
}

/**
 * A uniformised chain: it jumps at one rate everywhere, often to where it is. Every method that weighs steps by
 * Poisson's law takes them here. An automaton's mass never rests in a state that takes no time.
 */
export class JumpChain {
  /** Jumps per time unit. */
  readonly rate: number;
  private readonly chain: Automaton | OpenChain;
  private readonly totals: Float64Array;
  private readonly instants: Int32Array;
  private columns?: Columns;
  private jumps = 0;
  private isDense = false;

  /** The rate is `margin` times the largest outflow, or `idleRate` in a chain in which nothing ever moves. */
  constructor(chain: Automaton | OpenChain, margin = 1, idleRate = 0) {
    const isAutomaton = "kinds" in chain;
    this.chain = chain;
    this.totals = isAutomaton ? structureOf(chain).totals : outflows(chain);
    this.instants = isAutomaton ? instantStates(chain) : new Int32Array(0);
    const fastest = isAutomaton ? structureOf(chain).fastest : this.totals.reduce((a, b) => Math.max(a, b), 0);
    this.rate = margin * fastest || idleRate;
  }

  /** About how many operations a jump takes at most. */
  get work(): number {
    return this.chain.size + this.chain.rowStart[this.chain.size];
  }

  /** The distribution at time 0 of a run from `state`. */
  startAt(state: number): Float64Array {
    const mass = new Float64Array(this.chain.size);
    mass[state] = 1;
    this.settle(mass);
    return mass;
  }

  jump(mass: Float64Array, next: Float64Array): void {
    if (++this.jumps % JUMPS_BY_ROWS === 0) {
      this.isDense = mass.reduce((count, share) => count + +(share >= SMALLEST_WEIGHT), 0) >= DENSE_SHARE * mass.length;
    }
    if (this.isDense) this.multiply(mass, next, 0, mass.length);
    else this.scatter(mass, next);
    this.settle(next);
  }

  /** One jump of any vector, also a signed one, into the states from `low` to `high`. None is passed on from there. */
  multiply(from: Float64Array, into: Float64Array, low: number, high: number): void {
    this.columns ??= this.transposed();
    const { starts, sources, chances, stays } = this.columns;
    for (let state = low, place = starts[low]; state < high; state++) {
      let sum = stays[state] * from[state];
      for (const end = starts[state + 1]; place < end; place++) sum += chances[place] * from[sources[place]];
      // Arithmetic on subnormal numbers is many times slower.
      into[state] = Math.abs(sum) < SMALLEST_WEIGHT ? 0 : sum;
    }
  }

  private scatter(mass: Float64Array, next: Float64Array): void {
    const { size, rowStart, targets, weights } = this.chain;
    const { rate, totals } = this;
    next.fill(0);
    for (let state = 0; state < size; state++) {
      if (mass[state] < SMALLEST_WEIGHT) continue;
      const share = mass[state] / rate;
      next[state] += mass[state] * (1 - totals[state] / rate);
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) next[targets[edge]] += share * weights[edge];
    }
  }

  private transposed(): Columns {
    const { size, rowStart, targets, weights } = this.chain;
    const { rate } = this;
    const edges = rowStart[size];
    const [starts, sources, chances] = [new Int32Array(size + 1), new Int32Array(edges), new Float64Array(edges)];
    for (let edge = 0; edge < edges; edge++) starts[targets[edge]]++;
    for (let state = 0; state < size; state++) starts[state + 1] += starts[state];
    for (let state = size - 1; state >= 0; state--) {
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        const place = --starts[targets[edge]];
        sources[place] = state;
        // Only the weights of a state that takes no time, and so has no mass, can be above the rate.
        chances[place] = Math.min(1, weights[edge] / rate);
      }
    }
    return { starts, sources, chances, stays: this.totals.map((total) => Math.max(0, 1 - total / rate)) };
  }

  private settle(mass: Float64Array): void {
    if (this.instants.length > 0) passOn(this.chain as Automaton, this.instants, mass);
  }
}
