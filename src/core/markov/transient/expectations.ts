import { poissonWindow, SMALLEST_WEIGHT } from "../../numeric/poisson-series.ts";
import type { Context } from "../../runtime/context.ts";
import { specialised } from "../../runtime/specialise.ts";
import { type Chain, type OpenChain, outflows } from "../model/chain.ts";
import { Evolution, MAX_SQUARED_SIZE, MAX_WALK_WORK, stepLimit } from "./evolution.ts";

/** The mean of a value of the states at a time or, if `isCumulative`, its integral until then. */
export interface Expectation {
  /** None is negative. */
  readonly values: Float64Array;
  readonly time: number;
  readonly isCumulative?: boolean;
}

/** The weight of each step in an expectation: `before` up to the step `first`, then the listed ones, then 0. */
export interface StepWeights {
  readonly before: number;
  readonly first: number;
  readonly weights: Float64Array;
}

const POISSON_CUT = 1e-40;
/** Beyond this many steps even their weights are too many to list. */
const MAX_STEPS = 1e12;
const TOLERANCE = 1e-9;
const STEPS_PER_CHECK = 16;
/** A little over the largest outflow, so that the steps of a periodic chain do not swing for ever. */
export const MARGIN = 1.02;

export function stepWeights(rate: number, { time, isCumulative }: Expectation): StepWeights {
  if (rate * time > MAX_STEPS) throw stepLimit(rate * time);
  const { first, weights } = poissonWindow(rate * time, POISSON_CUT * Math.min(1, rate * time));
  if (!isCumulative) return { before: 0, first, weights };
  const tails = new Float64Array(weights.length);
  for (let i = weights.length - 2; i >= 0; i--) tails[i] = tails[i + 1] + weights[i + 1] / rate;
  return { before: 1 / rate, first, weights: tails };
}

export function weightOf({ before, first, weights }: StepWeights, step: number): number {
  return step < first ? before : (weights[step - first] ?? 0);
}

/** The sum of the weights of this step and all later ones. */
export function weightFrom({ before, first, weights }: StepWeights, step: number): number {
  const listed = weights.subarray(Math.max(0, step - first)).reduce((sum, weight) => sum + weight, 0);
  return before * Math.max(0, first - step) + listed;
}

export function fastestRate(chain: OpenChain): number {
  const totals = outflows(chain);
  let fastest = 0;
  for (let state = 0; state < totals.length; state++) if (totals[state] > fastest) fastest = totals[state];
  return fastest;
}

/** Whether to double a short time with dense matrices is cheaper than to take all the steps. */
export function isWorthSquaring({ size, rowStart }: Chain, steps: number): boolean {
  const work = size + rowStart[size] + 20;
  return size <= MAX_SQUARED_SIZE && size * (2 * size * size * Math.log2(steps + 2) + 400 * work) < steps * work;
}

/** From every state of a chain of rates. Each has a relative error of about 1e-9, or is below 1e-30 of the largest. */
export function expectations(chain: OpenChain, question: Expectation, context: Context): Float64Array {
  const { values, time, isCumulative } = question;
  const rate = MARGIN * fastestRate(chain);
  if (rate * time === 0) return values.map((value) => (isCumulative ? value * time : value));
  if (!isWorthSquaring(chain, rate * time)) {
    const stays = outflows(chain).map((total) => 1 - total / rate);
    const chances = { ...chain, weights: chain.weights.map((weight) => weight / rate) };
    return sumSteps(chances, stays, values, stepWeights(rate, question), context);
  }
  const outcomeOf = new Evolution(chain, context).over(time, chain.size);
  return values.map((_, start) => {
    const { distribution, occupancy } = outcomeOf(start);
    return (isCumulative ? occupancy : distribution).reduce((sum, share, state) => sum + share * values[state], 0);
  });
}

/** The same for a chain of probabilities, whose time counts steps. `stays` has its self-loops. */
export function stepExpectations(
  chain: Chain,
  stays: Float64Array,
  question: Expectation,
  context: Context,
): Float64Array {
  const { values, time, isCumulative } = question;
  if (isWorthSquaring(chain, time)) return byPowers(chain, stays, question, context);
  const weights = { before: isCumulative ? 1 : 0, first: time, weights: Float64Array.of(isCumulative ? 0 : 1) };
  return sumSteps(chain, stays, values, weights, context);
}

/** A step only averages, so all later values lie between the least and the greatest. Once those meet, the rest is known. */
function sumSteps(
  chain: Chain,
  stays: Float64Array,
  values: Float64Array,
  weights: StepWeights,
  context: Context,
): Float64Array {
  const { size, rowStart } = chain;
  const total = weights.first + weights.weights.length;
  const sums = new Float64Array(size);
  const [present, next] = [values.slice(), new Float64Array(size)];
  const arrays = { ...chain, stays, from: present, into: next, least: SMALLEST_WEIGHT };
  const average = specialised(averageOf, arrays, rowStart[size]);
  for (let step = 0; step < total; step++) {
    let weight = weightOf(weights, step);
    let isSettled = false;
    if (step % STEPS_PER_CHECK === 0) {
      context.progress({ phase: "Solving over time", done: step, total });
      if (step * (size + rowStart[size]) > MAX_WALK_WORK) throw stepLimit(total);
      isSettled = isLevel(present);
      if (isSettled) weight = weightFrom(weights, step);
    }
    if (weight > 0) for (let state = 0; state < size; state++) sums[state] += weight * present[state];
    if (isSettled) break;
    average();
    present.set(next);
  }
  return sums;
}

function isLevel(values: Float64Array): boolean {
  const [first] = values;
  for (let i = 1; i < values.length; i++) if (Math.abs(values[i] - first) > TOLERANCE * first) return false;
  return true;
}

function averageOf(arrays: Chain & Record<"stays" | "from" | "into", Float64Array> & { least: number }): () => void {
  const { size, rowStart, targets, weights, stays, from, into, least } = arrays;
  return () => {
    for (let state = 0, edge = 0; state < size; state++) {
      let sum = stays[state] * from[state];
      for (const end = rowStart[state + 1]; edge < end; edge++) sum += weights[edge] * from[targets[edge]];
      // Arithmetic on subnormal numbers is many times slower.
      into[state] = sum < least ? 0 : sum;
    }
  };
}

/** Takes the steps in blocks of 1, 2, 4, …, by the bits of their count. */
function byPowers(chain: Chain, stays: Float64Array, question: Expectation, context: Context): Float64Array {
  const { size, rowStart, targets, weights } = chain;
  let power = Array.from(stays, (stay, state) => {
    const row = new Float64Array(size).fill(stay, state, state + 1);
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) row[targets[edge]] += weights[edge];
    return row;
  });
  const onward = (values: Float64Array, paid: Float64Array): Float64Array =>
    paid.map((own, state) => power[state].reduce((sum, chance, target) => sum + chance * values[target], own));
  const zeros = new Float64Array(size);
  let [result, block] = question.isCumulative ? [zeros, question.values] : [question.values, zeros];
  for (let rest = question.time; rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) result = onward(result, block);
    block = onward(block, block);
    power = power.map((row, _, rows) => {
      context.checkpoint();
      const square = new Float64Array(size);
      for (let middle = 0; middle < size; middle++) {
        if (row[middle] < SMALLEST_WEIGHT) continue;
        for (let state = 0; state < size; state++) square[state] += row[middle] * rows[middle][state];
      }
      // Each squaring would double the error in the total.
      const total = square.reduce((sum, chance) => sum + chance);
      return square.map((chance) => chance / total);
    });
  }
  return result;
}
