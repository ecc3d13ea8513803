import type { Context } from "../../runtime/context.ts";
import { type OpenChain, outflows } from "../model/chain.ts";
import { PivotQueue } from "./pivot-queue.ts";

/** A state that reaches the remaining ones less often than this is, for doubles, never left. */
const SMALLEST_PIVOT = 1e-280;
const BYTES_PER_ENTRY = 48;
/** The entries are plain arrays on the JavaScript heap, which is smaller than the memory for typed arrays. */
const MAX_ENTRIES = 16_000_000;
const LEVEL = 2 ** 64;

interface Entries {
  readonly states: number[];
  readonly values: number[];
}

/**
 * Sparse Gaussian elimination after Grassmann, Taksar and Heyman (1985), with pivots in Markowitz's order. It never
 * subtracts, so every result has a small relative error however far apart the rates are.
 */
export class StateElimination {
  private readonly totals: Float64Array;
  private readonly leaks: Float64Array;
  /** Where each state goes. The row of an eliminated state is final, and sums to 1 with its leak. */
  private readonly rows: Entries[] = [];
  /** Who enters each state. Once it is eliminated: only those that remained then, with their values. */
  private readonly columns: Entries[] = [];
  private readonly inDegrees: Int32Array;
  private readonly pivots: Float64Array;
  private readonly isEliminated: Uint8Array;
  private readonly order: number[] = [];
  private readonly queue: PivotQueue;
  /** For the row at hand: one more than the place of each state in it. */
  private readonly places: Int32Array;
  private entries = 0;
  private readonly context: Context;

  constructor(chain: OpenChain, context: Context) {
    const { size } = chain;
    this.context = context;
    this.totals = outflows(chain);
    this.leaks = chain.leaks.map((leak, state) => leak / this.totals[state]);
    this.inDegrees = new Int32Array(size);
    this.places = new Int32Array(size);
    this.pivots = new Float64Array(size);
    this.isEliminated = new Uint8Array(size);
    this.queue = new PivotQueue(size);
    for (let state = 0; state < size; state++) {
      this.rows.push({ states: [], values: [] });
      this.columns.push({ states: [], values: [] });
    }
    for (let state = 0; state < size; state++) {
      if (state % 4096 === 0) context.checkpoint();
      const [start, end] = [chain.rowStart[state], chain.rowStart[state + 1]];
      const row = { states: [...chain.targets.subarray(start, end)], values: [...chain.weights.subarray(start, end)] };
      this.addToRow(state, row, 1 / this.totals[state]);
    }
    for (let state = 0; state < size; state++) this.rank(state);
  }

  /** Whether a chain of this size may be eliminated at all. */
  static fits(entries: number, context: Context): boolean {
    return entries <= Math.min(MAX_ENTRIES, context.limits.memoryBytes / BYTES_PER_ENTRY);
  }

  /** Does about `work` more steps, or none if the fill has outgrown the memory. True once all is eliminated. */
  advance(work: number): boolean {
    const size = this.rows.length;
    for (let done = 0; this.order.length < size && done < work && StateElimination.fits(this.entries, this.context); ) {
      if (this.order.length % 16 === 0)
        this.context.progress({ phase: "Solving", done: this.order.length, total: size });
      done += this.eliminate(this.queue.take());
    }
    return this.order.length === size;
  }

  /** The expected cost until the chain is left. It is infinite where doubles cannot hold it. */
  totalCosts(costs: Float64Array): Float64Array {
    const x = costs.map((cost, state) => cost / this.totals[state]);
    if (this.pivots.includes(0)) return x.fill(Number.POSITIVE_INFINITY);
    for (const state of this.order) {
      x[state] /= this.pivots[state];
      const { states, values } = this.columns[state];
      for (let i = 0; i < states.length; i++) x[states[i]] += values[i] * x[state];
    }
    for (const state of this.order.toReversed()) {
      const { states, values } = this.rows[state];
      for (let i = 0; i < states.length; i++) x[state] += values[i] * x[states[i]];
    }
    return x.every(Number.isFinite) ? x : x.fill(Number.POSITIVE_INFINITY);
  }

