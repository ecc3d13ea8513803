import { FunctionField, type RationalFunction } from "../../../../core/algebra/function-field.ts";
import { type Polynomial, termsOf } from "../../../../core/algebra/polynomial.ts";
import { rational, toNumber } from "../../../../core/algebra/rational.ts";
import { CHOICE, COIN, TIMED } from "../../../../core/markov/model/automaton.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { InputError, LimitError } from "../../../../core/runtime/errors.ts";
import { isCoherentTree, isMaintained } from "../../model/traits.ts";
import type { FaultTree } from "../../model/tree.ts";
import { parameterValue } from "../../model/values/arithmetic.ts";
import { readConstants } from "../../model/values/bind.ts";
import { mapValues } from "../../model/values/map-values.ts";
import type { Measure } from "../../query/measures.ts";
import type { Plan, Request } from "../../query/plan.ts";
import { measuresOfAutomaton } from "../automaton/measures.ts";
import { type SymbolicChain, symbolicChain } from "../parametric/symbolic-chain.ts";
import { symbolicTree } from "../parametric/symbolic-tree.ts";
import type { Reading, Sampler } from "./sampler.ts";

/** Beyond this, solving the parts of a tree anew is quicker than solving its whole chain. */
const MOST_STATES = 1000;
const ON_FIRST_PASSAGE: readonly Measure[] = ["unreliability", "reliability", "failure-probability", "mttf", "vttf"];

/**
 * The chain of a small tree, explored once with a variable for each uncertain value, and given new weights in each sample.
 * Undefined if the plan is not of that kind. A reading is undefined where a sample would change the chain's shape.
 */
export function reweightedChain(
  tree: FaultTree,
  plan: Plan,
  sampler: Sampler,
  context: Context,
): Reading<number[] | undefined> | undefined {
  const fits = ({ measure, isAboutAnInstant }: Request): boolean =>
    isAboutAnInstant ? measure === "unavailability" : ON_FIRST_PASSAGE.includes(measure);
  const isExact = ["auto", "state-space"].includes(plan.engine) && plan.query.precision === undefined;
  if (!isExact || isMaintained(tree) || !isCoherentTree(tree) || !plan.requests.every(fits)) return undefined;
  const reads = new Map<string, Reading>();
  const open = mapValues(tree, (value, element) => {
    if (!sampler.isUncertain(value.expression)) return value;
    const name = JSON.stringify(value.expression);
    if (!reads.has(name)) reads.set(name, sampler.value(value, element));
    return parameterValue(name);
  });
  const field = new FunctionField(context);
  const small = {
    ...context,
    limits: { ...context.limits, states: Math.min(MOST_STATES, context.limits.states ?? MOST_STATES) },
  };
  let explored: { requests: Request[]; chain: SymbolicChain | undefined }[];
  try {
    const symbolic = symbolicTree(open, [...reads.keys()], readConstants(tree, plan.query.constants), field);
    explored = [true, false].flatMap((stops) => {
      const requests = plan.requests.filter(({ isAboutAnInstant }) => !isAboutAnInstant === stops);
      return requests.length === 0
        ? []
        : {
            requests,
            chain: withoutChoices(symbolicChain(symbolic, { goal: plan.goal, stops }, plan, field, small), stops),
          };
    });
  } catch (error) {
    if (error instanceof InputError || (error instanceof LimitError && error.limit === "size")) return undefined;
    throw error;
  }
  const groups = explored.flatMap(({ requests, chain }) => (chain ? { requests, chain } : []));
  if (groups.length < explored.length) return undefined;
  const variables = [...reads.values()];
  const weighers = groups.map(({ chain }) => weigher(chain, field, variables.length));
  const order = groups.flatMap(({ requests }) => requests);
  const places = plan.requests.map((request) => order.indexOf(request));
  return () => {
    const point = variables.map((read) => read());
    const weights = point.every((value) => value > 0) ? weighers.map((weigh) => weigh(point)) : [undefined];
    if (weights.includes(undefined)) return undefined;
    const outcomes = groups.flatMap(({ requests, chain: { automaton, goal } }, group) =>
      measuresOfAutomaton(
        requests,
        { automaton: { ...automaton, weights: weights[group] as Float64Array }, goal },
        context,
      ),
    );
    return places.map((place) => outcomes[place].value as number);
  };
}

