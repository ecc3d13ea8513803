// The importance of all events in one pass: the static layer says how the goal depends on each part, and each part's
// small chain how that depends on its events.

import { integrateOverLogTime } from "../../../../../core/numeric/quadrature.ts";
import { Unsettled } from "../../../../../core/numeric/stieltjes.ts";
import { LimitError } from "../../../../../core/runtime/errors.ts";
import { eventsOf } from "../../../model/traits.ts";
import { failed, type Goal } from "../../../query/goal.ts";
import { type Joint, NEVER, plainRates } from "../../../semantics/aging.ts";
import { type Net, NONE, netNode, restrictorsOf, reversibleNodes } from "../../../semantics/storm/net.ts";
import { condensed, POOLS } from "../curves/condense.ts";
import type { ConditionedCurve, Driven } from "../curves/conditioned.ts";
import { watchingCurve } from "../curves/conditioning.ts";
import { type Chances, givenBlock, type Influence } from "../layer/layer.ts";
import { ModularModel } from "../layer/modular-model.ts";
import { awakened } from "../net/modules.ts";
import { coneFinder, type Subnet } from "../net/subnet.ts";
import { batchOf, floorBelow } from "../parts/source.ts";
import { type StateSpaceAnalysis, WORK_FOR_ALL_EVENTS } from "./analysis.ts";

/** Fewer are quick enough in the general way. */
const MANY_EVENTS = 12;
const FLOOR_OF_CURVES = 1e-32;
/** Below this share of the goal's probability, what an event adds to it is too close to the error of the curves. */
const LEAST_EFFECT = 1e-4;

/** The net of the goal, in which the events are still themselves. Undefined if this way is not open, or not worth it. */
function questionOf(elements: readonly number[], goal: Goal, analysis: StateSpaceAnalysis): Subnet | undefined {
  if (!analysis.reductions.modularisation || (eventsOf(analysis.tree).length < MANY_EVENTS && analysis.smallWork > 0))
    return undefined;
  const { net, outputs } = analysis.net([goal, ...elements.map(failed)]);
  const question = coneFinder(awakened(net))(outputs.slice(0, 1));
  return reversibleNodes(question.net).includes(1) ? undefined : question;
}

/** By time and element, how the goal and each event are distributed together. Events that it cannot tell are left out. */
export function jointsAtTimes(
  elements: readonly number[],
  times: readonly number[],
  goal: Goal,
  analysis: StateSpaceAnalysis,
): Map<number, Map<number, Joint>> | undefined {
  const question = questionOf(elements, goal, analysis);
  if (!question) return undefined;
  const floor = floorBelow(0);
  try {
    const model = watchingCurve(question, analysis, elements);
    if (model) return new Map(times.map((time) => [time, model.jointsAt(time, floor)]));
    const { reduced, shortcuts } = times.every(Number.isFinite) ? condensed(question, analysis) : { shortcuts: [] };
    // A pool's chain is too large to solve once for each event.
    if (!reduced || shortcuts.includes(POOLS)) return undefined;
    const outer = watchingCurve(reduced, analysis);
    const joints = new Map(
      times.map((time) => [time, outer?.jointsAt(time, FLOOR_OF_CURVES) ?? new Map<number, Joint>()]),
    );
    for (const known of joints.values()) {
      for (const [element, joint] of known)
        if (joint.some((chance) => chance > 0 && chance < FLOOR_OF_CURVES)) known.delete(element);
    }
    if (outer) addByOmission(question, elements, joints, analysis);
    return joints;
  } catch (error) {
    if (error instanceof Unsettled) return undefined;
    throw error;
  }
}

/** Given that an event is up which is always active and which nothing acts on, the tree is as if it could never fail. */
function addByOmission(
  question: Subnet,
  elements: readonly number[],
  joints: ReadonlyMap<number, Map<number, Joint>>,
  analysis: StateSpaceAnalysis,
): void {
  const { net, outputs } = question;
  if (net.some((node) => restrictorsOf(node).length > 0)) return;
  const times = [...joints.keys()];
  const chancesIn = (variant: Net): Chances[] | undefined => {
    const { reduced = { net: variant, outputs } } = condensed({ net: variant, outputs }, analysis);
    const system = new ModularModel(reduced, { forced: [] }, analysis);
    system.advance(WORK_FOR_ALL_EVENTS);
    return system.isComplete && !system.hasChoices
      ? system.chancesAt(batchOf(times, true), { choices: "min", unexplored: "min" })
      : undefined;
  };
  const [asked, whole] = [new Set(elements), chancesIn(net)];
  for (const [index, node] of net.entries()) {
    const [rate = 0] = plainRates(node.aging) ?? [];
    const isFree = node.kind === "event" && node.module === NONE && node.causes.length === 0 && rate > 0;
    if (!whole || !isFree || !asked.has(node.element) || times.every((time) => joints.get(time)?.has(node.element)))
      continue;
    for (const [place, { up, down }] of chancesIn(net.with(index, netNode({ ...node, aging: NEVER })))?.entries() ??
      []) {
      const lasting = Math.exp(-rate * times[place]);
      const [allUp, allDown] = [whole[place].up[0], whole[place].down[0]];
      const joint: Joint = [lasting * up[0], lasting * down[0], allUp - lasting * up[0], allDown - lasting * down[0]];
      const effect = allDown < allUp ? (allDown - down[0]) / allDown : (up[0] - allUp) / allUp;
      if (Math.min(Math.abs(effect), joint[3] / allDown) >= LEAST_EFFECT && joint[2] >= 0)
        joints.get(times[place])?.set(node.element, joint);
    }
  }
}

