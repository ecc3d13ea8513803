import { evenBreaks, type Integrand, integrateOverLogTime } from "../../../../core/numeric/quadrature.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import type { FaultTree } from "../../model/tree.ts";
import type { Goal } from "../../query/goal.ts";
import { Circuit, eventLiteral, type Literal, not } from "./circuit.ts";
import { compileDiagram } from "./diagram.ts";
import { sensitivityOf } from "./sensitivity.ts";
import { StaticModel } from "./static-model.ts";
import { constant, Translator } from "./translate.ts";

// The measures of the time τ at which a monotone goal is reached, in a static tree without repair.

const FOREVER = Number.POSITIVE_INFINITY;
const LARGEST_LOG = 700;
/** Where a difference of probabilities is integrated, its rounding sets a floor on the accuracy. */
const NOISE_FLOOR = 1e-8;

/** The logarithms of the times between which anything happens. */
function logSpanOf({ events, laws }: StaticModel): [number, number] {
  const spans = events.flatMap((event) => laws[event].logSpan ?? []);
  if (spans.length === 0) return [-LARGEST_LOG, -LARGEST_LOG];
  const [start, end] = [spans.reduce((a, b) => Math.min(a, b)), spans.reduce((a, b) => Math.max(a, b))];
  return [Math.max(start, -LARGEST_LOG), Math.min(end, LARGEST_LOG)];
}

/** Nothing fails before the first break, but the time until then still counts. */
function fromTheStart(breaks: readonly number[]): number[] {
  return [breaks[0] + Math.log(Number.EPSILON), ...breaks];
}

/** For a goal that is sure to be reached: the area under the reliability curve. */
export function meanTime(model: StaticModel, context: Context): number {
  return integrateOverLogTime((time) => [model.at(time)[1]], fromTheStart(evenBreaks(...logSpanOf(model))), context)[0];
}

/** 2∫(m − t)F(t) up to the mean m, and 2∫(t − m)R(t) from there on. Unlike E[τ²] − m², nothing cancels. */
export function varianceOfTime(model: StaticModel, mean: number, context: Context): number {
  if (mean === 0) return 0;
  const breaks = [...evenBreaks(...logSpanOf(model)), Math.log(mean)].sort((a, b) => a - b);
  const spread: Integrand = (time) => [2 * Math.abs(time - mean) * model.at(time)[time < mean ? 0 : 1]];
  return integrateOverLogTime(spread, fromTheStart(breaks), context)[0];
}

/**
 * Integrates functions that have a density as a factor. A density can be a peak that no node of the rule falls on, so
 * the distribution functions are integrated along: their steps cannot be missed, and draw the nodes to the peaks.
 */
function integrateDensities(
  model: StaticModel,
  heights: (time: number) => number[],
  context: Context,
  floor?: number,
): Float64Array {
  const integrand: Integrand = (time) => {
    const [reached] = model.at(time);
    const failures = model.events.reduce((sum, event) => sum + model.chances[eventLiteral(event)], 0);
    return [reached / time, failures / time].concat(heights(time));
  };
  return integrateOverLogTime(integrand, evenBreaks(...logSpanOf(model)), context, floor).subarray(2);
}

function densityOf(model: StaticModel, event: number, time: number): number {
  return model.laws[event].density?.(time) ?? 0;
}

/** For each of the events, the density of its failing and thereby reaching the goal. The model is set to the time. */
function decisiveDensities(model: StaticModel, events: readonly number[], time: number, context: Context): number[] {
  const { slope } = sensitivityOf(model.diagram, model.diagram.roots[0], model.chances, context);
  return events.map((event) => slope[eventLiteral(event)] * densityOf(model, event, time));
}

/** E[τ | τ < ∞]. */
export function conditionalMeanTime(model: StaticModel, context: Context): number {
  const moment = (time: number): number[] => [
    time * decisiveDensities(model, model.events, time, context).reduce((sum, density) => sum + density, 0),
  ];
  return integrateDensities(model, moment, context)[0] / model.at(FOREVER)[0];
}