/**
 * Dependencies that may fire in any order mostly lead to one state anyway. This leads there at once, and is undefined if
 * some choice has two outcomes. Where runs stop at the goal, its states are one.
 */
function withoutChoices(chain: SymbolicChain, stops: boolean): SymbolicChain | undefined {
  const { kinds, rowStart, targets } = chain.automaton;
  const ends = new Map<number, number>();
  const firstGoal = chain.goal.indexOf(1);
  function endOf(state: number): number {
    if (stops && chain.goal[state]) return firstGoal;
    if (kinds[state] !== CHOICE) return state;
    if (!ends.has(state)) {
      const outcomes = new Set(Array.from(targets.subarray(rowStart[state], rowStart[state + 1]), endOf));
      ends.set(state, outcomes.size === 1 ? [...outcomes][0] : -1);
    }
    return ends.get(state) as number;
  }
  const numbers = new Map([[endOf(0), 0]]);
  const [rows, edges, onward]: number[][] = [[0], [], []];
  for (const state of numbers.keys()) {
    if (state < 0) return undefined;
    for (let edge = rowStart[state]; edge < rowStart[state + 1] && !(stops && state === firstGoal); edge++) {
      const target = endOf(targets[edge]);
      if (target === state) continue;
      edges.push(edge);
      onward.push(numbers.get(target) ?? numbers.set(target, numbers.size).size - 1);
    }
    rows.push(edges.length);
  }
  const states = [...numbers.keys()];
  const automaton = {
    size: states.length,
    kinds: Uint8Array.from(states, (state) => (stops && state === firstGoal ? TIMED : kinds[state])),
    rowStart: Int32Array.from(rows),
    targets: Int32Array.from(onward),
    weights: new Float64Array(edges.length),
  };
  const goal = Uint8Array.from(states, (state) => chain.goal[state]);
  return { automaton, goal, condition: goal, weightOf: (state, edge) => chain.weightOf(states[state], edges[edge]) };
}

type Point = readonly number[];

/** Gives the weights at a point, unless one is no rate or probability there. */
function weigher(
  { automaton, weightOf }: SymbolicChain,
  field: FunctionField,
  count: number,
): (point: Point) => Float64Array | undefined {
  const { size, rowStart, kinds } = automaton;
  const places = new Map<RationalFunction, number>();
  const placeOf = new Int32Array(rowStart[size]);
  const isChance = new Uint8Array(rowStart[size]);
  for (let state = 0; state < size; state++) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      const weight = weightOf(state, edge);
      placeOf[edge] = places.get(weight) ?? places.set(weight, places.size).size - 1;
      isChance[edge] = Number(kinds[state] === COIN);
    }
  }
  const functions = [...places.keys()].map((weight) => {
    const { numerator, denominator } = field.toQuotient(weight);
    // Coefficients of exact decimals can be too long for a double, though their ratios are not.
    const unit = termsOf(denominator, count)[0].coefficient;
    const [top, bottom] = [numerator, denominator].map((one) => compiled(one, unit, count));
    return (point: Point): number => top(point) / bottom(point);
  });
  return (point) => {
    const values = functions.map((at) => at(point));
    const weights = new Float64Array(placeOf.length);
    for (let edge = 0; edge < weights.length; edge++) {
      const weight = values[placeOf[edge]];
      if (!(weight > 0 && weight <= (isChance[edge] ? 1 : Number.MAX_VALUE))) return undefined;
      weights[edge] = weight;
    }
    return weights;
  };
}

function compiled(polynomial: Polynomial, unit: bigint, count: number): (point: Point) => number {
  const terms = termsOf(polynomial, count).map(({ coefficient, exponents }) => ({
    factor: toNumber(rational(coefficient, unit)),
    variables: exponents.flatMap((exponent, variable) => new Array<number>(exponent).fill(variable)),
  }));
  return (point) =>
    terms.reduce((sum, { factor, variables }) => sum + variables.reduce((all, one) => all * point[one], factor), 0);
}
