import { formatNumber } from "../../../../core/format.ts";
import { Random } from "../../../../core/numeric/random.ts";
import {
  addSample,
  type Estimate,
  emptyTally,
  meanOf,
  proportion,
  type Tally,
} from "../../../../core/numeric/tally.ts";
import { LimitError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { refuseMeasure } from "../../query/measures.ts";
import type { Request } from "../../query/plan.ts";
import {
  type CompiledMaintenance,
  type MaintainedNet,
  type MaintainedNode,
  withGoal,
} from "../../semantics/maintenance/net.ts";
import { runsAndSeed } from "../simulation/simulation.ts";
import { DOWN, DOWNTIME, FAILURES, FIGURES, Splitting, WORK } from "../simulation/splitting.ts";
import type { Job, Outcome, Solution } from "../solver.ts";
import { meanInterval } from "./figures.ts";
import { PASSAGE_MEASURES } from "./measures.ts";
import { costParts } from "./outcomes.ts";

/** Unless the runs are given, they end after about this many steps times nodes: some seconds. */
const DEFAULT_WORK = 6e7;
const FEWEST_RUNS = 100;
const MOST_STEPS_IN_A_RUN = 5e6;
/** With fewer runs that saw the goal, their spread is not known. */
const FEW_HITS = 30;
/** In the slowest time scale of the system: how long it runs before it counts as old, and how long it is then watched. */
const [WARM_UP, WATCH] = [12, 36];
const FOREVER = Number.POSITIVE_INFINITY;

export function isSimulated({ measure }: Request): boolean {
  return !["failure-probability", "vttf", "conditional-mttf"].includes(measure);
}

/** One quantity of a run, over all runs. */
class Series {
  readonly tally: Tally = emptyTally();
  hits = 0;
  private largest = 0;
  readonly of: (sample: Float64Array) => number;

  constructor(of: (sample: Float64Array) => number) {
    this.of = of;
  }

  add(sample: Float64Array): void {
    const figure = this.of(sample);
    addSample(this.tally, figure);
    if (figure > 0) this.hits++;
    this.largest = Math.max(this.largest, figure);
  }

  /** `unseen` is how large a sample might be if none was above 0. */
  estimate(unseen: number): Estimate {
    const { value, interval } = meanOf(this.tally);
    const [runs, , squares, cubes] = this.tally;
    if (this.hits >= FEW_HITS) {
      // Samples of rare events lean to the right, and then a small mean comes with a small spread (Johnson, 1978).
      const lean = squares > 0 ? (1.5 * Math.max(0, cubes)) / squares / runs : 0;
      return { value, interval: [interval[0], interval[1] + lean] };
    }
    const [low, high] = proportion(this.hits, runs).interval;
    return {
      value,
      interval: [
        this.hits > 0 ? Math.min(interval[0], (value * runs * low) / this.hits) : 0,
        high * (this.largest || unseen),
      ],
    };
  }
}

/** The requests are all about the first passage, or none is. */
export function simulateMaintenance(compiled: CompiledMaintenance, requests: readonly Request[], job: Job): Solution {
  const unknown = requests.find((request) => !isSimulated(request));
  if (unknown) refuseMeasure(unknown.measure, "by simulation under maintenance");
  const { net, goal } = withGoal(compiled, job.plan.goal);
  const [timed, untimed] = [true, false].map((has) => requests.filter(({ time }) => (time !== undefined) === has));
  const isPassage = PASSAGE_MEASURES.includes(requests[0].measure);
  const study = new Study(net, goal, isPassage, job);
  const outcomeOf = new Map<Request, Outcome>();
  const solution = (): Solution => ({
    outcomes: requests.map((request) => outcomeOf.get(request) ?? {}),
    method: study.hasSplit ? "simulation with splitting" : "simulation",
    warnings: [...study.warnings.values()],
  });
  for (const own of [timed, untimed].filter(({ length }) => length > 0)) {
    const show = (outcomes: readonly Outcome[]): void => {
      for (const [i, request] of own.entries()) outcomeOf.set(request, outcomes[i]);
      job.report(solution());
    };
    show(own === untimed && isPassage ? Array(own.length).fill(study.meanTime()) : study.figures(own, show));
  }
  return solution();
}

function outcomeOf({ value, interval }: Estimate, runs: number): Outcome {
  return { value, min: value, max: value, interval, runs };
}

class Study {
  hasSplit = false;
  readonly warnings = new Map<string, Diagnostic>();
  private readonly net: MaintainedNet;
  private readonly goal: number;
  private readonly isPassage: boolean;
  private readonly job: Job;
  private readonly runs: number;
  private readonly random: Random;
  private readonly mostSteps: number;

  constructor(net: MaintainedNet, goal: number, isPassage: boolean, job: Job) {
    const [runs, seed] = runsAndSeed(job.plan.query);
    [this.net, this.goal, this.isPassage, this.job, this.runs, this.random] = [
      net,
      goal,
      isPassage,
      job,
      runs,
      new Random(seed),
    ];
    this.mostSteps = DEFAULT_WORK / (net.nodes.length + 20);
  }

  /** The requests all have a time, or none has. */
  figures(requests: readonly Request[], show: (outcomes: readonly Outcome[]) => void): Outcome[] {
    const { query } = this.job.plan;
    const isLongRun = requests[0].time === undefined;
    const marks = isLongRun
      ? this.longRunMarks()
      : [...new Set(requests.map(({ time }) => time as number))].sort((a, b) => a - b);
    const all: Series[] = [];
    const readers = requests.map(({ measure, time }): (() => Outcome) => {
      const last = time === undefined ? 1 : marks.indexOf(time);
      const span = time ?? marks[1] - marks[0];
      const sum = (sample: Float64Array, figure: number): number => {
        let total = 0;
        for (let mark = isLongRun ? 1 : 0; mark <= last; mark++) total += sample[FIGURES * mark + figure];
        return isLongRun ? total / span : total;
      };
      const watch = (of: (sample: Float64Array) => number): Series => all[all.push(new Series(of)) - 1];
      const plain =
        (series: Series, unseen: number, most = FOREVER) =>
        (): Outcome => {
          const { value, interval } = series.estimate(unseen);
          return outcomeOf(
            { value: Math.min(most, value), interval: [Math.min(most, interval[0]), Math.min(most, interval[1])] },
            series.tally[0],
          );
        };
      const mean = (figure: number): Series => watch((sample) => sum(sample, figure) / (time ?? 1));
      switch (measure) {
        case "unavailability":
        case "mean-unavailability":
          if (time === undefined || (measure !== "unavailability" && time > 0)) return plain(mean(DOWNTIME), 1, 1);
          return plain(
            watch((sample) => sample[FIGURES * last + DOWN]),
            1,
            1,
          );
        case "failure-frequency":
          return plain(mean(FAILURES), 1 / span);
        case "mtbf":
        case "mean-downtime": {
          const [failures, downtime] = [mean(FAILURES), mean(DOWNTIME)];
          return () => {
            const bottom = failures.estimate(1 / span);
            const top = measure === "mtbf" ? { value: 1, interval: [1, 1] } : downtime.estimate(1);
            return outcomeOf(
              {
                value: top.value / bottom.value,
                interval: [top.interval[0] / bottom.interval[1], top.interval[1] / bottom.interval[0]],
              },
              failures.tally[0],
            );
          };
        }
        case "cost": {
          const { downtimeCost = 0, failureCost = 0 } = query;
          const [work, downtime, failures] = [WORK, DOWNTIME, FAILURES].map(
            (figure) => new Series((sample) => sum(sample, figure)),
          );
          const total = watch((sample) => {
            for (const series of [work, downtime, failures]) series.add(sample);
            return work.of(sample) + downtimeCost * downtime.of(sample) + failureCost * failures.of(sample);
          });
          const worst =
            this.net.nodes.reduce((all, { cost }) => all + cost, downtimeCost * span + failureCost) /
            (isLongRun ? span : 1);
          return () => {
            const parts = costParts(
              { work: work.tally[1], downtime: downtime.tally[1], failures: failures.tally[1] },
              this.net.visits,
              query,
              time,
            );
            const { value, interval } = total.estimate(worst);
            return {
              ...outcomeOf(
                { value: value + parts.visits, interval: [interval[0] + parts.visits, interval[1] + parts.visits] },
                total.tally[0],
              ),
              parts,
            };
          };
        }
        default: {
          const read = plain(
            watch((sample) => sum(sample, FAILURES)),
            1,
            measure === "failures" ? FOREVER : 1,
          );
          if (measure !== "reliability") return read;
          return () => {
            const { value = 0, interval: [low, high] = [0, 1], runs = 0 } = read();
            return outcomeOf({ value: 1 - value, interval: [1 - high, 1 - low] }, runs);
          };
        }
      }
    });
    const outcomes = (): Outcome[] => readers.map((read) => read());
    this.collect(this.tuned(marks, isLongRun ? 1 : 0), all, () => show(outcomes()));
    return outcomes();
  }

  /** Plain runs to the goal where that is common. Where it is rare, the lifetime is all but exponential. */
  meanTime(): Outcome {
    const marks = this.longRunMarks();
    const splitting = this.tuned(marks, 0);
    if (!splitting.isSplitting) {
      const lifetimes = new Series(([time]) => time);
      const draw = (): Float64Array => {
        const time = splitting.drawLifetime(MOST_STEPS_IN_A_RUN);
        if (time === FOREVER)
          throw new LimitError("size", "step limit: some runs do not reach the goal, so the MTTF may be infinite");
        return Float64Array.of(time);
      };
      this.collect(splitting, [lifetimes], () => {}, draw);
      return outcomeOf(lifetimes.estimate(0), lifetimes.tally[0]);
    }
    const [early, late] = [0, 1].map((mark) => new Series((sample) => sample[FIGURES * mark + FAILURES]));
    this.collect(splitting, [early, late], () => {});
    const left = 1 - early.tally[1];
    const { value, interval } = late.estimate(1);
    const meanFor = (share: number): number =>
      (marks[0] * (1 + left)) / 2 + (left * (marks[1] - marks[0])) / Math.abs(Math.log1p(-Math.min(1, share / left)));
    return outcomeOf({ value: meanFor(value), interval: [meanFor(interval[1]), meanFor(interval[0])] }, late.tally[0]);
  }

  private tuned(marks: readonly number[], firstCounted: number): Splitting {
    const visits = this.net.visits.reduce((sum, visit) => sum + marks[marks.length - 1] / meanInterval(visit), 0);
    if (visits > MOST_STEPS_IN_A_RUN) {
      throw new LimitError(
        "size",
        `step limit: one run would have ${formatNumber(visits, 2)} visits; try a shorter mission time`,
      );
    }
    const splitting = new Splitting(this.net, this.goal, marks, this.isPassage, this.random, this.job.context);
    splitting.tune(this.mostSteps / 40, (sample) =>
      sample.reduce(
        (sum, figure, at) =>
          sum + (at >= FIGURES * firstCounted && [DOWN, FAILURES].includes(at % FIGURES) ? figure : 0),
        0,
      ),
    );
    this.hasSplit ||= splitting.isSplitting;
    return splitting;
  }

  private collect(
    splitting: Splitting,
    all: readonly Series[],
    show: () => void,
    draw = (): Float64Array => splitting.draw(),
  ): void {
    const { plan, context } = this.job;
    const lastStep = plan.query.runs === undefined ? splitting.steps + this.mostSteps : FOREVER;
    for (let run = 0, nextShow = 0; run < this.runs && (run < FEWEST_RUNS || splitting.steps < lastStep); run++) {
      const sample = draw();
      for (const series of all) series.add(sample);
      if (run % 64 !== 63 || performance.now() < nextShow) continue;
      context.progress({ phase: "Simulating", done: run, total: this.runs });
      show();
      nextShow = performance.now() + 100;
    }
    if (all.some(({ hits }) => hits < FEW_HITS))
      this.warn("few runs saw what was asked about, so the interval is wide and only a rough one; try more runs");
  }

  private longRunMarks(): number[] {
    const { nodes, visits } = this.net;
    const scales = nodes.map((node, index) => {
      const own = visits.filter(({ inputs }) => inputs.includes(index));
      const forgets =
        own.some(({ renews }) => renews) ||
        (!node.wear && node.noticedAfter === 1 && (own.length > 0 || node.isAnnounced));
      const crew = this.net.crews.find(({ inputs }) => inputs.includes(index));
      const work = node.aging.repair > 0 ? (crew ? crew.inputs.length / crew.hands : 1) / node.aging.repair : 0;
      return Math.max(work, forgets ? 0 : lifespanOf(node));
    });
    const slowest = [...scales, ...visits.map(meanInterval)].reduce((most, scale) => Math.max(most, scale), 0) || 1;
    const [start, end] = [WARM_UP * slowest, (WARM_UP + WATCH) * slowest];
    this.warn(
      `the long run was taken to be the time from ${formatNumber(start, 3)} to ${formatNumber(end, 3)}; the interval does not cover a drift beyond that`,
    );
    return [start, end];
  }

  private warn(message: string): void {
    this.warnings.set(message, { severity: "warning", message });
  }
}

/** About the longest mean lifetime that an event can have, unless it never ages. */
function lifespanOf({ aging, wear, module }: MaintainedNode): number {
  const spans = (module < 0 ? [aging.active] : [aging.active, aging.dormant]).map((phases) =>
    phases.reduce((sum, steps) => sum + (steps.length > 0 ? 1 / steps.reduce((all, { rate }) => all + rate, 0) : 0), 0),
  );
  if (!wear) return Math.max(...spans);
  const scale =
    wear.kind === "weibull"
      ? wear.scale * Math.max(1, 1 / wear.shape) ** (1 / wear.shape)
      : Math.exp(wear.mean + wear.stddev ** 2);
  return scale * Math.max(...spans);
}
