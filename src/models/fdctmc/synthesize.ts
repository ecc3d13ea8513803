import { formatNumber } from "../../core/format.ts";
import { strandedStates } from "../../core/markov/fixed-delay/clocks.ts";
import type { Context } from "../../core/runtime/context.ts";
import { InputError } from "../../core/runtime/errors.ts";
import type { Diagnostic } from "../../core/source/diagnostic.ts";
import { formatState, type Model } from "./model.ts";
import { DEFAULT_EPSILON, METHODS, type TimeoutAnswer, type TimeoutQuery, type TimeoutResult } from "./query.ts";
import { withFixedDelays } from "./resolve-query.ts";
import { elementsOf, explore, type StateSpace, valuesOf } from "./states/state-space.ts";
import { searchDelays } from "./synthesis/delay-search.ts";
import { PolicyIteration, type Round } from "./synthesis/policy-iteration.ts";
import { type Problem, poseProblem, resolveGoal } from "./synthesis/problem.ts";
import { explicitMethod, type Method, SYMBOLIC } from "./synthesis/search.ts";

export interface Solution {
  readonly result: TimeoutResult;
  readonly warnings: Diagnostic[];
  /** Empty where every choice has infinite cost. Then, and after a search, there is no `iteration`. */
  readonly rounds: readonly Round[];
  readonly iteration?: PolicyIteration;
}

export function synthesize(declared: Model, query: TimeoutQuery, context: Context): TimeoutAnswer {
  const start = performance.now();
  const model = withFixedDelays(declared, query.delays);
  const method = resolveMethod(query, context);
  const goal = resolveGoal(model, query);
  const space = explore(model, context);
  const { result, warnings, rounds } = solve(poseProblem(space, goal, context), method, context);
  const stats = { states: space.size, rounds: rounds.length, seconds: (performance.now() - start) / 1000 };
  return { results: [result], warnings: [...model.warnings, ...warnings], stats };
}

function resolveMethod(
  { method = "symbolic", epsilon = DEFAULT_EPSILON, step = epsilon }: TimeoutQuery,
  context: Context,
): Method {
  if (!METHODS.includes(method)) throw new InputError(`unknown method "${method}": there are ${METHODS.join(" and ")}`);
  for (const [flag, value] of Object.entries({ epsilon, step })) {
    if (!(value > 0 && Number.isFinite(value))) throw new InputError(`--${flag} must be above 0, not ${value}`);
  }
  return method === "explicit" ? explicitMethod(step, context) : SYMBOLIC;
}

export function solve(problem: Problem, method: Method, context: Context): Solution {
  const { space } = problem.clocks;
  const { events } = space.model;
  const unused = problem.unused.map((event) => events[event].name);
  const { obstacle, isLongRun } = problem;
  const name = obstacle ? "search" : method.name;
  const stranded = isLongRun ? undefined : strandedStates(problem.clocks);
  if (stranded && stranded.length > 0) {
    const result: TimeoutResult = { method: name, cost: Number.POSITIVE_INFINITY, timeouts: {}, unused };
    return { result, warnings: [strandedWarning(space, stranded)], rounds: [] };
  }
  const iteration = obstacle ? undefined : new PolicyIteration(problem, context);
  const rounds = iteration?.run(method) ?? searchDelays(problem, context);
  const { delays, cost } = rounds[rounds.length - 1];
  const timeouts = Object.fromEntries(problem.tuned.map(({ event }) => [events[event].name, delays[event]]));
  const warnings = boundWarnings(problem, delays);
  if (obstacle) {
    const message = `these delays are the best that a search found, and their optimality is unproved: ${obstacle}`;
    warnings.push({ severity: "warning", code: "undecided", message });
  }
  return { result: { method: name, cost, timeouts, unused }, warnings, rounds, iteration };
}

export function strandedWarning(space: StateSpace, stranded: Int32Array): Diagnostic {
  const state = formatState(space.model, valuesOf(space, stranded[stranded.length - 1]));
  const message = `the cost is infinite, as no path leads from state ${state} to the target; add a way on from there, or make it a target`;
  return { severity: "warning", message, elements: elementsOf(space, stranded) };
}

function boundWarnings({ clocks, tuned }: Problem, delays: Float64Array): Diagnostic[] {
  return tuned.flatMap(({ event, low, high }): Diagnostic[] => {
    const delay = delays[event];
    if (delay !== low && delay !== high) return [];
    const { name, syntax } = clocks.space.model.events[event];
    const bound = `the best delay of ${name} is its ${delay === high ? "upper" : "lower"} bound`;
    const message = `${bound}, ${Number.isFinite(delay) ? formatNumber(delay, 10) : "Infinity: it should never fire"}`;
    return [{ severity: "warning", message, range: syntax.name.range }];
  });
}
