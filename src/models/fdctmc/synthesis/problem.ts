import { stronglyConnectedComponents } from "../../../core/graph/components.ts";
import { type Clocks, findClocks, type Region } from "../../../core/markov/fixed-delay/clocks.ts";
import type { Context } from "../../../core/runtime/context.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { advised, badOption, type Problem as Reason } from "../../../core/source/problem.ts";
import { type Condition, formatState, type Model, type Rewards } from "../model.ts";
import { DEFAULT_LOWEST_DELAY, OBJECTIVES, type TimeoutQuery, type TimeoutRange } from "../query.ts";
import { resolveDelays, resolveFixedEvent, resolveRewards, resolveTarget } from "../resolve-query.ts";
import { costsOf, type ModelCosts } from "../states/costs.ts";
import { elementsOf, type StateSpace, statesWhere, valuesOf } from "../states/state-space.ts";

export interface DelayRange {
  readonly event: number;
  readonly low: number;
  readonly high: number;
}

/** A query with its names resolved. */
export interface Goal {
  /** In the order of declaration. */
  readonly ranges: readonly DelayRange[];
  /** Those of tuned events are finite and in range, and are where the search starts. */
  readonly delays: Float64Array;
  /** Absent for the long-run cost. */
  readonly target?: Condition;
  readonly rewards?: Rewards;
}

export interface Problem {
  readonly clocks: Clocks<StateSpace>;
  readonly costs: ModelCosts;
  readonly delays: Float64Array;
  readonly tuned: readonly (DelayRange & { readonly region: Region })[];
  /** Tuned events whose clock is never set. */
  readonly unused: readonly number[];
  readonly isLongRun: boolean;
  /** Why policy iteration does not apply, if it does not. */
  readonly obstacle?: string;
}

export function resolveGoal(model: Model, query: TimeoutQuery): Goal {
  const fixed = new Set(Object.keys(query.delays ?? {}).map((name) => resolveFixedEvent(model, name)));
  const wanted: readonly TimeoutRange[] =
    query.tune ??
    model.events.flatMap(({ name, isFixed }, event) => (isFixed && !fixed.has(event) ? { event: name } : []));
  const byEvent = new Map(wanted.map((range) => resolveRange(model, range)).map((range) => [range.event, range]));
  const ranges = [...byEvent.values()].sort((a, b) => a.event - b.event);
  const delays = resolveDelays(model, query.delays, new Set(byEvent.keys()));
  for (const { event, low, high } of ranges) {
    delays[event] = Math.min(high, Math.max(low, Number.isFinite(delays[event]) ? delays[event] : 1));
  }
  if (ranges.length === 0) {
    const advice =
      fixed.size > 0
        ? { flags: "--delay has fixed them all", plain: "all of them are fixed" }
        : { flags: "declare one with fdelay, or use analyze", plain: "declare one with fdelay" };
    throw new InputError(advised("untunable", "no fixed-delay event to tune", advice));
  }
  const { objective = "expected-cost" } = query;
  if (!OBJECTIVES.includes(objective)) {
    throw new InputError(badOption("--objective", "the objective", `must be ${OBJECTIVES.join(" or ")}`));
  }
  const goal = { ranges, delays, rewards: resolveRewards(model, query.reward) };
  if (objective === "expected-cost") return { ...goal, target: resolveTarget(model, query.target) };
  const open = ranges.find(({ high }) => !Number.isFinite(high));
  if (!open) return goal;
  const { name, syntax } = model.events[open.event];
  const advice = { flags: `give --tune ${name}=LO..HI`, plain: `give ${name} one` };
  const cause = "the long-run cost needs a bounded range for each delay";
  throw new InputError(advised("untunable", cause, advice, { kind: "set-range", name }), syntax.name.range);
}

function resolveRange(model: Model, range: TimeoutRange): DelayRange {
  const { event: name, low = DEFAULT_LOWEST_DELAY, high = Number.POSITIVE_INFINITY } = range;
  const event = resolveFixedEvent(model, name);
  if (low > 0 && Number.isFinite(low) && low <= high) return { event, low, high };
  if (low <= 0) throw new InputError(`delay of ${name} must be positive, so its range cannot start at ${low}`);
  throw new InputError(`the range ${low}..${high} of ${name} holds no finite delay; write the lower bound first`);
}

/** Checks the restrictions under which policy iteration finds the optimum. */
export function poseProblem(space: StateSpace, { ranges, delays, target, rewards }: Goal, context: Context): Problem {
  const clocks = findClocks(space, delays, target && statesWhere(space, target, context));
  const costs = costsOf(space, rewards, context);
  const tuned = ranges.flatMap((range) => {
    const region = clocks.regions.get(range.event);
    return region ? { ...range, region } : [];
  });
  const shared = tuned.find(({ region }) => region.settingStates.length > 1);
  const open = tuned.filter(({ high }) => !Number.isFinite(high));
  if (shared && open.length > 0) throw unboundedSearch(space, shared.region, open.includes(shared) ? shared : open[0]);
  for (const { region } of open) checkPositiveCost(space, region, costs);
  const hasFates = !target && countBottoms(clocks) > 1;
  const obstacle = shared
    ? `event ${space.model.events[shared.event].name} is set in several states`
    : hasFates
      ? "a run may end up in one of several closed sets of states"
      : undefined;
  const unused = ranges.map(({ event }) => event).filter((event) => !clocks.regions.has(event));
  return { clocks, costs, delays, tuned, unused, isLongRun: !target, obstacle };
}

function countBottoms({ states, moves }: Clocks): number {
  const { componentOf } = stronglyConnectedComponents(moves);
  const bottoms = new Set(states.map((state) => componentOf[state]));
  for (const state of states) {
    const successors = moves.targets.subarray(moves.rowStart[state], moves.rowStart[state + 1]);
    if (successors.some((next) => componentOf[next] !== componentOf[state])) bottoms.delete(componentOf[state]);
  }
  return bottoms.size;
}

function unboundedSearch(space: StateSpace, { event, settingStates }: Region, open: DelayRange): InputError {
  const [{ name }, unbounded] = [space.model.events[event], space.model.events[open.event].name];
  const shown = settingStates.slice(0, 2).map((state) => formatState(space.model, valuesOf(space, state)));
  const cause = `event ${name} is set in more than one state: ${shown.join(" and ")}`;
  const advice = {
    flags: `search a bounded range with --tune ${unbounded}=LO..HI, give each of them its own event, or fix it with --delay ${name}=VALUE`,
    plain: `bound the range of ${unbounded}, give each of them its own event, or do not tune it`,
  };
  const reason = advised(
    "untunable",
    cause,
    advice,
    { kind: "fix-delay", name },
    { kind: "set-range", name: unbounded },
  );
  return breach(space, event, settingStates, reason);
}

function checkPositiveCost(space: StateSpace, { event, states }: Region, costs: ModelCosts): void {
  const free = states.filter((state) => costs.declaredRates[state] === 0);
  if (free.length === 0) return;
  const { name } = space.model.events[event];
  const cause = `event ${name} runs in a state with cost rate 0: ${formatState(space.model, valuesOf(space, free[0]))}`;
  const advice = {
    flags: `give that state a cost, or bound the delay with --tune ${name}=LO..HI`,
    plain: "give that state a cost, or bound the delay",
  };
  throw breach(space, event, free, advised("untunable", cause, advice, { kind: "set-range", name }));
}

function breach(space: StateSpace, event: number, states: readonly number[], reason: Reason): InputError {
  const elements = elementsOf(space, states);
  return new InputError([
    { severity: "error", ...reason, range: space.model.events[event].syntax.name.range, elements },
  ]);
}
