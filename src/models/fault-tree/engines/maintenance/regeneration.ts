import { toNumber } from "../../../../core/algebra/rational.ts";
import { legendreAt, POINTS, TERMS, tailOf, toCoefficients } from "../../../../core/numeric/legendre.ts";
import { integrate } from "../../../../core/numeric/quadrature.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { LimitError } from "../../../../core/runtime/errors.ts";
import { type Goal, goalElements, hasNegation } from "../../query/goal.ts";
import { neverAges } from "../../semantics/aging.ts";
import { type CompiledMaintenance, isNegating, type Visit } from "../../semantics/maintenance/net.ts";
import { Schedule } from "../../semantics/maintenance/schedule.ts";
import { NONE } from "../../semantics/storm/net.ts";
import { poissonMass, poissonTails } from "../bdd/tails.ts";
import {
  type Availability,
  type Erlang,
  exactly,
  type Figure,
  meanInterval,
  type Passage,
  renewalsBy,
  type Totals,
  visitsBefore,
} from "./figures.ts";
import { dot } from "./flow.ts";

const FOREVER = Number.POSITIVE_INFINITY;

/** The unreliability of the tree without maintenance, at many times at once. */
export type Unmaintained = (times: readonly number[]) => number[];

/** Whether one visit makes the whole system new, and it fails between visits as it would without maintenance. */
export function regenerates(
  { nodes, visits, crews, nodeOf }: CompiledMaintenance,
  goal: Goal,
  countsCosts: boolean,
): boolean {
  if (visits.length !== 1 || crews.length > 0 || hasNegation(goal)) return false;
  const [{ inputs, renews }] = visits;
  const visited = new Set(inputs);
  const isRenewed = nodes.every((node, index) => {
    if (
      isNegating(node) ||
      node.loads.length > 0 ||
      node.aging.repair > 0 ||
      node.causes.some(({ trigger }) => trigger === NONE)
    )
      return false;
    if (node.kind !== "event" || neverAges(node.aging)) return true;
    return visited.has(index) && (renews || (node.noticedAfter === 1 && !node.wear && !(countsCosts && node.cost > 0)));
  });
  // A module that is down falls dormant here and not there, so nothing must look into one.
  const isInModule = (node: number): boolean => nodes[node].module !== NONE;
  const isLinked = nodes.some(({ causes, after, excludes }) => causes.length + after.length + excludes.length > 0);
  const hasInnerLife = nodes.some(({ kind, module }) => kind !== "event" && module !== NONE);
  const looksInside =
    isLinked ||
    nodes.some(({ kind, module }) => kind === "spare" && module !== NONE) ||
    goalElements(goal).some((element) => isInModule(nodeOf[element]));
  return isRenewed && !(hasInnerLife && looksInside);
}

/** A rising curve on [0, end], as polynomials on panels that double in width. */
export class FittedCurve {
  readonly breaks: readonly number[];
  private readonly series: Float64Array[];
  private readonly basis = new Float64Array(TERMS);

  /** It is accurate beside its own value from `scale` on. */
  constructor(curve: Unmaintained, scale: number, end: number) {
    let open: [number, number][] = [[0, scale]];
    for (let start = scale; start < end; start *= 2) open.push([start, Math.min(end, 2 * start)]);
    const done: { start: number; series: Float64Array }[] = [];
    let floor: number | undefined;
    for (let round = 0; open.length > 0; round++) {
      if (round > 60 || open.length > 400)
        throw new LimitError("size", "accuracy limit: the curve between two visits does not settle; try simulation");
      const values = curve(open.flatMap(([start, stop]) => POINTS.map((x) => start + (stop - start) * x)));
      floor ??= values[TERMS - 1];
      open = open.flatMap(([start, stop], panel): [number, number][] => {
        const series = new Float64Array(TERMS);
        toCoefficients(Float64Array.from(values.slice(panel * TERMS, (panel + 1) * TERMS)), series, 0);
        const allowed = 5e-8 * Math.max(values[(panel + 1) * TERMS - 1], floor ?? 0);
        if (tailOf(series, 0) > allowed)
          return [
            [start, (start + stop) / 2],
            [(start + stop) / 2, stop],
          ];
        done.push({ start, series });
        return [];
      });
    }
    done.sort((a, b) => a.start - b.start);
    this.breaks = [...done.map(({ start }) => start), end];
    this.series = done.map(({ series }) => series);
  }

  at(time: number): number {
    const { breaks } = this;
    const panel = Math.max(
      0,
      breaks.findLastIndex((start, i) => start <= time && i < this.series.length),
    );
    const x = Math.min(1, (time - breaks[panel]) / (breaks[panel + 1] - breaks[panel]));
    return Math.min(1, Math.max(0, dot(this.series[panel], legendreAt(x, this.basis))));
  }
}

