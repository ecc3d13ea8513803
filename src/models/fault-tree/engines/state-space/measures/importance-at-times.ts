import { isStaticTree } from "../../../model/traits.ts";
import { failed, type Goal } from "../../../query/goal.ts";
import type { Request } from "../../../query/plan.ts";
import { chosenReductions } from "../../../query/reductions.ts";
import { NEVER } from "../../../semantics/aging.ts";
import { addGoal } from "../../../semantics/storm/compile.ts";
import { NONE, netNode } from "../../../semantics/storm/net.ts";
import { coupledWorlds } from "../../automaton/coupling.ts";
import { type Fallbacks, type Forcing, importanceOutcome } from "../../automaton/importance.ts";
import { measuresOfAutomaton } from "../../automaton/measures.ts";
import { exactly } from "../../automaton/outcome.ts";
import type { Outcome } from "../../solver.ts";
import { ModularModel } from "../layer/modular-model.ts";
import { batchOf } from "../parts/source.ts";
import { jointsAtTimes } from "./all-events.ts";
import { StateSpaceAnalysis, WORK_FOR_ALL_EVENTS } from "./analysis.ts";
import { Estimator } from "./estimator.ts";

const FOREVER = Number.POSITIVE_INFINITY;

/**
 * The importance measures that compare the goal at a time with an event at that time. Before each event that is costly,
 * `onKnown` gets the outcomes so far.
 */
export function importanceAtTimes(
  requests: readonly Request[],
  goal: Goal,
  analysis: StateSpaceAnalysis,
  onKnown: (outcomes: Outcome[]) => void,
): Outcome[] {
  if (!analysis.reductions.modularisation) return inOnePiece(requests, goal, analysis);
  const outcomeOf = new Map<Request, Outcome>();
  const known = (): Outcome[] => requests.map((request) => outcomeOf.get(request) ?? {});
  const joints = jointsAtTimes(elementsOf(requests), timesOf(requests), goal, analysis);
  for (const request of requests) {
    const joint = joints?.get(request.time ?? FOREVER)?.get(request.element as number);
    if (joint) outcomeOf.set(request, outcomeFrom(joint, request, goal, analysis));
  }
  const rest = requests.filter((request) => !outcomeOf.has(request));
  const together = rest.length > 0 ? byParts(rest, goal, analysis, WORK_FOR_ALL_EVENTS) : [];
  for (const [place, outcome] of together?.entries() ?? []) outcomeOf.set(rest[place], outcome);
  for (const element of together ? [] : elementsOf(rest)) {
    const own = rest.filter((request) => request.element === element);
    let outcomes = byParts(own, goal, analysis, WORK_FOR_ALL_EVENTS);
    if (!outcomes && outcomeOf.size > 0) onKnown(known());
    outcomes ??= byParts(own, goal, analysis, FOREVER) ?? inOnePiece(own, goal, analysis);
    for (const [place, request] of own.entries()) outcomeOf.set(request, outcomes[place]);
  }
  return known();
}

function elementsOf(requests: readonly Request[]): number[] {
  return [...new Set(requests.map(({ element }) => element as number))];
}

function timesOf(requests: readonly Request[]): number[] {
  return [...new Set(requests.map(({ time }) => time ?? FOREVER))];
}

function outcomeFrom(
  [a, b, c, d]: readonly number[],
  request: Request,
  goal: Goal,
  analysis: StateSpaceAnalysis,
): Outcome {
  return importanceOutcome(
    request,
    [exactly(a), exactly(b), exactly(c), exactly(d)],
    fallbacks(request, goal, analysis),
  );
}

/** Undefined if a part has choices, or takes more than the budget. */
function byParts(
  requests: readonly Request[],
  goal: Goal,
  analysis: StateSpaceAnalysis,
  budget: number,
): Outcome[] | undefined {
  const elements = elementsOf(requests);
  const sides = (operand: Goal): Goal[] => [{ kind: "not", operand }, operand];
  const { net, outputs } = analysis.net([goal, ...elements.map(failed)]);
  const compiled = { net: [...net], nodeOf: Int32Array.from(outputs) };
  const cases = elements.flatMap((_, place) =>
    sides(failed(place + 1)).flatMap((event) =>
      sides(failed(0)).map((top) => addGoal(compiled, { kind: "and", operands: [event, top] })),
    ),
  );
  const system = new ModularModel({ net: compiled.net, outputs: cases }, { forced: [] }, analysis);
  system.advance(budget);
  if (!system.isComplete || system.hasChoices) return undefined;
  const times = timesOf(requests);
  const chances = system.chancesAt(batchOf(times, true), { choices: "min", unexplored: "min" });
  const placeOf = new Map(elements.map((element, place) => [element, 4 * place]));
  return requests.map((request) => {
    const place = placeOf.get(request.element as number) as number;
    const joint = chances[times.indexOf(request.time ?? FOREVER)].down.slice(place, place + 4);
    return outcomeFrom(joint, request, goal, analysis);
  });
}

function inOnePiece(requests: readonly Request[], goal: Goal, analysis: StateSpaceAnalysis): Outcome[] {
  const elements = elementsOf(requests);
  const { net, outputs } = analysis.net([goal, ...elements.map(failed)]);
  const explorer = analysis.explore({ net, outputs });
  const marked = {
    automaton: explorer.automaton(),
    goal: explorer.statesWith(outputs[0]),
    failed: (element: number): Uint8Array => explorer.statesWith(outputs[1 + elements.indexOf(element)]),
    fallbacks: (request: Request): Fallbacks => fallbacks(request, goal, analysis),
  };
  return measuresOfAutomaton(requests, marked, analysis.context);
}

function fallbacks(request: Request, goal: Goal, analysis: StateSpaceAnalysis): Fallbacks {
  return { forcing: forcing(request, goal, analysis), coupling: () => coupledChances(request, goal, analysis) };
}

/** It is by parts even where reductions are off: in one piece, the two worlds would square the count of states. */
function coupledChances(
  { element, time = FOREVER }: Request,
  goal: Goal,
  { tree, cache, context }: StateSpaceAnalysis,
): [number, number] | undefined {
  const worlds = coupledWorlds(tree, goal, element as number);
  if (!worlds) return undefined;
  const analysis = new StateSpaceAnalysis(worlds.tree, { reductions: chosenReductions(), cache, context });
  const system = new ModularModel(analysis.net(worlds.goals), { forced: [] }, analysis);
  system.advance(FOREVER);
  if (system.hasChoices) return undefined;
  const [{ down }] = system.chancesAt(batchOf([time], true), { choices: "min", unexplored: "min" });
  return [down[0], down[1]];
}

/** In a static tree, an event that is sure to be up, or down, can still be forced to be the other. */
function forcing({ element, time }: Request, goal: Goal, analysis: StateSpaceAnalysis): Forcing {
  return (status) => {
    if (!isStaticTree(analysis.tree)) return undefined;
    const { net, outputs } = analysis.plainNet([goal]);
    const causes = status === "down" ? [{ trigger: NONE, probability: 1, element: NONE }] : [];
    const forced = net.map((node) => (node.element === element ? netNode({ ...node, aging: NEVER, causes }) : node));
    const requests: Request[] = [
      { measure: "reliability", time },
      { measure: "unreliability", time },
    ];
    const [fine, holds] = new Estimator({ net: forced, outputs }, "holding", analysis).estimate(requests, FOREVER);
    return [fine.low.min, holds.low.min];
  };
}
