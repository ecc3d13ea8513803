import { embed } from "../../../core/markov/fixed-delay/embedded-chain.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { NONE } from "../model.ts";
import { DEFAULT_LOWEST_DELAY } from "../query.ts";
import type { PolicyIteration } from "./policy-iteration.ts";
import type { Timeout } from "./timeout.ts";

const POINTS = 120;
/** Local minima are looked for this many times above and below the optimum, and the plot goes this far past them. */
const SEARCH_SPAN = 100;
const PLOT_SPAN = 8;
/** The operations that a plot may add to a series, beyond what the search for the optimum needed. */
const PLOT_WORK = 2e7;
const MAX_PLOT_STEPS = 50_000;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Far too short a delay costs without bound. A plot stops at this multiple of the dearest point of interest. */
export const HEADROOM = 1.8;

export type CurvePoint = readonly [delay: number, cost: number];

/** The expected cost against one delay. */
export interface CostCurve {
  readonly event: string;
  /** The span of the plot. It does not depend on the present delay, so that a slider on it holds still. */
  readonly low: number;
  readonly high: number;
  /** With the other timeouts at their best. */
  readonly points: readonly CurvePoint[];
  readonly minima: readonly CurvePoint[];
  /** With the other timeouts as in the model, where there are others. */
  readonly present?: readonly CurvePoint[];
}

export function costCurve(
  iteration: PolicyIteration,
  timeout: Timeout,
  best: Float64Array,
  present: Float64Array | undefined,
  context: Context,
): CostCurve {
  const { event, series } = timeout;
  const isGiven = best[event] > DEFAULT_LOWEST_DELAY && Number.isFinite(best[event]);
  const centre = isGiven ? best[event] : timeout.delayOfSteps(1);
  const steps = Math.min(MAX_PLOT_STEPS, PLOT_WORK / series.walk.stepWork);
  const affordable = Math.max(2 * centre, timeout.delayOfSteps(steps));
  const clip = (low: number, high: number): [number, number] => [
    Math.max(timeout.low, Number(low.toPrecision(1))),
    Math.min(timeout.high, Number(Math.min(affordable, high).toPrecision(2))),
  ];
  const costAt = costFunction(iteration, timeout, best, context);
  const minima = localMinima(costAt, sample(costAt, ...clip(centre / SEARCH_SPAN, centre * SEARCH_SPAN)));
  const marks = [centre, ...minima.map(([delay]) => delay)];
  const span = minima.length > 0 ? PLOT_SPAN : PLOT_SPAN * 4;
  const [low, high] = clip(Math.min(...marks) / span, Math.max(...marks) * span);
  const differs = iteration.timeouts.some(
    (other) => other !== timeout && present && Math.abs(present[other.event] / best[other.event] - 1) > 1e-4,
  );
  const others = differs && present ? sample(costFunction(iteration, timeout, present, context), low, high) : undefined;
  return { event: timeout.name, low, high, points: sample(costAt, low, high), minima, present: others };
}

/**
 * The cost for any delay of one timeout, from three linear systems. With its setting state `s` made absorbing, they give
 * each state's cost until `s` or a target, and its chances of meeting either first. What remains is one equation in `x_s`.
 */
function costFunction(
  iteration: PolicyIteration,
  { event, series }: Timeout,
  others: Float64Array,
  context: Context,
): (delay: number) => number {
  const { clocks, costs } = iteration.problem;
  const periods = iteration.periods(others.with(event, Number.POSITIVE_INFINITY));
  periods.set(series.state, { next: [NONE], chances: [1], cost: 0, duration: 0 });
  const chain = embed(clocks, others.with(event, 1), periods, costs, context);
  const nodeOf = new Map(Array.from(chain.states, (state, node) => [state, node]));
  const own = nodeOf.get(series.state) as number;
  const isOwn = new Float64Array(chain.states.length).fill(1, own, own + 1);
  const [spent, returns, ends] = [chain.costs, isOwn, chain.leaks.with(own, 0)].map((sums) =>
    chain.solver.totalCosts(sums),
  );
  return (delay) => {
    context.checkpoint();
    const { next, chances, cost } = series.period(delay);
    let [total, ending] = [cost, 0];
    for (let i = 0; i < next.length; i++) {
      const node = nodeOf.get(next[i]);
      total += node === undefined ? 0 : chances[i] * spent[node];
      ending += chances[i] * (node === undefined ? 1 : ends[node]);
    }
    // The initial state is the first node.
    return spent[0] + (returns[0] === 0 ? 0 : (returns[0] * total) / ending);
  };
}

function sample(costAt: (delay: number) => number, low: number, high: number): CurvePoint[] {
  return Array.from({ length: POINTS + 1 }, (_, i) => {
    const delay = low * (high / low) ** (i / POINTS);
    return [delay, costAt(delay)];
  });
}

/** Each dip of the samples, narrowed by golden sections. */
function localMinima(costAt: (delay: number) => number, points: readonly CurvePoint[]): CurvePoint[] {
  return points.slice(1, -1).flatMap(([, cost], i): CurvePoint[] => {
    const [before, after] = [points[i], points[i + 2]];
    if (!(cost < before[1] && cost <= after[1] && Math.max(before[1], after[1]) > cost * (1 + 1e-9))) return [];
    let [low, high] = [before[0], after[0]];
    for (let round = 0; round < 24; round++) {
      const [left, right] = [high - GOLDEN * (high - low), low + GOLDEN * (high - low)];
      if (costAt(left) < costAt(right)) high = right;
      else low = left;
    }
    return [[(low + high) / 2, costAt((low + high) / 2)]];
  });
}