/** The integral over [0, end] of `weigh`, which gets the time and the curve's value. */
type Integrator = (end: number, weigh: (age: number, down: number) => number[]) => Float64Array;

function integratorFor(
  curve: Unmaintained,
  scale: number,
  reach: number,
  context: Context,
): { fitted(end: number): FittedCurve; over: Integrator } {
  const fits = new Map<number, FittedCurve>();
  function fitted(wanted: number): FittedCurve {
    // A short time needs a fit of its own, as the curve may start like a high power.
    const start = wanted >= scale ? scale : scale * 2 ** Math.floor(Math.log2(wanted / scale));
    const fit = fits.get(start) ?? new FittedCurve(curve, start, start < scale ? 2 * start : reach);
    fits.set(start, fit);
    return fit;
  }
  const over: Integrator = (wanted, weigh) => {
    const end = Math.min(wanted, reach);
    if (end === 0) return new Float64Array(weigh(0, 0).length);
    const fit = fitted(end);
    return integrate((age) => weigh(age, fit.at(age)), [...fit.breaks.filter((at) => at < end), end], context);
  };
  return { fitted, over };
}

/** For a tree in which nothing comes back: it is down from its one failure on. */
export function withoutRepair(curve: Unmaintained, context: Context): Availability {
  const totalsUntil = (times: readonly number[]): Totals[] => {
    const [start, ...ends] = curve([0, ...times]);
    const shortest = times.find((time) => time > 0) ?? 1;
    const { over } = integratorFor(curve, shortest, Math.max(shortest, ...times), context);
    return times.map((time, i) => ({
      get downtime() {
        return exactly(over(time, (_, down) => [down])[0]);
      },
      failures: exactly(Math.max(0, ends[i] - start)),
      work: exactly(0),
    }));
  };
  return {
    downAt: (time) => exactly(curve([time])[0]),
    totalsUntil,
    longRun: () => ({ downtime: exactly(curve([FOREVER])[0]), failures: exactly(0), work: exactly(0) }),
  };
}

/** Renewal theory for a system that `regenerates`: all follows from its unreliability between two visits. */
export function regenerating(net: CompiledMaintenance, curve: Unmaintained, context: Context): Availability & Passage {
  const [visit] = net.visits;
  const price = visit.renews ? visit.inputs.reduce((sum, node) => sum + net.nodes[node].cost, 0) : 0;
  const cycles = visit.erlang ? atRandom(visit.erlang, curve, context) : onSchedule(visit, curve, context);
  const totalsOf = ([downtime, failures]: ArrayLike<number> & Iterable<number>, time?: number): Totals => ({
    downtime: exactly(downtime),
    failures: exactly(failures),
    work: exactly(price * visitsBefore(visit, time)),
  });
  return {
    downAt: (time) => exactly(cycles.downAt(time)),
    totalsUntil: (times) => times.map((time) => totalsOf(cycles.until(time), time)),
    longRun: () => totalsOf(cycles.each().map((sum) => sum / meanInterval(visit))),
    reachedBy(time): [Figure, Figure] {
      const [yes, no] = time === FOREVER ? (cycles.each()[1] > 0 ? [1, 0] : [0, 1]) : cycles.reachedBy(time);
      // What is known is the unreliability, so a tiny reliability has lost its digits.
      return [exactly(yes), { value: no, error: time === FOREVER || no > 0.01 ? 0 : 1e-8 }];
    },
    meanTime: () => exactly(cycles.meanTime()),
    variance: () => undefined,
  };
}

/** Pairs are the time down and the failures. */
interface Cycles {
  downAt(time: number): number;
  until(time: number): number[];
  each(): number[];
  reachedBy(time: number): [number, number];
  meanTime(): number;
}

function onSchedule(visit: Visit, curve: Unmaintained, context: Context): Cycles {
  const schedule = new Schedule([visit]);
  const [first, period] = [toNumber((visit.fixed as NonNullable<Visit["fixed"]>).first), meanInterval(visit)];
  const { over } = integratorFor(curve, period, period, context);
  const [inFirst, inPeriod] = curve([first, period]);
  const downtime = (age: number): number => over(age, (_, down) => [down])[0];
  const split = (time: number): { visits: number; age: number; down: number } => {
    const visits = schedule.lastBefore(time);
    const age = time - schedule.timeOf(visits);
    return { visits, age, down: curve([age])[0] };
  };
  return {
    downAt: (time) => split(time).down,
    until(time) {
      const { visits, age, down } = split(time);
      if (visits === 0) return [downtime(age), down];
      return [
        downtime(first) + (visits - 1) * downtime(period) + downtime(age),
        inFirst + (visits - 1) * inPeriod + down,
      ];
    },
    each: () => [downtime(period), inPeriod],
    reachedBy(time) {
      const { visits, down } = split(time);
      const hazard =
        -Math.log1p(-down) -
        (visits > 0 ? Math.log1p(-inFirst) : 0) -
        (visits > 1 ? (visits - 1) * Math.log1p(-inPeriod) : 0);
      return [-Math.expm1(-hazard), Math.exp(-hazard)];
    },
    meanTime: () => first - downtime(first) + ((1 - inFirst) * (period - downtime(period))) / inPeriod,
  };
}

