import { expectedPayoff, expectedPayoffs, timeUntil } from "../../../../core/markov/choices/expectation.ts";
import { bestAtTimes, complementsAtTimes } from "../../../../core/markov/choices/timed-choices.ts";
import {
  type Automaton,
  CHOICE,
  type Extremes,
  hasChoices,
  stoppedAt,
} from "../../../../core/markov/model/automaton.ts";
import { lump } from "../../../../core/markov/model/lump.ts";
import { laterStates } from "../../../../core/markov/model/structure.ts";
import { classObserver, type Observer } from "../../../../core/markov/transient/observer.ts";
import { Transient } from "../../../../core/markov/transient/transient.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { IMPORTANCE_MEASURES, type Measure, refuseMeasure } from "../../query/measures.ts";
import type { Request } from "../../query/plan.ts";
import type { Outcome } from "../solver.ts";
import { type Fallbacks, importanceOutcome } from "./importance.ts";
import { agree, exactly, nondeterministic, rangeOutcome, soleOutcome } from "./outcome.ts";

/** An automaton with marks on its states, under any semantics. */
export interface MarkedAutomaton {
  /** It must run on past the goal for `unavailability` and importance, unless nothing there can change. */
  readonly automaton: Automaton;
  readonly goal: Uint8Array;
  /** Where `--given` holds. Left out, everywhere. */
  readonly given?: Uint8Array;
  /** Where a basic event has failed. Only importance needs it. */
  failed?(element: number): Uint8Array;
  fallbacks?(request: Request): Fallbacks;
}

const FOREVER = Number.POSITIVE_INFINITY;
const BY_THE_TIME: readonly Measure[] = ["unreliability", "reliability", "failure-probability"];

/** Every numeric measure but those that look into the goal state. */
export function measuresOfAutomaton(
  requests: readonly Request[],
  marked: MarkedAutomaton,
  context: Context,
): Outcome[] {
  const { automaton, goal, given } = marked;
  const stopped = once(() => stoppedAt(automaton, goal, context));
  const timesOf = (...measures: string[]): number[] =>
    requests.filter(({ measure }) => measures.includes(measure)).map(({ time }) => time ?? FOREVER);
  const passage = timesOf(...BY_THE_TIME);
  const survives = timesOf("reliability").length > 0;
  const reached = once(() => chancesAt(stopped(), goal, passage, context, { unmarked: survives, tails: survives }));
  const holding = once(() => chancesAt(automaton, goal, timesOf("unavailability"), context));
  const important = requests.filter(({ measure }) => IMPORTANCE_MEASURES.includes(measure));
  const importance = once(() => importanceOfAutomaton(important, marked, context));
  return requests.map((request) => {
    const { measure, time = FOREVER } = request;
    if (IMPORTANCE_MEASURES.includes(measure)) return importance().get(request) as Outcome;
    if (measure === "mttf") return rangeOutcome(request, expectedPayoff(stopped(), timeUntil(goal), context));
    if (measure === "vttf") return soleOutcome(request, varianceOfTime(request, stopped(), goal, context));
    if (measure === "conditional-mttf") {
      const wanted = given ? goal.map((mark, state) => mark & given[state]) : goal;
      return soleOutcome(request, conditionalTime(request, stopped(), wanted, context));
    }
    if (measure !== "unavailability" && !BY_THE_TIME.includes(measure)) refuseMeasure(measure, "on this automaton");
    const [no, yes] = (measure === "unavailability" ? holding() : reached()).get(time) as Chances;
    return rangeOutcome(request, measure === "reliability" ? no : yes);
  });
}

function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}

/** Each side is summed on its own, so that both keep their digits when tiny. */
type Chances = readonly [unmarked: Extremes, marked: Extremes];

/** `wanted` says which digits are worth extra work: those of the unmarked side, and those of a falling curve's far tail. */
function chancesAt(
  full: Automaton,
  marks: Uint8Array,
  times: number[],
  context: Context,
  wanted: { unmarked?: boolean; tails: boolean } = { tails: true },
): Map<number, Chances> {
  const { automaton, classOf } = lump({ automaton: full, classOf: Int32Array.from(marks) }, context);
  const chances = new Map<number, Chances>();
  if (times.includes(FOREVER)) {
    const limit = (side: number): Extremes =>
      expectedPayoff(automaton, { final: (state) => +(classOf[state] === side) }, context);
    chances.set(FOREVER, [limit(0), limit(1)]);
  }
  const finite = [...new Set(times)].filter((time) => time < FOREVER);
  if (hasChoices(automaton)) {
    const marked = Uint8Array.from(classOf);
    const [[min, most], [max, least]] = (["min", "max"] as const).map((policy) => {
      const best = bestAtTimes(automaton, marked, finite, policy, context);
      return [
        best,
        wanted.unmarked
          ? complementsAtTimes(automaton, marked, finite, policy, best, context)
          : best.map((chance) => 1 - chance),
      ];
    });
    for (const [i, time] of finite.entries()) {
      chances.set(time, [
        { min: least[i], max: most[i] },
        { min: min[i], max: max[i] },
      ]);
    }
    return chances;
  }
  const transient = new Transient(automaton, classObserver(classOf, 2));
  for (const time of finite) {
    const [no, yes] = transient.at(time, context, wanted.tails);
    chances.set(time, [exactly(no), exactly(Math.min(1, yes))]);
  }
  return chances;
}

