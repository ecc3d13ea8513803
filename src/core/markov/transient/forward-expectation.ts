import type { Context } from "../../runtime/context.ts";
import { INITIAL_STATE, type OpenChain } from "../model/chain.ts";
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
import { ThinWalk } from "./thin-walk.ts";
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
  const fastest = fastestRate(chain);
  const steps = fastest * time;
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
  const rate = MARGIN * fastest;
  const weights = stepWeights(rate, question);
  const most = largest * weightFrom(weights, 0);
  const run = (least: number, caution: number): { value: number; lost: number } => {
    const spare = Math.max(FLOOR, TOLERANCE * least) / most / caution;
    const walk = new ThinWalk(chain, values, rate, spare / (weights.first + weights.weights.length));
    return follow(walk, largest, weights, chain.size + chain.rowStart[chain.size], context);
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
  largest: number,
  weights: StepWeights,
  stepWork: number,
  context: Context,
): { value: number; lost: number } {
  const total = weights.first + weights.weights.length;
  const means = new Float64Array(BLOCK);
  let [value, lostBefore] = [0, 0];
  for (let step = 0; step < total; step++) {
    if (step % 16 === 0) context.progress({ phase: "Solving over time", done: step, total });
    if (step * stepWork > MAX_WALK_WORK) throw stepLimit(total);
    if (step % BLOCK === 0) {
      // If p' lies within (1 ± drift)·p but for some mass, so does each later block beside the one before it.
      const blocks = (total - step) / BLOCK + 1;
      const drift = TOLERANCE / (2 * blocks);
      const least = Math.min(...means);
      if (step > 0 && blocks * largest * walk.changeBeyond(drift) <= (TOLERANCE / 2) * least) {
        return { value: value + repeated(means, weights, step), lost: walk.lost + blocks * (walk.lost - lostBefore) };
      }
      if (step > 0 && step % (4 * BLOCK) === 0) walk.regroup(context);
      walk.mark();
      lostBefore = walk.lost;
    }
    means[step % BLOCK] = walk.step();
    value += weightOf(weights, step) * means[step % BLOCK];
  }
  return { value, lost: walk.lost };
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
