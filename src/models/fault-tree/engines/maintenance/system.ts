import { ChainSolver } from "../../../../core/markov/long-run/chain-solver.ts";
import { POINTS, TERMS, toCoefficients } from "../../../../core/numeric/legendre.ts";
import { integrate } from "../../../../core/numeric/quadrature.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { InputError, LimitError } from "../../../../core/runtime/errors.ts";
import { advised, SIMULATE } from "../../../../core/source/problem.ts";
import type { MaintainedNet, Visit } from "../../semantics/maintenance/net.ts";
import { commonPeriod, Schedule, visitLimit } from "../../semantics/maintenance/schedule.ts";
import { ChainCourse, type Course, CUTS, WORK } from "./course.ts";
import { type Decomposition, decompose, type Part, type Split, signatureOf } from "./decompose.ts";
import { type Exploration, explorePart } from "./explore.ts";
import { type Availability, exactly, type Figure, type Passage, type Totals } from "./figures.ts";
import { addTo, dot, unit } from "./flow.ts";
import { Layer, type LayerValues } from "./layer.ts";
import { recoveryTime, stepRate } from "./truncation.ts";
import { wearCourse } from "./wear.ts";

export interface SystemOptions extends Exploration {
  readonly split: Split;
  readonly countsFailures: boolean;
  /** The latest finite time that will be asked about. */
  readonly horizon: number;
}

/** The places in a sum over time. */
const [DOWNTIME, UPTIME, FAILURES, COST, CUT_SHORT, SUMS] = [0, 1, 2, 3, 4, 5];
const MAX_SEGMENTS = 2_000_000;
const MAX_PHASE_SAMPLES = 3e7;
const UNKNOWN: Figure = { value: 0, error: Number.POSITIVE_INFINITY };
const FOREVER = Number.POSITIVE_INFINITY;

/** Independent parts under a static layer, integrated piece by piece between visits. Equal parts are solved once. */
export class System implements Availability, Passage {
  /** Of each distinct chain. */
  readonly sizes: number[] = [];
  readonly isWhole: boolean = true;
  /** Set once periods without a short common multiple were taken as independent of each other. */
  hasFreePhases = false;
  private readonly net: MaintainedNet;
  private readonly options: SystemOptions;
  private readonly context: Context;
  private readonly parts: readonly Part[];
  private readonly courses: readonly Course[];
  private readonly schedule: Schedule;
  private readonly layer: Layer;
  private readonly recovery: number = 0;
  private readonly hasOpenRaces: boolean = false;

  constructor(net: MaintainedNet, goal: number, options: SystemOptions, context: Context) {
    [this.net, this.options, this.context] = [net, options, context];
    const split: Decomposition = decompose(net, goal, options.split);
    this.parts = split.parts.filter(
      (part) => part.outputs.length > 0 || (options.countsCosts && part.net.nodes.some(({ cost }) => cost > 0)),
    );
    const known = new Map<string, Course>();
    const courses: Course[] = [];
    for (const part of this.parts) {
      const signature = signatureOf(part);
      const course = known.get(signature) ?? this.courseOf(part);
      known.set(signature, course);
      courses.push(course);
      if (!(course instanceof ChainCourse) || course.part.isWhole) continue;
      this.isWhole = false;
      this.hasOpenRaces ||= course.part.hasOpenRaces;
      this.recovery = Math.max(this.recovery, course.part.keepsClocks ? recoveryTime(part.net) : FOREVER);
    }
    this.courses = courses;
    this.schedule = scheduleOf(this.parts);
    this.layer = new Layer(split, courses, options.countsFailures, context);
  }

  get partCount(): number {
    return this.parts.length;
  }

  downAt(time: number): Figure {
    return this.reachedBy(time)[0];
  }

  reachedBy(time: number): readonly [Figure, Figure] {
    if (this.hasOpenRaces || (time === FOREVER && !this.isWhole)) return [UNKNOWN, UNKNOWN];
    const { down, up } = time === FOREVER ? this.valuesAt(0, this.eternal()) : this.valuesAt(time, this.courses);
    const error = this.isWhole ? 0 : this.sum(this.courses, 0, time)[CUT_SHORT];
    return [
      { value: down, error },
      { value: up, error },
    ];
  }

  totalsUntil(times: readonly number[]): Totals[] {
    const sums = new Float64Array(SUMS);
    return times.map((time, i) => {
      addTo(sums, this.sum(this.courses, times[i - 1] ?? 0, time));
      return this.totalsOf(sums, Math.min(time, this.recovery));
    });
  }