  /** For a chain without leaks: a multiple of its stationary distribution, unless for doubles it falls apart. */
  stationaryWeights(): Float64Array | undefined {
    if (this.pivots.indexOf(0) !== this.pivots.lastIndexOf(0)) return undefined;
    // A weight is `mantissa * LEVEL ** level`: those of a long queue span far more than the range of doubles.
    const mantissas = new Float64Array(this.pivots.length);
    const levels = new Float64Array(this.pivots.length).fill(Number.NEGATIVE_INFINITY);
    for (const state of this.order.toReversed()) {
      const { states, values } = this.columns[state];
      let level = states.reduce((top, source) => Math.max(top, levels[source]), Number.NEGATIVE_INFINITY);
      let mantissa = 0;
      for (const [i, source] of states.entries()) {
        if (mantissas[source] > 0) mantissa += values[i] * mantissas[source] * LEVEL ** (levels[source] - level);
      }
      if (this.pivots[state] === 0) [mantissa, level] = [1, 0];
      else mantissa /= this.pivots[state];
      if (mantissa === 0) continue;
      for (; mantissa > 1; level++) mantissa /= LEVEL;
      for (; mantissa < 1 / LEVEL; level--) mantissa *= LEVEL;
      [mantissas[state], levels[state]] = [mantissa, level];
    }
    const top = levels.reduce((a, b) => Math.max(a, b));
    return mantissas.map((mantissa, state) => (mantissa * LEVEL ** (levels[state] - top)) / this.totals[state]);
  }

  private rank(state: number): void {
    this.queue.set(state, this.inDegrees[state] * this.rows[state].states.length);
  }

  /** Sends all that enters `state` straight on to where it goes next. Returns the work done. */
  private eliminate(state: number): number {
    const { leaks, rows } = this;
    const successors = rows[state].states.slice();
    this.normalise(state);
    this.isEliminated[state] = 1;
    this.order.push(state);
    const sources = this.columns[state].states.filter((source) => !this.isEliminated[source]);
    let work = successors.length + 8;
    const values = sources.map((source) => {
      const value = takeEntry(rows[source], state);
      leaks[source] += value * leaks[state];
      work += rows[source].states.length + successors.length;
      this.addToRow(source, rows[state], value);
      return value;
    });
    this.columns[state] = { states: sources, values };
    for (const successor of successors) this.inDegrees[successor]--;
    for (const neighbour of successors) this.rank(neighbour);
    for (const neighbour of sources) this.rank(neighbour);
    return work;
  }

  private normalise(state: number): void {
    const { values } = this.rows[state];
    const pivot = values.reduce((sum, value) => sum + value, this.leaks[state]);
    if (pivot < SMALLEST_PIVOT) {
      this.rows[state] = { states: [], values: [] };
      this.leaks[state] = 1;
      return;
    }
    this.pivots[state] = pivot;
    this.leaks[state] /= pivot;
    for (let i = 0; i < values.length; i++) values[i] /= pivot;
  }

  private addToRow(state: number, added: Entries, factor: number): void {
    const { places } = this;
    const { states, values } = this.rows[state];
    for (let i = 0; i < states.length; i++) places[states[i]] = i + 1;
    for (let i = 0; i < added.states.length; i++) {
      const target = added.states[i];
      if (places[target] !== 0) values[places[target] - 1] += factor * added.values[i];
      else if (target !== state) {
        places[target] = states.push(target);
        values.push(factor * added.values[i]);
        this.columns[target].states.push(state);
        this.inDegrees[target]++;
        this.entries++;
      }
    }
    for (let i = 0; i < states.length; i++) places[states[i]] = 0;
  }
}

function takeEntry({ states, values }: Entries, state: number): number {
  const place = states.indexOf(state);
  const value = values[place];
  states[place] = states[states.length - 1];
  values[place] = values[values.length - 1];
  states.pop();
  values.pop();
  return value;
}
