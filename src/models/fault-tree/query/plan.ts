import { InputError } from "../../../core/runtime/errors.ts";
import { advised, badOption, type Problem } from "../../../core/source/problem.ts";
import type { Range } from "../../../core/source/range.ts";
import { didYouMean } from "../../../core/text/suggest.ts";
import { switchesIn } from "../model/house.ts";
import { hasSequences } from "../model/risk.ts";
import { eventsOf, isHouseEvent, isTimeless } from "../model/traits.ts";
import type { FaultTree, Semantics, TimeUnit } from "../model/tree.ts";
import { parseTime } from "../model/units.ts";
import { pricesOf } from "../model/upkeep.ts";
import { defaultOf } from "../model/values/defaults.ts";
import { elementFinder, failed, type Goal, hasNegation, parseGoal } from "./goal.ts";
import { checkedMeasure, MEASURE_TABLE, type Measure } from "./measures.ts";
import { ENGINES, type Engine, type FaultTreeQuery } from "./query.ts";
import { chosenReductions, type Reductions } from "./reductions.ts";
import { parseRequirement, type Requirement, sayingWhen } from "./requirement.ts";

/** One entry of the answer. */
export interface Request {
  readonly measure: Measure;
  /** Only where the time is used. In a tree where no probability depends on time, any measure may lack it. */
  readonly time?: number;
  /** The basic event that an importance measure is about. */
  readonly element?: number;
  /** Whether it counts or names the events that have failed when the goal is first reached. */
  readonly looksIntoGoalState?: boolean;
  /** Whether it asks only about the state at its time, or in the limit, and not about the way there. */
  readonly isAboutAnInstant?: boolean;
}

/** A query that has been checked against its tree, with the defaults filled in. */
export interface Plan {
  readonly query: FaultTreeQuery;
  readonly semantics: Semantics;
  readonly engine: Engine;
  readonly goal: Goal;
  readonly given?: Goal;
  /** In the order of the answer: by measure, time and element. */
  readonly requests: readonly Request[];
  readonly requirements: readonly Requirement[];
  readonly reductions: Reductions;
}

export function planQuery(tree: FaultTree<unknown>, query: FaultTreeQuery): Plan {
  const { engine = "auto", precision } = query;
  if (!ENGINES.includes(engine)) throw new InputError(`unknown engine "${engine}"; use ${ENGINES.join(", ")}`);
  if (precision !== undefined && !(precision > 0 && precision < 1)) {
    throw new InputError(
      badOption("--precision", "the precision", `must lie between 0 and 1, such as 0.02, but is ${precision}`),
    );
  }
  for (const [flag, price] of [
    ["--downtime-cost", query.downtimeCost],
    ["--failure-cost", query.failureCost],
  ] as const) {
    if (price === undefined || (Number.isFinite(price) && price >= 0)) continue;
    throw new InputError(
      badOption(flag, `the ${flag.slice(2).replace("-", " ")}`, `must be a number, 0 or more, but is ${price}`),
    );
  }
  const requirements = requirementsOf(tree, query).map((text) =>
    sayingWhen(parseRequirement(text), Boolean(query.times?.length)),
  );
  const plan: Plan = {
    query: withPrices(tree, query),
    semantics: semanticsOf(query),
    engine,
    goal: query.event === undefined ? failed(tree.top) : parseGoal(query.event, tree, "--event"),
    given: query.given === undefined ? undefined : parseGoal(query.given, tree, "--given"),
    requests: requestsOf(tree, query, requirements),
    requirements,
    reductions: chosenReductions(query.reductions),
  };
  checkParameters(tree, query);
  for (const request of plan.requests) checkRequest(request, plan);
  return plan;
}

/** A price in the query replaces the file's. */
function withPrices({ about }: FaultTree<unknown>, query: FaultTreeQuery): FaultTreeQuery {
  const written = pricesOf(about);
  const { downtimeCost = written.downtimeCost, failureCost = written.failureCost } = query;
  return downtimeCost === undefined && failureCost === undefined ? query : { ...query, downtimeCost, failureCost };
}

/** Those of the file count where the query has none, and asks for no measure. */
export function requirementsOf(
  { about }: FaultTree<unknown>,
  { requirements, measures }: FaultTreeQuery,
): readonly string[] {
  return (requirements?.length || measures?.length ? requirements : about?.requirements) ?? [];
}

/** Mission times as they were typed, each with or without a unit. */
export function parseTimes(times: readonly (number | string)[], unit: TimeUnit | undefined): number[] {
  try {
    return times.map((time) => (typeof time === "string" ? parseTime(time, unit) : time));
  } catch (error) {
    if (!(error instanceof InputError) || error.code === "bad-option") throw error;
    throw new InputError(badOption("--time", "a mission time", `cannot be read: ${error.message}`));
  }
}

export function semanticsOf({ semantics, engine }: FaultTreeQuery): Semantics {
  if (semantics !== undefined && semantics !== "storm" && semantics !== "coral") {
    throw new InputError(`unknown semantics "${semantics}"; use storm or coral`);
  }
  if (engine !== "compositional") return semantics ?? "storm";
  if (semantics === "storm") throw new InputError("the compositional engine has the semantics coral, and not storm");
  return "coral";
}

/** Those that are asked for, then those that requirements add; or else the default. */
export function measuresOf(tree: FaultTree<unknown>, query: FaultTreeQuery): Measure[] {
  const measures = (query.measures ?? []).map(checkedMeasure);
  for (const { measure } of requirementsOf(tree, query).map(parseRequirement))
    if (!measures.includes(measure)) measures.push(measure);
  if (measures.length > 0) return measures;
  if (hasSequences(tree) && query.event === undefined) return ["sequences"];
  return [query.times?.length ? "unreliability" : "mttf"];
}

