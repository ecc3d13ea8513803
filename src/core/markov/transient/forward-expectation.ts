import type { Context } from "../../runtime/context.ts";
import { type Chain, INITIAL_STATE, type OpenChain, outflows } from "../model/chain.ts";
import { MAX_WALK_WORK, stepLimit } from "./evolution.ts";
import {
  type Expectation,
  expectations,
  fastestRate,
  isWorthSquaring,
  MARGIN,
  type StepWeights,
  stepWeights,
  weightFrom,
  weightOf,
} from "./expectations.ts";
import { Transient } from "./transient.ts";

/** The relative error that each of the two short cuts is proved to stay under. */
const TOLERANCE = 3e-7;
const FLOOR = 1e-19;
/** The first try supposes that the answer is at least this share of the most that it could be. */
const HOPED_SHARE = 1e-6;
/** Beyond this many steps, the methods for stiff chains are worth their set-up. */
const MANY_STEPS = 5000;
/** The distribution is compared with that of this many steps before. */
const BLOCK = 256;

/** From the initial state alone, which needs only the states that its mass reaches. The relative error is under 1e-6. */
export function forwardExpectation(chain: OpenChain, question: Expectation, context: Context): number {
  const { values, time, isCumulative } = question;
  const largest = values.reduce((a, b) => Math.max(a, b));
  const steps = fastestRate(chain) * time;
  if (largest === 0) return 0;
  if (steps === 0 || isWorthSquaring(chain, steps)) return expectations(chain, question, context)[INITIAL_STATE];
  if (!isCumulative && steps > MANY_STEPS) {
    const observe = (mass: Float64Array, into: Float64Array): void => {
      let sum = 0;
      for (let state = 0; state < mass.length; state++) sum += mass[state] * values[state];
      into[0] += sum / largest;
    };
    const transient = new Transient({ ...chain, kinds: new Uint8Array(chain.size) }, { count: 1, observe });
    return largest * transient.at(time, context)[0];
  }
  const rate = MARGIN * fastestRate(chain);
  const weights = stepWeights(rate, question);
  const most = largest * weightFrom(weights, 0);
  const run = (least: number, caution: number): { value: number; lost: number } => {
    const spare = Math.max(FLOOR, TOLERANCE * least) / most / caution;
    const walk = new ThinWalk(chain, rate, spare / (weights.first + weights.weights.length));
    return follow(walk, values, largest, weights, chain.size + chain.rowStart[chain.size], context);
  };
  for (let hope = HOPED_SHARE * most, caution = 1; ; caution *= 10) {
    const { value, lost } = run(hope, caution);
    if (lost * most <= Math.max(FLOOR, TOLERANCE * value)) return value;
    // To drop mass only lowers the value.
    hope = Math.min(hope, value);
  }
}

/** Sums the steps. It stops once the distribution is steady. `lost` bounds the mass that the sum lacks. */
function follow(
  walk: ThinWalk,
  values: Float64Array,
  largest: number,
  weights: StepWeights,
  stepWork: number,
  context: Context,
): { value: number; lost: number } {
  const total = weights.first + weights.weights.length;
  const [earlier, means] = [new Float64Array(values.length), new Float64Array(BLOCK)];
  let [value, lostBefore] = [0, 0];
  for (let step = 0; step < total; step++) {
    if (step % 16 === 0) context.progress({ phase: "Solving over time", done: step, total });
    if (step * stepWork > MAX_WALK_WORK) throw stepLimit(total);
    if (step % BLOCK === 0) {
      // If p' lies within (1 ± drift)·p but for some mass, so does each later block beside the one before it.
      const blocks = (total - step) / BLOCK + 1;
      const drift = TOLERANCE / (2 * blocks);
      const least = Math.min(...means);
      if (step > 0 && blocks * largest * massBeyond(walk.mass, earlier, drift) <= (TOLERANCE / 2) * least) {
        return { value: value + repeated(means, weights, step), lost: walk.lost + blocks * (walk.lost - lostBefore) };
      }
      earlier.set(walk.mass);
      lostBefore = walk.lost;
    }
    means[step % BLOCK] = walk.step(values);
    value += weightOf(weights, step) * means[step % BLOCK];
  }
  return { value, lost: walk.lost };
}

function massBeyond(mass: Float64Array, earlier: Float64Array, drift: number): number {
  let sum = 0;
  for (let state = 0; state < mass.length; state++) {
    sum += Math.max(0, Math.abs(mass[state] - earlier[state]) - drift * earlier[state]);
  }
  return sum;
}

/** The rest of the sum, if the means of the last block repeat from `step` on. */
function repeated(means: Float64Array, weights: StepWeights, step: number): number {
  const whole = Math.max(0, Math.floor((weights.first - step) / BLOCK));
  let sum = whole * weights.before * means.reduce((a, b) => a + b);
  for (let later = step + whole * BLOCK; later < weights.first + weights.weights.length; later++) {
    sum += weightOf(weights, later) * means[later % BLOCK];
  }
  return sum;
}

/** The steps of a uniformised chain from its initial state. It drops the mass of states that have next to none. */
class ThinWalk {
  mass: Float64Array;
  lost = 0;
  private next: Float64Array;
  private readonly chain: Chain;
  private readonly stays: Float64Array;
  private readonly allowance: number;
  private threshold: number;
  /** No state from this one on has mass. */
  private end = INITIAL_STATE + 1;
  /** One more than the greatest state that this or an earlier one reaches in a step. */
  private readonly reach: Int32Array;

  /** It aims to drop no more than `allowance` in a step. */
  constructor(chain: OpenChain, rate: number, allowance: number) {
    const { size, rowStart, targets } = chain;
    this.chain = { ...chain, weights: chain.weights.map((weight) => weight / rate) };
    this.stays = outflows(chain).map((total) => 1 - total / rate);
    [this.mass, this.next, this.reach] = [new Float64Array(size), new Float64Array(size), new Int32Array(size)];
    [this.allowance, this.threshold] = [allowance, allowance];
    this.mass[INITIAL_STATE] = 1;
    for (let state = 0, most = 0; state < size; state++) {
      for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) most = Math.max(most, targets[edge]);
      this.reach[state] = Math.max(most, state) + 1;
    }
  }

  /** Returns the mean of the values before the step. */
  step(values: Float64Array): number {
    const { mass, next, stays, end } = this;
    const { rowStart, targets, weights } = this.chain;
    const threshold = +this.threshold;
    let mean = 0;
    let dropped = 0;
    let last = 0;
    for (let state = 0; state < end; state++) {
      const share = mass[state];
      if (share <= threshold) {
        dropped += share;
        continue;
      }
      last = state;
      mean += share * values[state];
      next[state] += share * stays[state];
      for (let edge = rowStart[state], stop = rowStart[state + 1]; edge < stop; edge = (edge + 1) | 0) {
        next[targets[edge]] += share * weights[edge];
      }
    }
    [this.mass, this.next, this.end] = [next, mass.fill(0, 0, end), this.reach[last]];
    this.lost += dropped;
    if (dropped > this.allowance) this.threshold /= 2;
    return mean;
  }
}
