import type { Context } from "../context.ts";
import type { Automaton } from "./automaton.ts";
import type { Payoff } from "./expectation.ts";
import { structureOf } from "./structure.ts";

const DENSE_STATES = 1100;
const SETTLED = 1e-14;

/** Excursions: from each member of a cycle until it is left, or its first member is reached. Members are numbered. */
interface Excursions {
  readonly rowStart: Int32Array;
  /** Only the edges between members, and none into the first. */
  readonly targets: readonly number[];
  readonly weights: readonly number[];
  /** For each member, what it gains at a rate: payoff, time, leaving the cycle, coming back to the first member. */
  readonly gains: Float64Array;
  readonly totals: Float64Array;
}

const [PAYOFF, TIME, LEAVE, RETURN, COLUMNS] = [0, 1, 2, 3, 4];

/**
 * Fills in the values of a strongly connected set of timed states, from those of its successors. A run is cut into
 * excursions from the first member. Nothing is subtracted, so a chance of 1e-20 to leave keeps its digits.
 */
export function solveCycle(
  automaton: Automaton,
  members: Int32Array,
  payoff: Payoff,
  values: Float64Array,
  context: Context,
): void {
  const excursions = excursionsOf(automaton, members, payoff, values);
  const { gains } = excursions;
  if (gains.includes(Number.POSITIVE_INFINITY)) {
    for (const state of members) values[state] = Number.POSITIVE_INFINITY;
    return;
  }
  const sums = members.length <= DENSE_STATES ? eliminate(excursions, context) : iterate(excursions, context);
  const isTrap = sums[LEAVE] === 0;
  const first = sums[PAYOFF] / sums[isTrap ? TIME : LEAVE];
  members.forEach((state, member) => {
    const onward = sums[COLUMNS * member + PAYOFF] + sums[COLUMNS * member + RETURN] * first;
    values[state] = isTrap || member === 0 ? first : onward;
  });
}

function excursionsOf(automaton: Automaton, members: Int32Array, payoff: Payoff, values: Float64Array): Excursions {
  const memberOf = new Map(Array.from(members, (state, member) => [state, member]));
  const rowStart = new Int32Array(members.length + 1);
  const targets: number[] = [];
  const weights: number[] = [];
  const gains = new Float64Array(COLUMNS * members.length);
  members.forEach((state, member) => {
    for (let edge = automaton.rowStart[state]; edge < automaton.rowStart[state + 1]; edge++) {
      const weight = automaton.weights[edge];
      const target = memberOf.get(automaton.targets[edge]);
      if (target === undefined) {
        gains[COLUMNS * member + PAYOFF] += weight * values[automaton.targets[edge]];
        gains[COLUMNS * member + LEAVE] += weight;
      } else if (target === 0) gains[COLUMNS * member + RETURN] += weight;
      else {
        targets.push(target);
        weights.push(weight);
      }
    }
    rowStart[member + 1] = targets.length;
  });
  const isTrap = members.every((_, member) => gains[COLUMNS * member + LEAVE] === 0);
  members.forEach((state, member) => {
    gains[COLUMNS * member + PAYOFF] += isTrap ? payoff.final(state) : (payoff.rate?.(state) ?? 0);
    gains[COLUMNS * member + TIME] = 1;
  });
  const { totals } = structureOf(automaton);
  return { rowStart, targets, weights, gains, totals: Float64Array.from(members, (state) => totals[state]) };
}

/** The elimination of Grassmann, Taksar and Heyman: each pivot is the sum of the rates that remain in its row. */
function eliminate({ rowStart, targets, weights, gains, totals }: Excursions, context: Context): Float64Array {
  const size = totals.length;
  const width = COLUMNS + size;
  const rows = Array.from(totals, (_, member) => {
    const row = new Float64Array(width);
    row.set(gains.subarray(COLUMNS * member, COLUMNS * (member + 1)));
    for (let edge = rowStart[member]; edge < rowStart[member + 1]; edge++)
      row[COLUMNS + targets[edge]] += weights[edge];
    return row;
  });
  for (let last = size - 1; last >= 0; last--) {
    context.checkpoint();
    const pivot = rows[last].subarray(0, COLUMNS + last);
    const total = pivot.subarray(LEAVE).reduce((sum, rate) => sum + rate);
    for (let column = 0; column < pivot.length; column++) pivot[column] /= total;
    for (let member = 0; member < last; member++) addMultiple(rows[member], pivot, rows[member][COLUMNS + last]);
  }
  const sums = new Float64Array(COLUMNS * size);
  rows.forEach((row, member) => {
    for (let column = 0; column < COLUMNS; column++) {
      let sum = row[column];
      for (let other = 1; other < member; other++) sum += row[COLUMNS + other] * sums[COLUMNS * other + column];
      sums[COLUMNS * member + column] = sum;
    }
  });
  return sums;
}

function addMultiple(row: Float64Array, other: Float64Array, factor: number): void {
  if (factor === 0) return;
  for (let column = 0; column < other.length; column++) row[column] += factor * other[column];
}

/** Gauss-Seidel from 0. It has settled when no sum grows, and each excursion is sure to have ended. */
function iterate({ rowStart, targets, weights, gains, totals }: Excursions, context: Context): Float64Array {
  const sums = new Float64Array(gains.length);
  for (let settled = false, sweep = 0; !settled; sweep++) {
    context.progress({ phase: "Solving cycles", done: sweep });
    settled = true;
    for (let step = 0; step < totals.length; step++) {
      const member = sweep % 2 === 0 ? step : totals.length - 1 - step;
      for (let column = 0; column < COLUMNS; column++) {
        const place = COLUMNS * member + column;
        let sum = gains[place];
        for (let edge = rowStart[member]; edge < rowStart[member + 1]; edge++) {
          sum += weights[edge] * sums[COLUMNS * targets[edge] + column];
        }
        sum /= totals[member];
        if (sum - sums[place] > SETTLED * sum) settled = false;
        sums[place] = sum;
      }
      if (sums[COLUMNS * member + LEAVE] + sums[COLUMNS * member + RETURN] < 1 - 1e-8) settled = false;
    }
  }
  return sums;
}
