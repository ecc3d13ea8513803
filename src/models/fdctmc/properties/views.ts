import type { Context } from "../../../core/runtime/context.ts";
import { InputError, LimitError } from "../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import { asProblem, badOption } from "../../../core/source/problem.ts";
import type { Range } from "../../../core/source/range.ts";
import { nodeIds } from "../model.ts";
import type { MarkovQuery, MarkovResult } from "../query.ts";
import { refuseRandomClocks } from "../questions/clock-oracle.ts";
import { distributionsOf } from "../questions/distributions.ts";
import type { Inquiry } from "../questions/inquiry.ts";
import { horizonOf, type Question, spanOf } from "../questions/question.ts";
import type { StateSpace } from "../states/state-space.ts";
import { resultOf, startChecking, warningsOf } from "./check.ts";

/** Only the states nearest to the start have entries of their own in a shading. */
const MAX_SHADED_STATES = 5000;
const CURVE_POINTS = 60;

export interface PropertyOutcome {
  readonly text: string;
  readonly name?: string;
  /** Of a property in the model: its comment line. */
  readonly line?: Range;
  readonly result?: MarkovResult;
  /** The number that an outermost test compares, if the initial states agree on it. */
  readonly number?: number;
  /** Why there is no result. */
  readonly problems: readonly Diagnostic[];
}

/** The list that the IDE shows. It is handed over as it grows. */
export interface PropertyList {
  readonly outcomes: PropertyOutcome[];
  readonly warnings: Diagnostic[];
  readonly states: number;
}

/** Like `check`, but a property that fails leaves the others standing. */
export function listProperties(text: string, query: MarkovQuery, context: Context): PropertyList {
  const checking = startChecking(text, query, context);
  const { properties, checker } = checking;
  const outcomes: PropertyOutcome[] = [];
  const list = (): PropertyList => ({ outcomes, warnings: warningsOf(checking), states: checker.inquiry.states });
  // A fault in a reachable state is the model's, and is thrown once.
  if (checker.inquiry.method !== "simulation" && properties.asked.length > 0) void checker.inquiry.space;
  for (const property of properties.asked) {
    const head = { text: property.text, name: property.name?.text, line: property.line };
    try {
      const result = resultOf(checker, property, query.trace);
      const measure = checker.measureOf(checker.compile(property));
      outcomes.push({
        ...head,
        result,
        number: measure && spanOf(checker.atStart(measure.number)).value,
        problems: [],
      });
    } catch (error) {
      if (!(error instanceof InputError || (error instanceof LimitError && error.limit === "size"))) throw error;
      const problems: readonly Diagnostic[] =
        error instanceof InputError
          ? properties.placed(error.diagnostics)
          : [{ severity: "error", ...asProblem(error) }];
      outcomes.push({ ...head, problems });
    }
    context.partial(list());
  }
  return list();
}

/** One property of a query: a text, or the name of a stored one. */
export type PropertyQuery = Omit<MarkovQuery, "properties"> & { readonly property: string };

export interface PropertyDetail {
  /** With its trace, where it can have one. */
  readonly result: MarkovResult;
  /**
   * By node id of either drawing: the least and the greatest value among the node's states. Booleans are 0 and 1, but
   * an outermost test gives the number that it compares. Absent where only the initial state has a value.
   */
  readonly values?: Record<string, readonly [min: number, max: number]>;
}

export function explainProperty(text: string, query: PropertyQuery, context: Context): PropertyDetail {
  const { properties, checker } = startChecking(text, { ...query, properties: [query.property] }, context);
  const [{ inquiry }, [property]] = [checker, properties.asked];
  return properties.placing(() => {
    const term = checker.compile(property);
    if (inquiry.method === "simulation" || (inquiry.method === "clocks" && term.hasOperator)) {
      return { result: resultOf(checker, property) };
    }
    const values: Record<string, [number, number]> = {};
    const byState = checker.everywhere(checker.measureOf(term)?.number ?? term);
    forEachNode(inquiry.space, context, (id, state) => {
      const [min, max] = values[id] ?? [byState[state], byState[state]];
      values[id] = [Math.min(min, byState[state]), Math.max(max, byState[state])];
    });
    return { result: resultOf(checker, property, true), values };
  });
}

