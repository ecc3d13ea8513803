import { formatCount } from "../../../../core/format.ts";
import { integrate } from "../../../../core/numeric/quadrature.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { InputError, limitReached } from "../../../../core/runtime/errors.ts";
import { advised, SIMULATE } from "../../../../core/source/problem.ts";
import { evaluateFormula, SETTLED_TEST } from "../../model/formula.ts";
import { schedulePlaces } from "../../model/periodic-test.ts";
import type { BasicEvent, FaultTree, ProbabilityFormula } from "../../model/tree.ts";
import { lawOf } from "./laws.ts";

// Under periodic tests a probability is a sawtooth, and has no limit. Its long run is its average over the common period.

type Formula = ProbabilityFormula<number>;

interface Schedule {
  readonly period: number;
  /** The time of its first test within the cycle. */
  readonly offset: number;
}

export interface TestCycle {
  /** The tree in the long run: all else has reached its limit, and the tests repeat from time 0 on. */
  readonly tree: FaultTree<number>;
  readonly schedules: readonly Schedule[];
  /** The least common multiple of the periods; or, if they have none, a time in which they meet in every phase. */
  readonly length: number;
}

const FOREVER = Number.POSITIVE_INFINITY;
/** These have a limit in their last operand, the time. */
const SETTLING: readonly string[] = ["exponential", "Weibull", "GLM"];
/** Times that differ by this share are one: 0.1 and 0.3 are not exact as doubles. */
const ROUNDING = 1e-13;
/** In periods. Much further on, a double no longer tells the phase. */
const LONGEST_CYCLE = 1e9;
export const MOST_TESTS = 50_000;
/** The share of an interval that is left out at each end, so that no node of the rule falls on a test. */
const MARGIN = 1e-9;

function isTest(formula: Formula): boolean {
  return (
    formula.kind === "call" && formula.operator === "periodic-test" && mentions(formula, ({ kind }) => kind === "time")
  );
}

function mentions(formula: Formula, test: (part: Formula) => boolean): boolean {
  return test(formula) || (formula.kind === "call" && formula.operands.some((operand) => mentions(operand, test)));
}

/** Undefined if no event is tested periodically. */
export function testCycleOf(tree: FaultTree<number>): TestCycle | undefined {
  const isTested = tree.elements.some(
    (event) => event.role === "event" && event.lifetime.kind === "formula" && mentions(event.lifetime.formula, isTest),
  );
  if (!isTested) return undefined;
  const schedules = new Map<string, Schedule>();
  const elements = tree.elements.map((event) => {
    if (event.role !== "event") return event;
    const { name, range, lifetime } = event;
    const formula =
      lifetime.kind === "formula" ? settled(lifetime.formula, event, schedules) : constant(lawOf(event).at(FOREVER)[0]);
    return { role: "event", name, range, lifetime: { kind: "formula", formula } } as const;
  });
  const periods = [...schedules.values()].map(({ period }) => period);
  const longest = LONGEST_CYCLE * periods.reduce((a, b) => Math.min(a, b));
  const length = periods.reduce((common, period) => Math.min(longest, common * denominatorOf(common / period)));
  return { tree: { ...tree, elements }, schedules: [...schedules.values()], length };
}

function constant(value: number): Formula {
  return { kind: "value", value };
}

function settled(formula: Formula, event: BasicEvent<number>, schedules: Map<string, Schedule>): Formula {
  const refuse = (cause: string): never => {
    const problem = `the probability of "${event.name}" has no long-run average: ${cause}`;
    throw new InputError(advised("needs-time", problem, { flags: "give a --time" }, { kind: "set-time" }), event.range);
  };
  if (formula.kind === "value") return formula;
  if (formula.kind === "time") {
    return refuse(
      "beside a periodic test, time may only be the last argument of exponential, Weibull, GLM or periodic-test",
    );
  }
  const settledAll = (operands: readonly Formula[]): Formula[] =>
    operands.map((operand) => settled(operand, event, schedules));
  const { operator, operands } = formula;
  if (operands.at(-1)?.kind !== "time" || !(operator === "periodic-test" || SETTLING.includes(operator))) {
    return { ...formula, operands: settledAll(operands) };
  }
  const others = operands.slice(0, -1);
  if (others.some((operand) => mentions(operand, ({ kind }) => kind === "time")))
    refuse(`an argument of ${operator} depends on time`);
  if (operator !== "periodic-test") return constant(evaluateFormula(formula, FOREVER));
  const numbers = others.map((operand) => evaluateFormula(operand, 0));
  const places = schedulePlaces(operands.length);
  const [period, firstTest, duration = 0] = [places.period, places.firstTest, places.duration ?? -1].map(
    (at) => numbers[at],
  );
  if (!(period > 0 && period < FOREVER)) refuse(`the period of its test is ${period}`);
  const offset = ((firstTest % period) + period) % period;
  for (const jump of [offset, (offset + duration) % period])
    schedules.set(`${period} ${jump}`, { period, offset: jump });
  const shifted = numbers.with(places.firstTest, offset - period).map(constant);
  return { kind: "call", operator: SETTLED_TEST, operands: [...shifted, { kind: "time" }] };
}

/** The least whole number that makes a whole number of the ratio, by continued fractions. */
function denominatorOf(ratio: number): number {
  let [earlier, denominator] = [0, 1];
  for (let rest = ratio; denominator < LONGEST_CYCLE; ) {
    const multiple = ratio * denominator;
    if (Math.abs(multiple - Math.round(multiple)) <= ROUNDING * multiple) break;
    rest = 1 / (rest - Math.floor(rest));
    [earlier, denominator] = [denominator, Math.floor(rest) * denominator + earlier];
  }
  return denominator;
}

/** The averages over the cycle of some functions that are smooth between tests. */
export function averagesOver(
  { schedules, length }: TestCycle,
  heightsAt: (time: number) => number[],
  context: Context,
): number[] {
  if (schedules.reduce((tests, { period }) => tests + length / period, 0) > MOST_TESTS) {
    const cause = `size limit: the periodic tests repeat only after more than ${formatCount(MOST_TESTS)} of them`;
    const advice = {
      flags: "round their periods, give a --time, or try --engine simulation",
      plain: "round their periods",
    };
    throw limitReached("size", cause, advice, SIMULATE);
  }
  const tests = schedules.flatMap(({ period, offset }) =>
    Array.from({ length: Math.round(length / period) }, (_, count) => offset + count * period),
  );
  return averagesBetween([0, ...tests.sort((a, b) => a - b), length], heightsAt, context);
}

/** The averages from 0 to the last break, of some probabilities that are smooth between breaks. */
export function averagesBetween(
  breaks: readonly number[],
  heightsAt: (time: number) => number[],
  context: Context,
): number[] {
  const length = breaks[breaks.length - 1];
  const averages = heightsAt(length).fill(0);
  for (let i = 1; i < breaks.length; i++) {
    const width = breaks[i] - breaks[i - 1];
    const margin = Math.max(MARGIN * width, 8 * Number.EPSILON * length);
    if (width <= 4 * margin) continue;
    const areas = integrate(heightsAt, [breaks[i - 1] + margin, breaks[i] - margin], context);
    for (const [place, area] of areas.entries()) averages[place] += (area * width) / (width - 2 * margin) / length;
  }
  return averages.map((average) => Math.min(1, average));
}