/** The probabilities that an event fails no later than the goal is reached, and that its failure reaches it. */
export interface Shares {
  readonly before: number;
  readonly decisive: number;
}

/** A share this small beside the terms whose difference it is has too few digits. */
const CANCELLATION = 1e-8;
/** Of the last coefficients. The integrand is smooth and the rule has twice their order, so the error is far smaller. */
const PANEL_TOLERANCE = 1e-5;

type AllShares = { of: Map<number, Shares>; reached: number; isCertain: boolean } | undefined;

/** Several measures come from one integral. An analysis has one goal. */
const lastShares = new WeakMap<StateSpaceAnalysis, { key: string; shares: AllShares }>();

export function sharesOfEvents(elements: readonly number[], goal: Goal, analysis: StateSpaceAnalysis): AllShares {
  const [last, key] = [lastShares.get(analysis), elements.join()];
  const shares = last?.key === key ? last.shares : integrateShares(elements, goal, analysis);
  lastShares.set(analysis, { key, shares });
  return shares;
}

/** For a tree of small parts without dependencies or coins, by an integral over the time at which each event fails. */
function integrateShares(elements: readonly number[], goal: Goal, analysis: StateSpaceAnalysis): AllShares {
  const hasCauses = analysis.plainNet([goal]).net.some(({ causes }) => causes.length > 0);
  const question = hasCauses ? undefined : questionOf(elements, goal, analysis);
  const model = question && watchingCurve(question, analysis, elements, 0);
  const placeOf = new Map(elements.map((element, place) => [element, 3 * place]));
  const seen = new Set(model?.blocks.flatMap((block) => ("chain" in block ? block.events : [])));
  if (!model || !elements.every((element) => seen.has(element))) return undefined;
  const steps = model.blocks.map((block) => ("chain" in block ? stepsOf(block, placeOf) : []));

  function integrand(time: number): Float64Array {
    const heights = new Float64Array(3 * elements.length);
    const influences = (model as ConditionedCurve).influencesAt(time);
    model?.blocks.forEach((block, i) => {
      if (!("chain" in block)) return;
      const mass = block.chain.massAt(time);
      for (const step of steps[i]) addStep(step, mass[step.state] * step.rate, influences[i], heights);
    });
    return heights;
  }

  const { fastest, longest } = model.pace();
  const [start, end] = [Math.log(1e-10 / fastest), Math.log(100 * longest)];
  if (!(end > start)) return undefined;
  const breaks = Array.from({ length: Math.ceil((end - start) / 3) + 1 }, (_, i) => start + 3 * i);
  let sums: Float64Array;
  try {
    sums = integrateOverLogTime(integrand, breaks, analysis.context, undefined, PANEL_TOLERANCE);
  } catch (error) {
    if (error instanceof LimitError && error.limit === "size") return undefined;
    throw error;
  }
  if ([...placeOf.values()].some((at) => sums[at + 1] < CANCELLATION * sums[at + 2])) return undefined;
  const [reached, spared] = model.at(Number.POSITIVE_INFINITY, floorBelow(0));
  const of = new Map([...placeOf].map(([element, at]) => [element, { before: sums[at], decisive: sums[at + 1] }]));
  return { of, reached, isCertain: spared === 0 };
}

/** The failure of a watched event in a part's chain. */
interface Step {
  readonly state: number;
  readonly rate: number;
  readonly at: number;
  /** The patterns before and after. */
  readonly from: number;
  readonly to: number;
  readonly changesOutputs: boolean;
}

function stepsOf({ chain, events }: Driven, placeOf: ReadonlyMap<number, number>): Step[] {
  const [{ edges, patternOf }] = chain.stages;
  const outputs = chain.patterns[0].length - events.length;
  return [...edges.from].flatMap((state, edge) => {
    const [from, to] = [patternOf[state], patternOf[edges.to[edge]]];
    const differs = (place: number): boolean => chain.patterns[from][place] !== chain.patterns[to][place];
    const at = placeOf.get(events.find((_, place) => differs(outputs + place)) as number);
    const changesOutputs = Array.from({ length: outputs }, (_, place) => differs(place)).includes(true);
    return at === undefined ? [] : { state, rate: edges.weights[edge], at, from, to, changesOutputs };
  });
}

function addStep(
  { at, from, to, changesOutputs }: Step,
  flow: number,
  influence: Influence,
  heights: Float64Array,
): void {
  heights[at] += flow * givenBlock(influence, from, 1);
  if (!changesOutputs) return;
  // The paths that pass the part by are alike on both sides, and the smaller side has the digits.
  const { through } = influence;
  const [more, less] = through[2 * to] < through[2 * from + 1] ? [2 * to, 2 * from] : [2 * from + 1, 2 * to + 1];
  heights[at + 1] += flow * Math.max(0, through[more] - through[less]);
  heights[at + 2] += flow * through[more];
}