function requestsOf(tree: FaultTree<unknown>, query: FaultTreeQuery, requirements: readonly Requirement[]): Request[] {
  const { times: given = [] } = query;
  const mission = tree.about?.mission;
  const badTime = given.find((time) => !(Number.isFinite(time) && time >= 0));
  if (badTime !== undefined)
    throw new InputError(badOption("--time", "a mission time", `must be a number, 0 or more, but is ${badTime}`));
  const measures = measuresOf(tree, query);
  const events = query.elements?.length
    ? namedEvents(tree, query.elements)
    : inFileOrder(tree).filter((event) => !isHouseEvent(tree.elements[event]));
  return measures.flatMap((measure) => {
    const { time: useOfTime, isPerEvent, viewpoint } = MEASURE_TABLE[measure];
    const own = requirements.filter((requirement) => requirement.measure === measure);
    const needsTime = useOfTime === "needed" || own.some(({ isAtMission }) => isAtMission);
    const times = given.length === 0 && needsTime && mission !== undefined ? [mission] : given;
    if (times.length === 0 && needsTime && !isTimeless(tree)) {
      throw new InputError(
        advised("needs-time", `${measure} needs a mission time`, { flags: "add --time" }, { kind: "set-time" }),
      );
    }
    const isTimed = times.length > 0 && useOfTime !== "ignored";
    const requestFor = (hasTime: boolean): Request => {
      const looksAt = viewpoint(tree, hasTime);
      return { measure, isAboutAnInstant: looksAt === "instant", looksIntoGoalState: looksAt === "goal state" };
    };
    const request = requestFor(isTimed);
    const timed: Request[] = isTimed ? times.map((time) => ({ ...request, time })) : [request];
    if (isTimed && own.some(({ isLongRun }) => isLongRun)) timed.push(requestFor(false));
    if (!isPerEvent) return timed;
    return timed.flatMap((atTime) => events.map((element) => ({ ...atTime, element })));
  });
}

/** A group that defines its members, as in Open-PSA, has the events that it implies right after them. */
function inFileOrder(tree: FaultTree<unknown>): number[] {
  const events = eventsOf(tree);
  const isImplied = (index: number): boolean => "members" in tree.elements[index];
  if (!events.some(isImplied)) return events;
  const written = events.filter((index) => !isImplied(index));
  const lastIn = new Map<Range | undefined, number | undefined>();
  function placeOf(index: number): number {
    const { range } = tree.elements[index];
    if (!isImplied(index) || !range) return index;
    const isWithin = (other: number): boolean => {
      const start = tree.elements[other].range?.start ?? -1;
      return start > range.start && start < range.end;
    };
    if (!lastIn.has(range)) lastIn.set(range, written.findLast(isWithin));
    return lastIn.get(range) ?? index;
  }
  return events.sort((a, b) => placeOf(a) - placeOf(b));
}

function namedEvents(tree: FaultTree<unknown>, names: readonly string[]): number[] {
  const find = elementFinder(tree);
  return names.map((name) => {
    const index = find(name);
    if (index === undefined) {
      const known = eventsOf(tree).map((event) => tree.elements[event].name);
      throw new InputError(`unknown element "${name}"${didYouMean(name, known)}`);
    }
    const { role } = tree.elements[index];
    if (role !== "event")
      throw new InputError(badOption("--element", "importance", `takes a basic event, and "${name}" is a ${role}`));
    return index;
  });
}

function checkParameters(tree: FaultTree<unknown>, query: FaultTreeQuery): void {
  const { parameters } = tree;
  const switches = switchesIn(tree, query.constants);
  const named = [
    ...Object.keys(query.constants ?? {}).filter((name) => !switches.has(name)),
    ...(query.derivatives ?? []),
  ];
  const unknown = named.find((name) => !parameters.includes(name));
  if (unknown !== undefined) throw new InputError(`unknown parameter "${unknown}"${didYouMean(unknown, parameters)}`);
}

function checkRequest({ measure, looksIntoGoalState }: Request, { goal, semantics }: Plan): void {
  if (MEASURE_TABLE[measure].dimension === "list" && measure !== "path-sets" && hasNegation(goal)) {
    throw new InputError({
      code: "undefined-measure",
      message: `${measure} needs an --event without "!"`,
      plain: `${measure} needs a goal without "!"`,
    });
  }
  if (semantics === "coral" && looksIntoGoalState) {
    const problem = outOfScope(measure, "is defined under the semantics storm only, and not under coral");
    throw new InputError({
      ...problem,
      code: "wrong-semantics",
      remedies: [{ kind: "use-semantics", semantics: "storm" }],
    });
  }
}

/** With repair, no measure may look into the goal state. */
export function refuseRepair(requests: readonly Request[], { elements }: FaultTree<number>): void {
  const request = requests.find(({ looksIntoGoalState }) => looksIntoGoalState);
  const repaired = request && elements.find((element) => element.role === "event" && element.repair);
  if (!repaired) return;
  throw new InputError(
    outOfScope(request.measure, `is not defined with repair, which "${repaired.name}" has`),
    repaired.range,
  );
}

/** For a measure that looks into the goal state, which some do only when they have no time. */
function outOfScope(measure: Measure, complaint: string): Problem {
  const code = "undefined-measure";
  if (MEASURE_TABLE[measure].time === "ignored") return { code, message: `${measure} ${complaint}` };
  return {
    code,
    message: `${measure} without --time ${complaint}`,
    plain: `${measure} without a time ${complaint}`,
    remedies: [{ kind: "set-time" }],
  };
}

export function unsetParameters(tree: FaultTree, { query }: Plan): string[] {
  return tree.parameters.filter((name) => !Object.hasOwn(query.constants ?? {}, name) && !defaultOf(tree, name)).sort();
}