/** The same given a condition on the goal state. The goal cannot hold at time 0. */
export function meanTimeGiven(tree: FaultTree<number>, goal: Goal, given: Goal, context: Context): number {
  const circuit = new Circuit(tree.elements.length);
  const fixing = (event: number, value: boolean): Translator =>
    new Translator(tree, circuit, (element) => (element === event ? constant(value) : undefined));
  const roots = tree.elements.map(({ role }, event): Literal => {
    if (role !== "event") return constant(false);
    context.checkpoint();
    const after = fixing(event, true);
    return circuit.and([not(fixing(event, false).goal(goal)), after.goal(goal), after.goal(given)]);
  });
  const model = new StaticModel(tree, compileDiagram({ circuit, roots }, context));
  const moments = (time: number): number[] => {
    const decisive = (event: number): number => model.at(time, model.diagram.roots[event])[0];
    const density = model.events.reduce((sum, event) => sum + decisive(event) * densityOf(model, event, time), 0);
    return [density, time * density];
  };
  const [mass, moment] = integrateDensities(model, moments, context);
  return moment / mass;
}

// In all that follows, the goal cannot hold at time 0.

/** For each of the events, the probability that it is the one to reach the goal, given that the goal is reached. */
export function decisiveShares(model: StaticModel, events: readonly number[], context: Context): Float64Array {
  const masses = integrateDensities(model, (time) => decisiveDensities(model, events, time, context), context);
  const [reached] = model.at(FOREVER);
  return masses.map((mass) => mass / reached);
}

/** For each of the events, the probability that it has failed in the goal state, given that the goal is reached. */
export function failedShares(model: StaticModel, events: readonly number[], context: Context): Float64Array {
  const [reached, missed] = model.at(FOREVER);
  // The goal must not hold yet without the event, and must come to hold with it: U1(∞) − U0(t), or R0(t) − R1(∞).
  const side = reached < missed ? 0 : 1;
  const forcedAt = (time: number): Float64Array => forcedProbabilities(model, side, time, context);
  const eventually = forcedAt(FOREVER);
  const inTime = (event: Literal, now: Float64Array): number =>
    Math.max(0, (side === 0 ? 1 : -1) * (eventually[event] - now[not(event)]));
  const floor = missed > 0 ? NOISE_FLOOR * reached : undefined;
  return failuresWeightedBy(model, events, forcedAt, inTime, context, floor).map((mass) => mass / reached);
}

/** The mean count of events that fail before the goal is reached, or with it. */
export function expectedFaults(model: StaticModel, context: Context): number {
  const forcedAt = (time: number): Float64Array => forcedProbabilities(model, 1, time, context);
  const masses = failuresWeightedBy(model, model.events, forcedAt, (event, now) => now[not(event)], context);
  return masses.reduce((sum, mass) => sum + mass, 0);
}

/** `side` is 0 for the goal, and 1 for its negation. */
function forcedProbabilities(model: StaticModel, side: number, time: number, context: Context): Float64Array {
  model.at(time);
  return sensitivityOf(model.diagram, model.diagram.roots[0] ^ side, model.chances, context).forced;
}

/** For each event, the mean of a weight taken at the time of its failure, which may be time 0. */
function failuresWeightedBy(
  model: StaticModel,
  events: readonly number[],
  forcedAt: (time: number) => Float64Array,
  weightOf: (event: Literal, now: Float64Array) => number,
  context: Context,
  floor?: number,
): Float64Array {
  const heights = (time: number): number[] => {
    const now = forcedAt(time);
    return events.map((event) => densityOf(model, event, time) * weightOf(eventLiteral(event), now));
  };
  const atStart = forcedAt(0);
  return integrateDensities(model, heights, context, floor).map(
    (mass, i) => mass + model.laws[events[i]].at(0)[0] * weightOf(eventLiteral(events[i]), atStart),
  );
}