function atRandom(erlang: Erlang, curve: Unmaintained, context: Context): Cycles {
  const { phases, rate } = erlang;
  const reach = (phases + 9 * Math.sqrt(phases) + 55) / rate;
  const { over, fitted } = integratorFor(curve, phases / rate, reach, context);
  const lasts = (age: number): number => poissonTails(phases, rate * age)[1];
  const ends = (age: number): number =>
    age > 0 ? rate * poissonMass(phases - 1, rate * age) : phases === 1 ? rate : 0;
  const each = (): number[] => [...over(reach, (age, down) => [lasts(age) * down, ends(age) * down])];
  function downAt(time: number): number {
    const unvisited = time > 0 && time < reach ? lasts(time) * fitted(time).at(time) : 0;
    return unvisited + over(time, (age, down) => [renewalsBy(erlang, time - age).density * lasts(age) * down])[0];
  }

  /** The renewal equation F(t) = g(t) + ∫ k(a) F(t − a) da, by the trapezoidal rule and Romberg's extrapolation. */
  function solved(time: number): number {
    const fit = fitted(Math.min(time, reach));
    const table: number[] = [];
    for (let steps = 2 ** Math.ceil(Math.log2(8 + rate * time)); steps <= 2 ** 15; steps *= 2) {
      const step = time / steps;
      const span = Math.min(steps, Math.ceil(reach / step));
      const [kernel, values] = [new Float64Array(span + 1), new Float64Array(steps + 1)];
      for (let i = 0, ended = 0, last = 0; i <= steps; i++) {
        context.checkpoint();
        const down = i <= span ? fit.at(i * step) : 0;
        const ending = i <= span ? step * ends(i * step) : 0;
        if (i <= span) kernel[i] = ending * (1 - down);
        if (i === 0) continue;
        ended += (last + ending * down) / 2;
        last = ending * down;
        let sum = ended + (i <= span ? lasts(i * step) * down : 0);
        for (let j = Math.min(i - 1, span); j > 0; j--) sum += kernel[j] * values[i - j];
        values[i] = sum / (1 - kernel[0] / 2);
      }
      const previous = table.at(-1) ?? Number.NaN;
      let better = values[steps];
      for (let order = 0; order < table.length; order++)
        [table[order], better] = [better, better + (better - table[order]) / (4 ** (order + 1) - 1)];
      table.push(better);
      if (Math.abs(better - previous) <= 1e-7 * better) return Math.min(1, better);
    }
    throw new LimitError("size", "accuracy limit: the renewal equation does not settle; try simulation");
  }

  /** The rate θ at which the reliability falls in the end: ∫ k(a) (e^θa − 1) da is the chance of failing in a cycle. */
  function decay(): number {
    const [, failing] = each();
    let [low, high] = [0, rate];
    for (let theta = Math.min(rate / 2, (failing * rate) / phases), round = 0; round < 100; round++) {
      const [sum, slope] = over(reach, (age, down) =>
        [Math.expm1(theta * age), age * Math.exp(theta * age)].map((factor) => factor * ends(age) * (1 - down)),
      );
      if (Math.abs(sum - failing) <= 1e-10 * failing) return theta;
      [low, high] = sum < failing ? [theta, high] : [low, theta];
      const newton = theta - (sum - failing) / slope;
      theta = newton > low && newton < high ? newton : (low + high) / 2;
    }
    return low;
  }

  const settled = Math.max(30 + 3 * phases, phases > 1 ? 20 / (1 - Math.cos((2 * Math.PI) / phases)) : 0) / rate;
  let tail: { down: number; theta: number } | undefined;
  return {
    downAt,
    each,
    until(time) {
      const [downtime, ended] = over(time, (age, down) =>
        [lasts(age), ends(age)].map((weight) => weight * down * (1 + renewalsBy(erlang, time - age).count)),
      );
      return [downtime, ended + downAt(time)];
    },
    reachedBy(time) {
      if (time <= settled) {
        const down = time === 0 ? 0 : solved(time);
        return [down, 1 - down];
      }
      tail ??= { down: solved(settled), theta: decay() };
      const hazard = tail.theta * (time - settled) - Math.log1p(-tail.down);
      return [-Math.expm1(-hazard), Math.exp(-hazard)];
    },
    meanTime: () => over(reach, (age, down) => [lasts(age) * (1 - down)])[0] / each()[1],
  };
}
