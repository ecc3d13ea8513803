import type { Matrix } from "../../model/tree.ts";
import { type Aging, END } from "../../semantics/aging.ts";

/** The rates between the phases of an event, which starts in the first. The last is "failed". The diagonal is 0. */
export type PhaseRates = Matrix<number>;

/** An active event as a small Markov chain, with its repair. */
export function phaseRatesOf({ active, repair }: Aging): PhaseRates {
  const rows = Array.from({ length: active.length + 1 }, () => new Array<number>(active.length + 1).fill(0));
  active.forEach((steps, phase) => {
    for (const { to, rate } of steps) rows[phase][to === END ? active.length : to] = rate;
  });
  rows[active.length][0] = repair;
  return rows;
}

export function sumOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/**
 * The probability of each phase at a time, by scaling and squaring. All terms are positive, and each squaring
 * restores the row sums, so that small entries stay accurate also where rates lie many orders of magnitude apart.
 */
export function phasesAt(rates: PhaseRates, time: number): readonly number[] {
  if (time === Number.POSITIVE_INFINITY) return phasesInTheLimit(rates);
  const exits = rates.map(sumOf);
  const fastest = Math.max(...exits);
  const squarings = Math.max(0, Math.ceil(Math.log2(fastest) + Math.log2(time)) + 1);
  const step = time * 2 ** -squarings;
  const shifted = rates.map((row, i) => row.map((rate, j) => step * (i === j ? fastest - exits[i] : rate)));
  let term: Matrix<number> = rates.map((row, i) => row.map((_, j) => (i === j ? 1 : 0)));
  let power = term;
  for (let n = 1; n < rates.length + 18; n++) {
    term = multiply(term, shifted).map((row) => row.map((entry) => entry / n));
    power = power.map((row, i) => row.map((entry, j) => entry + term[i][j]));
  }
  power = power.map(normalize);
  for (let i = 0; i < squarings; i++) power = multiply(power, power).map(normalize);
  return power[0];
}

function multiply(left: Matrix<number>, right: Matrix<number>): number[][] {
  return left.map((row) => {
    const product = new Array<number>(row.length).fill(0);
    row.forEach((entry, k) => {
      if (entry !== 0) for (let j = 0; j < row.length; j++) product[j] += entry * right[k][j];
    });
    return product;
  });
}

function normalize(row: readonly number[]): number[] {
  const sum = sumOf(row);
  return row.map((entry) => entry / sum);
}

/** Phases only advance, but for repair. So one pass gives the chance to visit each within a lifetime. */
function phasesInTheLimit(rates: PhaseRates): readonly number[] {
  const exits = rates.map(sumOf);
  const visits = new Array<number>(rates.length).fill(0).with(0, 1);
  for (let phase = 0; phase < rates.length - 1; phase++) {
    for (let next = phase + 1; next < rates.length && exits[phase] > 0; next++) {
      visits[next] += (visits[phase] * rates[phase][next]) / exits[phase];
    }
  }
  const stuck = visits.map((chance, phase) => (exits[phase] === 0 ? chance : 0));
  return normalize(sumOf(stuck) > 0 ? stuck : visits.map((chance, phase) => chance && chance / exits[phase]));
}
