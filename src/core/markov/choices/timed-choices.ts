import { relax, stepFactor, TERMS, tailOf, toCoefficients, toValues, valueAtEnd } from "../../numeric/legendre.ts";
import type { Context } from "../../runtime/context.ts";
import { type Automaton, AutomatonBuilder, CHOICE, isChoice, type StateKind, TIMED } from "../model/automaton.ts";
import { effectiveTime, instantStates, laterStates, structureOf } from "../model/structure.ts";
import { classObserver } from "../transient/observer.ts";
import { Transient } from "../transient/transient.ts";
import { expectedPayoffs } from "./expectation.ts";
import { unsolvedChoices } from "./payoff.ts";

/** Relative, for each state and step. A change of the best choice is a kink, which costs a few short steps. */
const TOLERANCE = 5e-8;
const NEGLIGIBLE = 1e-270;
const CHECKPOINT_MASK = 0x3fff;

/**
 * The least or greatest probability of being in a marked state at each finite time, where a choice may depend on the
 * time that is left. It integrates the Bellman equations by the collocation of legendre.ts.
 */
export function bestAtTimes(
  automaton: Automaton,
  marked: Uint8Array,
  times: readonly number[],
  policy: "min" | "max",
  context: Context,
): number[] {
  if (structureOf(automaton).componentOf) return bestStart(automaton, marked, times, policy, context);
  const values = new BellmanValues(automaton, marked, policy, context);
  const rising = times.toSorted((a, b) => a - b);
  const valueAt = new Map(rising.map((time) => [time, values.advanceTo(effectiveTime(automaton, time))]));
  return times.map((time) => valueAt.get(time) as number);
}

/** Below this, one minus a probability has lost digits. */
const NEAR_CERTAINTY = 0.01;

/** One minus each of the probabilities that `bestAtTimes` gave. The small ones are solved for, and so keep their digits. */
export function complementsAtTimes(
  automaton: Automaton,
  marked: Uint8Array,
  times: readonly number[],
  policy: "min" | "max",
  best: readonly number[],
  context: Context,
): number[] {
  const small = times.filter((_, i) => 1 - best[i] < NEAR_CERTAINTY);
  if (small.length === 0) return best.map((chance) => 1 - chance);
  const solved = bestAtTimes(
    automaton,
    marked.map((mark) => 1 - mark),
    small,
    policy === "min" ? "max" : "min",
    context,
  );
  return times.map((time, i) => solved[small.indexOf(time)] ?? 1 - best[i]);
}

class BellmanValues {
  private readonly automaton: Automaton;
  private readonly sign: number;
  private readonly context: Context;
  private readonly instantsLastFirst: Int32Array;
  /** Of each state, with `time` left. */
  private readonly values: Float64Array;
  private readonly series: Float64Array;
  private readonly best = new Float64Array(TERMS);
  private readonly candidate = new Float64Array(TERMS);
  private time = 0;
  private step: number;

  constructor(automaton: Automaton, marked: Uint8Array, policy: "min" | "max", context: Context) {
    context.ensureMemory(8 * (TERMS + 2) * automaton.size, "the solution over time");
    this.automaton = automaton;
    this.sign = policy === "max" ? 1 : -1;
    this.context = context;
    this.instantsLastFirst = instantStates(automaton).reverse();
    this.values = Float64Array.from(marked);
    this.series = new Float64Array(TERMS * automaton.size);
    this.step = 1 / structureOf(automaton).fastest;
  }

  /** The value of the initial state. */
  advanceTo(end: number): number {
    const { values, series } = this;
    // The first step cannot be checked, so it is short enough for its error to be outgrown.
    if (this.time === 0 && end > 0) this.step = Math.min(this.step, end) / 256;
    while (this.time < end) {
      this.context.progress({ phase: "Solving choices over time", done: this.time, total: end });
      const step = Math.min(this.step, end - this.time);
      const excess = this.sweep(step);
      const isGood = excess <= 1 || this.time === 0 || step < 1e-12 * this.time;
      if (!isGood || step === this.step) this.step = step * (isGood && excess > 1 ? 2 : stepFactor(excess));
      if (!isGood) continue;
      for (let state = 0; state < values.length; state++) values[state] = valueAtEnd(series, state * TERMS);
      this.time = step === end - this.time ? end : this.time + step;
    }
    return Math.min(1, Math.max(0, this.initialValue()));
  }