  longRun(): Totals {
    if (this.hasOpenRaces || this.recovery === FOREVER) return { downtime: UNKNOWN, failures: UNKNOWN, work: UNKNOWN };
    const courses = this.eternal();
    const { isEmpty, cycle } = this.schedule;
    if (!isEmpty && !cycle) return this.totalsOf(this.overFreePhases(courses), this.recovery);
    const length = cycle?.length ?? 1;
    // The second period, which has the visits at its start.
    const sums = this.sum(courses, length, 2 * length);
    return this.totalsOf(
      sums.map((sum) => sum / length),
      this.recovery,
    );
  }

  meanTime(): Figure {
    const [course] = this.courses;
    const isOneChain = this.courses.length === 1 && course instanceof ChainCourse;
    if (
      isOneChain &&
      this.schedule.isEmpty &&
      (this.isWhole || (this.parts[0].net.visits.length === 0 && !this.hasOpenRaces))
    ) {
      const value = this.untilDown(course, (up) => up);
      if (this.isWhole) return exactly(value);
      // After a step that is cut short, the true system recovers or fails, and then has a whole lifetime at most.
      const cuts = this.untilDown(course, () => course.part.cuts);
      return cuts < 1 && value < FOREVER ? { value, error: (cuts * (this.recovery + value)) / (1 - cuts) } : UNKNOWN;
    }
    if (!this.isWhole) return UNKNOWN;
    if (isOneChain) return exactly(course.meanTimeUp());
    return exactly(this.reachedBy(FOREVER)[1].value > 0 ? FOREVER : this.integratedUptime());
  }

  variance(): Figure | undefined {
    const [course] = this.courses;
    if (this.courses.length > 1 || !(course instanceof ChainCourse) || !this.schedule.isEmpty) return undefined;
    if (!this.isWhole) return UNKNOWN;
    const mean = this.meanTime().value;
    return exactly(
      mean === FOREVER
        ? mean
        : Math.max(0, 2 * this.untilDown(course, (up, solver) => solver.totalCosts(up)) - mean * mean),
    );
  }

  private untilDown({ part }: ChainCourse, costs: (isUp: Float64Array, solver: ChainSolver) => Float64Array): number {
    const solver = new ChainSolver({ ...part.chain, leaks: Float64Array.from(part.patterns) }, this.context);
    const totals = solver.totalCosts(
      costs(
        Float64Array.from(part.patterns, (pattern) => 1 - pattern),
        solver,
      ),
    );
    return dot(
      part.start,
      totals.map((total, state) => (part.start[state] > 0 ? total : 0)),
    );
  }

  /** Over spans that double, until nothing is left or the chance of failing within a period no longer changes. */
  private integratedUptime(): number {
    const { cycle, isEmpty } = this.schedule;
    const fastest = Math.max(...this.courses.map(({ rate }) => rate));
    const first = isEmpty ? 1 / fastest : (cycle?.length ?? this.schedule.timeOf(1));
    if (!isEmpty && !cycle && this.courses.some(({ schedule }) => !schedule.isEmpty && !schedule.cycle))
      throw visitLimit(MAX_SEGMENTS);
    if (first === FOREVER) return 0;
    const endOf = (spans: number): number => (cycle ? this.schedule.timeOf(spans * cycle.count) : spans * first);
    let [total, lastHazard] = [0, Number.NaN];
    for (let spans = 1, from = 0; ; from = endOf(spans), spans *= 2) {
      total += this.sum(this.courses, from, endOf(spans))[UPTIME];
      const now = this.valuesAt(endOf(spans), this.courses);
      if (now.up * endOf(spans) <= 1e-12 * total) return total;
      if (!cycle) continue;
      const next = this.valuesAt(endOf(spans + 1), this.courses);
      const hazard = (now.down < 0.5 ? next.down - now.down : now.up - next.up) / now.up;
      if (hazard > 0 && Math.abs(hazard - lastHazard) <= 1e-10 * hazard)
        return total + this.sum(this.courses, endOf(spans), endOf(spans + 1))[UPTIME] / hazard;
      lastHazard = hazard;
    }
  }