/** The goal states are absorbing. */
export function varianceOfTime(request: Request, automaton: Automaton, goal: Uint8Array, context: Context): Extremes {
  const mean = expectedPayoff(automaton, timeUntil(goal), context);
  if (!agree(mean)) throw nondeterministic(request);
  if (mean.min === FOREVER) return mean;
  const rest = expectedPayoffs(automaton, timeUntil(goal), "uniform", context);
  const square = expectedPayoff(automaton, { final: () => 0, rate: (state) => 2 * rest[state] }, context);
  const variance = (meanSquare: number): number => Math.max(0, meanSquare - rest[0] ** 2);
  return { min: variance(square.min), max: variance(square.max) };
}

/** The mean time to the `wanted` states, which are absorbing, over the runs that get there. */
function conditionalTime(request: Request, automaton: Automaton, wanted: Uint8Array, context: Context): Extremes {
  const arrival = { final: (state: number): number => wanted[state] };
  const chance = expectedPayoffs(automaton, arrival, "uniform", context);
  const rate = (state: number): number => chance[state];
  const mean = expectedPayoffs(automaton, { final: () => 0, rate }, "uniform", context)[0] / chance[0];
  if (!hasChoices(automaton) || !(mean > 0)) return exactly(mean);
  // Whoever can change the chance after some time has passed can favour the early runs, or the late ones.
  if (!agree(expectedPayoff(automaton, arrival, context)) && choosesChanceLater(automaton, chance)) {
    throw nondeterministic(request);
  }
  const surplus = expectedPayoff(automaton, { final: (state) => -mean * wanted[state], rate }, context);
  return { min: mean + surplus.min / chance[0], max: mean + surplus.max / chance[0] };
}

function choosesChanceLater(automaton: Automaton, chance: Float64Array): boolean {
  const { kinds, rowStart, targets } = automaton;
  const isLater = laterStates(automaton);
  for (let state = 0; state < automaton.size; state++) {
    for (let edge = rowStart[state]; edge < rowStart[state + 1]; edge++) {
      const differs = Math.abs(chance[targets[edge]] - chance[state]) > 1e-9 * chance[state];
      if (kinds[state] === CHOICE && isLater[state] && differs) return true;
    }
  }
  return false;
}

/** Without choices, all events take one pass together. */
function importanceOfAutomaton(
  requests: readonly Request[],
  marked: MarkedAutomaton,
  context: Context,
): Map<Request, Outcome> {
  const { automaton, goal } = marked;
  const elements = [...new Set(requests.map(({ element }) => element as number))];
  const times = [...new Set(requests.map(({ time }) => time ?? FOREVER))];
  const cases = elements.map((element) =>
    (marked.failed?.(element) ?? goal).map((down, state) => 2 * down + goal[state]),
  );
  const joints = new Map<number, Extremes[]>(times.map((time) => [time, []]));
  if (hasChoices(automaton) || times.includes(FOREVER)) {
    for (const caseOf of cases) {
      for (let wanted = 0; wanted < 4; wanted++) {
        const marks = caseOf.map((found) => +(found === wanted));
        for (const [time, [, yes]] of chancesAt(automaton, marks, times, context)) joints.get(time)?.push(yes);
      }
    }
  } else {
    const transient = new Transient(automaton, jointObserver(cases));
    for (const time of times) joints.set(time, Array.from(transient.at(time, context), exactly));
  }
  const placeOf = new Map(elements.map((element, place) => [element, 4 * place]));
  return new Map(
    requests.map((request) => {
      const place = placeOf.get(request.element as number) as number;
      const [a, b, c, d] = (joints.get(request.time ?? FOREVER) as Extremes[]).slice(place, place + 4);
      return [request, importanceOutcome(request, [a, b, c, d], marked.fallbacks?.(request))];
    }),
  );
}

function jointObserver(cases: readonly Uint8Array[]): Observer {
  return {
    count: 4 * cases.length,
    observe(mass: Float64Array, into: Float64Array): void {
      cases.forEach((caseOf, place) => {
        for (let state = 0; state < mass.length; state++) into[4 * place + caseOf[state]] += mass[state];
      });
    },
  };
}
