import type { Context } from "../../runtime/context.ts";
import { ChainSolver } from "../long-run/chain-solver.ts";
import { type Automaton, TIMED } from "../model/automaton.ts";
import { type Payoff, signedTotals, type Totals, unsolvedChoices } from "./payoff.ts";
import { PolicySpace } from "./policy-space.ts";

/** The relative error of a ChainSolver. */
const NOISE = 1e-10;
/** How far, relatively, the best policy may lie from the one that is found. */
const TOLERANCE = 1e-6;
const MAX_ROUNDS = 200;
const INFINITE = Number.POSITIVE_INFINITY;

/** What some gains are worth under one policy. */
interface Worth extends Totals {
  /** How much more it is worth to be in one node than in another, and the most by which that may be wrong. */
  lead(node: number, other: number): [lead: number, error: number];
}

/**
 * The least or greatest values of a strongly connected set with choices, whose successors' `values` are known: total
 * payoffs if it has exits, and else the long-run average. This is Howard's policy iteration. It refuses where a policy
 * may either leave or stay for a finite payoff, and where rounding could hide a better policy.
 */
export function bestInCycle(
  automaton: Automaton,
  members: Int32Array,
  payoff: Payoff,
  policy: "min" | "max",
  values: Float64Array,
  context: Context,
): Float64Array {
  const space = new PolicySpace(automaton, members, context);
  const { states, exits } = space;
  const everywhere = (value: number): Float64Array => new Float64Array(members.length).fill(value);
  const isTimed = (state: number): boolean => automaton.kinds[state] === TIMED;
  const finals = new Set(Array.from(members.filter(isTimed), (state) => payoff.final(state)));
  const isTrapInfinite = finals.size === 1 && finals.has(INFINITE);
  const sign = policy === "max" ? 1 : -1;
  if (exits.length === 0) {
    if (!isTrapInfinite && members.some((state) => isTimed(state) && payoff.rate?.(state))) {
      throw unsolvedChoices("the choices decide which states of a cycle are left for good");
    }
    if (finals.size === 1) return everywhere([...finals][0]);
    if (finals.has(INFINITE)) throw unsolvedChoices("a cycle with choices has states of infinite value");
    space.aimAt([0]);
    const gains = Float64Array.from(states, (state) => (isTimed(state) ? payoff.final(state) : 0));
    return iterate(space, gains, sign, context);
  }
  const canStay = space.canStay();
  if (canStay && !isTrapInfinite) {
    throw unsolvedChoices("the choices decide whether a cycle is ever left");
  }
  const goals = exits.filter((exit) => values[states[exit]] < INFINITE);
  if (policy === "max" && (canStay || goals.length < exits.length)) return everywhere(INFINITE);
  space.aimAt(goals);
  const gains = Float64Array.from(states, (state, node) => {
    if (!space.allowed[node]) return 0;
    return node >= members.length ? values[state] : payoff.rate && isTimed(state) ? payoff.rate(state) : 0;
  });
  const best = iterate(space, gains, sign, context).subarray(0, members.length);
  return best.map((value, node) => (space.allowed[node] ? value : INFINITE));
}

/**
 * A lead that is lost in rounding still matters if the choice is met often enough. So when no clear lead is left, each
 * close choice gets a bonus of twice its error, and the search goes on. Once nothing leads by more than its bonus, the
 * values with bonuses satisfy Bellman's inequalities, and so bound those of every policy.
 */
function iterate(space: PolicySpace, gains: Float64Array, sign: number, context: Context): Float64Array {
  const { picks, exits, allowed } = space;
  const choices = space.choices.filter((node) => allowed[node]);
  const rivalsOf = (node: number): Int32Array =>
    space.successors(node).filter((rival) => allowed[rival] && rival !== picks[node]);
  const improve = (gainOf: (node: number, rival: number) => number): boolean => {
    let hasChanged = false;
    for (const node of choices) {
      let [best, most] = [picks[node], 0];
      for (const rival of rivalsOf(node)) {
        const gain = gainOf(node, rival);
        if (gain > most) [best, most] = [rival, gain];
      }
      hasChanged ||= most > 0;
      picks[node] = best;
    }
    return hasChanged;
  };
  // They only grow, so that equal choices do not take turns for ever.
  const bonuses = new Float64Array(gains.length);
  for (let round = 0, reference = 0; round < MAX_ROUNDS; round++) {
    context.progress({ phase: "Solving choices", done: round });
    if (exits.length === 0) reference = space.recurrentNode(reference);
    else if (!space.leaves()) break;
    const worthOf = evaluate(space, reference, context);
    const worth = worthOf(gains);
    const leadOf = (node: number, rival: number, errors: number): number => {
      const [lead, error] = worth.lead(rival, picks[node]);
      return sign * lead + errors * error;
    };
    const hasOldBonuses = bonuses.some((bonus) => bonus > 0);
    if (!hasOldBonuses && improve((node, rival) => leadOf(node, rival, -1))) continue;
    for (const node of choices) {
      const close = rivalsOf(node).filter((rival) => !(leadOf(node, rival, 2) < 0));
      for (const rival of close) bonuses[node] = Math.max(bonuses[node], 2 * worth.lead(rival, picks[node])[1]);
    }
    if (!bonuses.every(Number.isFinite)) break;
    const doubt = worthOf(bonuses);
    const excessOf = (node: number, rival: number): number => {
      const [lead, error] = doubt.lead(rival, picks[node]);
      return leadOf(node, rival, 1) + lead + error - bonuses[node];
    };
    if (improve(excessOf)) continue;
    if (doubt.values.every((value, node) => value <= TOLERANCE * worth.sizes[node])) return worth.values;
    if (!hasOldBonuses) break;
    bonuses.fill(0);
  }
  throw unsolvedChoices("choices on a cycle lie too close together to be told apart");
}

/**
 * Where a cycle is seldom left, all its values agree in more digits than a double has. Leads are then read from what is
 * gained until the `reference` node is next entered, less a fair share for the `spans`: the time until then, or with
 * exits, the probability of taking one before.
 */
function evaluate(space: PolicySpace, reference: number, context: Context): (gains: Float64Array) => Worth {
  const { automaton, exits } = space;
  const whole = exits.length > 0 ? new ChainSolver(space.chain(), context) : undefined;
  const cut = new ChainSolver(space.chain(reference), context);
  const counted = Float64Array.from(automaton.kinds, (kind) => +(!whole && kind === TIMED));
  const spans = cut.totalCosts(counted.fill(1, automaton.size - exits.length));
  return (gains) => {
    const lap = signedTotals(cut, gains);
    const [mean, meanSize] = [lap.values[reference] / spans[reference], lap.sizes[reference] / spans[reference]];
    const biases: Totals = {
      values: lap.values.map((value, node) => (node === reference ? 0 : value - mean * spans[node])),
      sizes: lap.sizes.map((size, node) => (node === reference ? 0 : size + meanSize * spans[node])),
    };
    const totals = whole && signedTotals(whole, gains);
    return {
      ...(totals ?? { values: gains.map(() => mean), sizes: gains.map(() => meanSize) }),
      lead(node, other) {
        const sizeIn = ({ sizes }: Totals): number => sizes[node] + sizes[other];
        const sharper = !totals || sizeIn(biases) < sizeIn(totals) ? biases : totals;
        return [sharper.values[node] - sharper.values[other], NOISE * sizeIn(sharper)];
      },
    };
  };
}