  private courseOf(part: Part): Course {
    const { nodes, visits, crews } = part.net;
    const schedule = new Schedule(visits);
    const worn = nodes.find(({ wear }) => wear);
    if (worn) {
      const isPlain = nodes.length === 1 && worn.aging.repair === 0 && worn.loads.length + crews.length === 0;
      if (isPlain && visits.every(({ fixed }) => fixed)) return wearCourse(worn, visits, this.options.isAbsorbing);
      const cause = "a Weibull or log-normal lifetime has no exact method for this question";
      throw new InputError(advised("not-markovian", cause, { flags: "use --engine simulation" }, SIMULATE));
    }
    if (!schedule.cycle) schedule.lastBefore(this.options.horizon, true);
    const chain = explorePart(part, schedule, this.options, this.context);
    this.sizes.push(chain.chain.size);
    const course = new ChainCourse(chain, schedule, this.context);
    course.watchForRest(this.options.horizon);
    return course;
  }

  private eternal(): Course[] {
    return this.courses.map((course) => course.inTheLongRun());
  }

  /** `span` is how long the effect of a step that is cut short lasts. */
  private totalsOf(sums: Float64Array, span: number): Totals {
    const cuts = this.hasOpenRaces ? FOREVER : sums[CUT_SHORT];
    const steps = cuts === 0 ? 0 : cuts * (1 + this.net.visits.length + 2 * stepRate(this.net) * span);
    const dearest = steps === 0 ? 0 : this.net.nodes.reduce((sum, { cost }) => sum + cost, 0);
    return {
      downtime: { value: sums[DOWNTIME], error: cuts && cuts * span },
      failures: { value: sums[FAILURES], error: steps },
      work: { value: sums[COST], error: dearest && steps * dearest },
    };
  }

  private valuesAt(time: number, courses: readonly Course[]): LayerValues {
    const readings = new Map<Course, Float64Array>();
    for (const course of new Set(courses)) {
      const instant = course.schedule.lastBefore(time);
      readings.set(course, course.after(instant)(time - course.schedule.timeOf(instant)));
    }
    return this.layer.at(courses.map((course) => readings.get(course) as Float64Array));
  }

  /** Over [from, to). Once all parts repeat themselves, one period stands for the others. */
  private sum(courses: readonly Course[], from: number, to: number): Float64Array {
    const { schedule, context } = this;
    const sums = new Float64Array(SUMS);
    const distinct = [...new Set(courses)];
    const placeOf = new Map(distinct.map((course, place) => [course, place]));
    const places = courses.map((course) => placeOf.get(course) as number);
    const fastest = distinct.reduce((most, { rate }) => Math.max(most, rate), 0);
    const count = schedule.cycle?.count ?? FOREVER;
    const last = schedule.lastBefore(to);
    const addSegment = (start: number, end: number, sinceVisit: number): void => {
      const instants = distinct.map((course) => course.schedule.lastBefore(start, true));
      const leads = distinct.map((course, i) => start - course.schedule.timeOf(instants[i]));
      for (const place of places) {
        if (leads[place] > 0 || instants[place] === 0) continue;
        const [work, cuts, failures] = distinct[place].jumpAt(instants[place]);
        sums[COST] += work;
        sums[CUT_SHORT] += cuts;
        // Where a visit can take the goal down, the goal is the one output of the first part.
        if (this.options.split === "none" && place === 0) sums[FAILURES] += failures;
      }
      const readers = distinct.map((course, i) => course.after(instants[i]));
      const integrand = (offset: number): number[] => {
        const readings = readers.map((read, i) => read(leads[i] + offset));
        return this.heightsOf(places.map((place) => readings[place]));
      };
      addTo(sums, integrate(integrand, breaksOf(end - start, Math.min(fastest, 4 / sinceVisit), 8), context));
    };
    let period: { instant: number; sums: Float64Array } | undefined;
    for (let instant = schedule.lastBefore(from, true), segments = 0; instant <= last && from < to; instant++) {
      if (++segments > MAX_SEGMENTS) throw visitLimit(MAX_SEGMENTS);
      if (period && instant === period.instant + count) {
        const repeats = Math.floor((last - instant) / count);
        const earlier = period.sums;
        addTo(
          sums,
          sums.map((sum, i) => sum - earlier[i]),
          repeats,
        );
        instant += repeats * count;
      }
      const start = schedule.timeOf(instant);
      if (!period && start >= from && distinct.every(({ settledFrom }) => settledFrom < start))
        period = { instant, sums: sums.slice() };
      addSegment(Math.max(from, start), Math.min(to, schedule.timeOf(instant + 1)), Math.max(0, from - start));
    }
    return sums;
  }

