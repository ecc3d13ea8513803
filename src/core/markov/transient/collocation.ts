import { legendreAt, relax, stepFactor, TERMS, tailOf, valueAtEnd } from "../../numeric/legendre.ts";
import type { Context } from "../../runtime/context.ts";
import { type Automaton, TIMED } from "../model/automaton.ts";
import { effectiveTime, structureOf } from "../model/structure.ts";
import type { Observer } from "./observer.ts";

/** Of the observed sums, within a step. */
const TOLERANCE = 1e-9;
/** Of a state, beside the most that it has held. Only its value at the end counts, which has twice the order. */
const STATE_TOLERANCE = 1e-5;
/** In a far tail, what was once a negligible state carries the sum. So there each state is held to what it has now. */
const STRICT_STATE_TOLERANCE = 1e-8;
/** A sum that has fallen below this share of its peak is in a far tail. */
const FAR_TAIL = 1e-6;
const NEGLIGIBLE = 1e-270;
const CHECKPOINT_MASK = 0x3fff;

interface Piece {
  readonly from: number;
  readonly to: number;
  /** A polynomial for each observed sum. */
  readonly series: Float64Array;
  /** The most that each sum has been, up to this piece. */
  readonly peaks: Float64Array;
}

/**
 * The distribution over time of an automaton without cycles, at a cost that grows with the logarithm of its stiffness.
 * In the order of the graph, each state has one linear equation in what flows into it, which `relax` solves for a
 * whole step. Steps grow geometrically, as far as the error allows.
 */
export class Collocation {
  private readonly automaton: Automaton;
  private readonly observer: Observer;
  private readonly mass: Float64Array;
  private readonly peak: Float64Array;
  private readonly series: Float64Array;
  private readonly pieces: Piece[] = [];
  private readonly start: Float64Array;
  private readonly isStrict: boolean;
  private strictTwin?: Collocation;
  private time = 0;
  private step: number;

  constructor(automaton: Automaton, observer: Observer, start: Float64Array, context: Context, isStrict = false) {
    context.ensureMemory(8 * (TERMS + 3) * automaton.size, "the solution over time");
    this.automaton = automaton;
    this.observer = observer;
    this.start = start;
    this.isStrict = isStrict;
    this.mass = start.slice();
    this.peak = start.slice();
    this.series = new Float64Array(TERMS * automaton.size);
    this.step = 1 / structureOf(automaton).fastest;
  }

  /** Tiny sums have their relative accuracy only after some steps, so leave early times to uniformization. */
  at(asked: number, context: Context, keepsTails: boolean): Float64Array {
    const time = effectiveTime(this.automaton, asked);
    while (this.time < time) this.tryStep(context);
    const { from, to, series, peaks } = this.pieces.find((piece) => time <= piece.to) as Piece;
    const basis = legendreAt((time - from) / (to - from));
    const sums = new Float64Array(this.observer.count);
    for (let i = 0; i < sums.length; i++) {
      let sum = 0;
      for (let k = TERMS - 1; k >= 0; k--) sum += basis[k] * series[i * TERMS + k];
      sums[i] = Math.max(0, sum);
    }
    if (!keepsTails || sums.every((sum, i) => sum >= FAR_TAIL * peaks[i])) return sums;
    this.strictTwin ??= new Collocation(this.automaton, this.observer, this.start, context, true);
    return this.strictTwin.at(asked, context, false);
  }

  private tryStep(context: Context): void {
    context.progress({ phase: "Solving over time", done: this.pieces.length });
    const { time, step, mass, peak } = this;
    let excess = this.flow(context);
    const series = this.observeSeries();
    for (let at = 0; at < series.length; at += TERMS) {
      const least = Math.min(Math.abs(valueAtEnd(series, at)), Math.abs(series[at]));
      excess = Math.max(excess, tailOf(series, at) / (TOLERANCE * least + NEGLIGIBLE));
    }
    // A power of t beyond the polynomial's degree looks alike on every first step, however short.
    if (time === 0) excess = 1;
    this.step = Math.min(step * stepFactor(excess), 1e300);
    if (excess > 1) return;
    for (let state = 0; state < mass.length; state++) {
      const end = valueAtEnd(this.series, state * TERMS);
      mass[state] = Math.abs(end) < NEGLIGIBLE * TOLERANCE ** 2 ? 0 : end;
      if (end > peak[state] || this.isStrict) peak[state] = Math.abs(end);
    }
    this.time += step;
    const before = this.pieces.at(-1)?.peaks ?? new Float64Array(this.observer.count);
    const peaks = before.map((most, i) => Math.max(most, series[i * TERMS]));
    this.pieces.push({ from: time, to: this.time, series, peaks });
  }

  /** Solves every state over the step, and gives the largest error as a multiple of the tolerance. */
  private flow(context: Context): number {
    const { size, kinds, rowStart, targets, weights } = this.automaton;
    const { order, totals } = structureOf(this.automaton);
    const { series, mass, peak, step } = this;
    const tolerance = this.isStrict ? STRICT_STATE_TOLERANCE : STATE_TOLERANCE;
    let excess = 0;
    series.fill(0);
    for (let i = size - 1; i >= 0; i--) {
      if ((i & CHECKPOINT_MASK) === CHECKPOINT_MASK) context.checkpoint();
      const state = order[i];
      const at = state * TERMS;
      if (mass[state] === 0 && series[at] === 0) continue;
      const isTimed = kinds[state] === TIMED;
      if (isTimed) {
        relax(series, at, mass[state], totals[state], step);
        const scale = Math.max(peak[state], Math.abs(series[at]));
        excess = Math.max(excess, tailOf(series, at) / (tolerance * scale + NEGLIGIBLE));
      }
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        const weight = isTimed ? weights[edge] : weights[edge] / totals[state];
        const to = targets[edge] * TERMS;
        for (let k = 0; k < TERMS; k++) series[to + k] += weight * series[at + k];
      }
      if (!isTimed) series.fill(0, at, at + TERMS);
    }
    return excess;
  }

  private observeSeries(): Float64Array {
    const { observer, series } = this;
    const result = new Float64Array(TERMS * observer.count);
    const coefficients = new Float64Array(this.mass.length);
    const sums = new Float64Array(observer.count);
    for (let k = 0; k < TERMS; k++) {
      for (let state = 0; state < coefficients.length; state++) coefficients[state] = series[state * TERMS + k];
      observer.observe(coefficients, sums.fill(0));
      for (let i = 0; i < sums.length; i++) result[i * TERMS + k] = sums[i];
    }
    return result;
  }
}