export interface CurvePoint extends ReturnType<typeof spanOf> {
  readonly time: number;
  readonly interval?: readonly [number, number];
}

/**
 * An operator's number against time: `U`, `F`, `G`, `W` and `C` against their upper bound, and `F=t`, `I`, `S` and
 * `R[S]` at each instant. The times run by default from 0 to the property's own. Anything else has no points.
 */
export function propertyCurve(
  text: string,
  query: PropertyQuery & { readonly times?: readonly number[] },
  context: Context,
): CurvePoint[] {
  const { properties, checker } = startChecking(text, { ...query, properties: [query.property] }, context);
  const { inquiry } = checker;
  return properties.placing(() => {
    const question = checker.measureOf(checker.compile(properties.asked[0]))?.question;
    if (!question || !atTime(question, Number.MAX_VALUE)) return [];
    const end = horizonOf(question) ?? 0;
    const evenly = Array.from({ length: end > 0 ? CURVE_POINTS + 1 : 0 }, (_, i) => (end * i) / CURVE_POINTS);
    const points: CurvePoint[] = [];
    for (const time of new Set(checkTimes(inquiry, query.times ?? evenly))) {
      const then = atTime(question, time);
      if (!then) continue;
      const { values, interval } = checker.inAllStates(() => inquiry.oracle.atStart(then));
      points.push({ time, ...spanOf(values), interval });
      context.partial(points);
    }
    return points;
  });
}

function atTime(question: Question, time: number): Question | undefined {
  if (question.kind === "next" || question.kind === "cost-to") return undefined;
  if (question.kind !== "until")
    return { ...question, kind: question.kind === "cost-until" ? "cost-until" : "instant", time };
  const { low, high } = question.bound;
  const bound = low === high ? { low: time, high: time } : { ...question.bound, high: time, isHighOpen: false };
  return bound.low <= bound.high ? { ...question, bound } : undefined;
}

/** In a `dtmc` they are rounded down to whole steps. */
function checkTimes({ model, method }: Inquiry, times: readonly number[]): number[] {
  if (times.some((time) => !(time >= 0))) throw new InputError(badOption("--time", "a time", "must be 0 or more"));
  if (method === "clocks" && times.some(Number.isFinite)) refuseRandomClocks(model);
  return times.map((time) => (model.isDiscrete ? Math.floor(time) : time));
}

/**
 * For each time, which is `Infinity` for the long run: the probability of each node of either drawing, by id. The run
 * starts in the first initial state.
 */
export function stateProbabilities(
  text: string,
  query: Pick<MarkovQuery, "constants" | "delays"> & { readonly times: readonly number[] },
  context: Context,
): Record<string, number>[] {
  const { inquiry } = startChecking(text, { ...query, propertyFile: "" }, context).checker;
  const distributions = distributionsOf(inquiry, checkTimes(inquiry, query.times));
  const sums = distributions.map((): Record<string, number> => ({}));
  forEachNode(inquiry.space, context, (id, state) => {
    for (const [i, mass] of distributions.entries()) sums[i][id] = (sums[i][id] ?? 0) + mass[state];
  });
  return sums;
}

function forEachNode(space: StateSpace, context: Context, visit: (id: string, state: number) => void): void {
  for (let state = 0; state < space.size; state++) {
    if (state % 256 === 0) context.checkpoint();
    const ids = nodeIds(space.model, space.valuation(state).values);
    for (const id of state < MAX_SHADED_STATES ? ids : ids.slice(1)) visit(id, state);
  }
}