  private initialValue(): number {
    const { kinds, rowStart, targets, weights } = this.automaton;
    const { values, sign } = this;
    for (const state of this.instantsLastFirst) {
      let value = kinds[state] === CHOICE ? values[targets[rowStart[state]]] : 0;
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        if (kinds[state] === CHOICE) value = sign * Math.max(sign * value, sign * values[targets[edge]]);
        else value += weights[edge] * values[targets[edge]];
      }
      values[state] = value;
    }
    return values[0];
  }

  /** Solves every state over the step, and gives the largest error as a multiple of the tolerance. */
  private sweep(step: number): number {
    const { size, kinds, rowStart, targets, weights } = this.automaton;
    const { order, totals } = structureOf(this.automaton);
    const { series, values } = this;
    let excess = 0;
    series.fill(0);
    for (let i = 0; i < size; i++) {
      if ((i & CHECKPOINT_MASK) === CHECKPOINT_MASK) this.context.checkpoint();
      const state = order[i];
      const at = state * TERMS;
      if (kinds[state] === CHOICE) {
        this.choose(state);
        continue;
      }
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
        const weight = weights[edge];
        const from = targets[edge] * TERMS;
        for (let k = 0; k < TERMS; k++) series[at + k] += weight * series[from + k];
      }
      if (kinds[state] !== TIMED) continue;
      relax(series, at, values[state], totals[state], step);
      const scale = Math.max(Math.abs(values[state]), Math.abs(series[at]));
      excess = Math.max(excess, tailOf(series, at) / (TOLERANCE * scale + NEGLIGIBLE));
    }
    return excess;
  }

  private choose(state: number): void {
    const { rowStart, targets } = this.automaton;
    const { series, best, candidate, sign } = this;
    toValues(series, targets[rowStart[state]] * TERMS, best);
    for (let edge = rowStart[state] + 1; edge < rowStart[state + 1]; edge++) {
      toValues(series, targets[edge] * TERMS, candidate);
      for (let point = 0; point < TERMS; point++) {
        if (sign * candidate[point] > sign * best[point]) best[point] = candidate[point];
      }
    }
    toCoefficients(best, series, state * TERMS);
  }
}

/** With cycles, all choices must be made at time 0: between the timed states in which a run can set out. */
function bestStart(
  automaton: Automaton,
  marked: Uint8Array,
  times: readonly number[],
  policy: "min" | "max",
  context: Context,
): number[] {
  const { kinds, rowStart, targets, weights } = automaton;
  if (times.length === 0) return [];
  if (laterStates(automaton).some((isLater, state) => isLater && isChoice(automaton, state))) {
    throw unsolvedChoices("it has cycles, and choices after the start; ask for a measure without a time");
  }
  const opening = new AutomatonBuilder(context);
  const numberOf = new Map([[0, 0]]);
  for (const state of numberOf.keys()) {
    opening.addState(kinds[state] as StateKind);
    for (let edge = rowStart[state]; kinds[state] !== TIMED && edge < rowStart[state + 1]; edge++) {
      if (!numberOf.has(targets[edge])) numberOf.set(targets[edge], numberOf.size);
      opening.addEdge(numberOf.get(targets[edge]) as number, weights[edge]);
    }
  }
  const curves = [...numberOf.keys()].map((state) => {
    const transient = kinds[state] === TIMED ? new Transient(automaton, classObserver(marked, 2), state) : undefined;
    return times.map((time) => transient?.at(time, context)[1] ?? 0);
  });
  const start = opening.build();
  return times.map((_, i) => expectedPayoffs(start, { final: (state) => curves[state][i] }, policy, context)[0]);
}