  private heightsOf(readings: readonly Float64Array[]): number[] {
    const { down, up, intensity } = this.layer.at(readings);
    let [work, cuts] = [0, 0];
    for (const reading of readings) {
      work += reading[WORK];
      cuts += reading[CUTS];
    }
    return [down, this.options.isAbsorbing ? up : 0, intensity, this.options.countsCosts ? work : 0, cuts];
  }

  /** Periods with no short common multiple drift through all positions to each other, so each group gets a clock of its own. */
  private overFreePhases(courses: readonly Course[]): Float64Array {
    this.hasFreePhases = true;
    const groups: number[][] = [];
    const periodsOf = (members: readonly number[]) =>
      fixedVisits(members.map((part) => this.parts[part])).map(
        ({ fixed }) => (fixed as NonNullable<Visit["fixed"]>).period,
      );
    for (const [part, { schedule }] of courses.entries()) {
      if (schedule.isEmpty) continue;
      if (!groups.find((group) => commonPeriod(periodsOf([...group, part])))?.push(part)) groups.push([part]);
    }
    const sums = new Float64Array(SUMS);
    const samples = groups.map((group) => this.samplesOf(group, courses));
    if (samples.reduce((count, { length }) => count * length, courses.length) > MAX_PHASE_SAMPLES) {
      throw new LimitError("size", "period limit: too many periods have no short common multiple; try rounder ones");
    }
    const readings = courses.map((course) => course.after(0)(0));
    const combine = (group: number, weight: number): void => {
      for (const sample of samples[group]) {
        for (const [i, part] of groups[group].entries()) readings[part] = sample.readings[i];
        if (group + 1 < groups.length) combine(group + 1, weight * sample.weight);
        else addTo(sums, this.heightsOf(readings), weight * sample.weight);
      }
      this.context.checkpoint();
    };
    combine(0, 1);
    for (const course of courses) {
      const { count = 0, length = 1 } = course.schedule.cycle ?? {};
      for (let instant = 1; instant <= count; instant++) {
        sums[COST] += course.jumpAt(instant)[0] / length;
        sums[CUT_SHORT] += course.jumpAt(instant)[1] / length;
      }
    }
    return sums;
  }

  private samplesOf(
    group: readonly number[],
    courses: readonly Course[],
  ): { weight: number; readings: Float64Array[] }[] {
    const schedule = scheduleOf(group.map((part) => this.parts[part]));
    const { count = 0, length = 1 } = schedule.cycle ?? {};
    const own = group.map((part) => courses[part]);
    const samples: { weight: number; readings: Float64Array[] }[] = [];
    for (let instant = 0; instant <= count; instant++) {
      const start = schedule.timeOf(instant);
      const breaks = breaksOf(
        Math.min(length, schedule.timeOf(instant + 1)) - start,
        Math.max(...own.map(({ rate }) => rate)),
        3,
      );
      for (let panel = 1; panel < breaks.length; panel++) {
        const width = breaks[panel] - breaks[panel - 1];
        for (const [point, x] of POINTS.entries()) {
          const readings = own.map((course) => {
            const last = course.schedule.lastBefore(start, true);
            return course.after(last)(start - course.schedule.timeOf(last) + breaks[panel - 1] + width * x);
          });
          samples.push({ weight: (width * LOBATTO_WEIGHTS[point]) / length, readings });
        }
      }
    }
    if (group.length > 1) return samples;
    // The layer is linear in each part.
    const mean = new Float64Array(samples[0].readings[0].length);
    for (const { weight, readings } of samples) addTo(mean, readings[0], weight);
    return [{ weight: 1, readings: [mean] }];
  }
}

const LOBATTO_WEIGHTS = POINTS.map((_, point) => {
  const series = new Float64Array(TERMS);
  toCoefficients(unit(TERMS, point), series, 0);
  return series[0];
});

function fixedVisits(parts: readonly Part[]): Visit[] {
  return [
    ...new Map(
      parts.flatMap(({ net }) => net.visits.flatMap((visit) => (visit.fixed ? [[visit.element, visit] as const] : []))),
    ).values(),
  ];
}

function scheduleOf(parts: readonly Part[]): Schedule {
  return new Schedule(fixedVisits(parts));
}

/** Panels that grow from the start, where all that is fast happens. */
export function breaksOf(length: number, rate: number, growth: number): number[] {
  const breaks = [0];
  for (let end = 4 / rate; 2 * end < length; end *= growth) breaks.push(end);
  return [...breaks, length];
}
