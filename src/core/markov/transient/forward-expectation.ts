import type { Context } from "../../runtime/context.ts";
import { INITIAL_STATE, type OpenChain } from "../model/chain.ts";
import { MAX_WALK_WORK, stepLimit } from "./evolution.ts";
import {
  type Expectation,
  expectations,
  fastestRate,
  isWorthSquaring,
  type StepWeights,
  stepWeights,
  weightFrom,
  weightOf,
} from "./expectations.ts";
import { Transient } from "./transient.ts";
import { Walk } from "./walk.ts";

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
      into[0] += weighted(mass, values, 0, mass.length) / largest;
    };
    const transient = new Transient({ ...chain, kinds: new Uint8Array(chain.size) }, { count: 1, observe });
    return largest * transient.at(time, context)[0];
  }
  const walk = new Walk(chain, 0);
  const weights = stepWeights(walk.rate, question);
  const most = largest * weightFrom(weights, 0);
  const run = (least: number): { value: number; lost: number } =>
    follow(walk, values, largest, weights, Math.max(FLOOR, TOLERANCE * least) / most, context);
  const { value, lost } = run(HOPED_SHARE * most);
  // To drop mass only lowers the value, so half of it is a safe guess for the second try.
  return lost * most <= Math.max(FLOOR, TOLERANCE * value) ? value : run(value / 2).value;
}

/** Sums the steps. It drops at most `spare` of the mass from the fringes, and stops once the distribution is steady. */
function follow(
  walk: Walk,
  values: Float64Array,
  largest: number,
  weights: StepWeights,
  spare: number,
  context: Context,
): { value: number; lost: number } {
  const total = weights.first + weights.weights.length;
  const [earlier, means] = [new Float64Array(values.length), new Float64Array(BLOCK)];
  let [value, lost] = [0, 0];
  walk.startAt(INITIAL_STATE);
  for (let step = 0; step < total; step++) {
    if (step % 16 === 0) context.progress({ phase: "Solving over time", done: step, total });
    if (step * walk.stepWork > MAX_WALK_WORK) throw stepLimit(total);
    if (step % BLOCK === 0) {
      // If p' lies within (1 ± drift)·p but for some mass, so does each later block beside the one before it.
      const blocks = (total - step) / BLOCK + 1;
      const drift = TOLERANCE / (2 * blocks);
      const least = Math.min(...means);
      if (step > 0 && blocks * largest * massBeyond(walk.mass, earlier, drift) <= (TOLERANCE / 2) * least) {
        return { value: value + repeated(means, weights, step), lost };
      }
      earlier.set(walk.mass);
    }
    means[step % BLOCK] = weighted(walk.mass, values, walk.low, walk.high);
    value += weightOf(weights, step) * means[step % BLOCK];
    walk.step();
    lost += trim(walk, spare / total);
  }
  return { value, lost };
}

function weighted(mass: Float64Array, values: Float64Array, low: number, high: number): number {
  let sum = 0;
  for (let state = low; state < high; state++) sum += mass[state] * values[state];
  return sum;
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

/** Drops up to `allowance` of the mass from the two ends of the walk, and returns how much. */
function trim(walk: Walk, allowance: number): number {
  const { mass } = walk;
  let dropped = 0;
  while (walk.high > walk.low && dropped + mass[walk.high - 1] <= allowance) {
    dropped += mass[--walk.high];
    mass[walk.high] = 0;
  }
  while (walk.low < walk.high && dropped + mass[walk.low] <= allowance) {
    dropped += mass[walk.low];
    mass[walk.low++] = 0;
  }
  return dropped;
}
