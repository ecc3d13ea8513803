import { Random } from "../../../../core/numeric/random.ts";
import { emptyTally, type Tally } from "../../../../core/numeric/tally.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { badOption } from "../../../../core/source/problem.ts";
import { eventsOf, hasFormulas, hasRepair, isConstantTree } from "../../model/traits.ts";
import type { FaultTree } from "../../model/tree.ts";
import { bindParameters } from "../../model/values/index.ts";
import { goalHolds, hasNegation } from "../../query/goal.ts";
import type { Measure } from "../../query/measures.ts";
import { type Plan, type Request, refuseRepair } from "../../query/plan.ts";
import type { FaultTreeQuery } from "../../query/query.ts";
import { Circuit } from "../bdd/circuit.ts";
import { refuseFormulas } from "../bdd/scope.ts";
import { constant, Translator } from "../bdd/translate.ts";
import { type Estimator, estimatorOf, type RunSample } from "./estimators.ts";
import { Snapshots } from "./snapshots.ts";
import { Trajectory } from "./trajectory.ts";
import { type LongestRun, longestRun, unseenRunsWarning } from "./unseen-runs.ts";

const DEFAULT_RUNS = 100_000;
const DEFAULT_SEED = 1;
const RUNS_PER_BATCH = 1000;
/** The step at which a run with repair is first tested for hope. The later ones double. */
const FIRST_LOOK = 64;
const MOMENTS_OF_TIME: readonly Measure[] = ["mttf", "vttf", "conditional-mttf"];
const MAX_RUNS = 1e12;
const FOREVER = Number.POSITIVE_INFINITY;

/** What some runs have shown, with a tally for each request. Plain data. */
export interface Statistics {
  runs: number;
  hasMetChoice: boolean;
  readonly tallies: Tally[];
}

/** The requests that look at a run at one moment. */
interface Instant {
  readonly time: number;
  readonly requests: readonly number[];
}

/**
 * Monte Carlo in batches. Each batch has a random stream of its own, and batches are merged in their order, so the
 * result depends on the seed alone and not on who ran which batch.
 */
export class Simulation {
  readonly runs: number;
  readonly batches: number;
  readonly estimators: readonly Estimator[];
  private readonly tree: FaultTree<number>;
  private readonly hasRepair: boolean;
  private readonly plan: Plan;
  private readonly context: Context;
  private readonly seed: number;
  private readonly events: readonly number[];
  private readonly atPassage: readonly number[];
  /** After this time, whether the goal is reached no longer matters. */
  private readonly horizon: number;
  /** By time. */
  private readonly instants: readonly Instant[];
  private readonly snapshots: readonly (Instant & { readonly source: Snapshots })[];
  private readonly trajectory?: Trajectory;
  private readonly measures: readonly Measure[];
  private longest?: LongestRun;

  constructor(written: FaultTree, plan: Plan, requests: readonly Request[], context: Context) {
    const tree = bindParameters(written, plan.query.constants);
    this.tree = tree;
    this.hasRepair = hasRepair(tree);
    this.plan = plan;
    this.measures = requests.map(({ measure }) => measure);
    this.context = context;
    [this.runs, this.seed] = runsAndSeed(plan.query);
    this.batches = Math.ceil(this.runs / RUNS_PER_BATCH);
    this.events = eventsOf(tree);

    const isConstant = isConstantTree(tree);
    const lacksRuns = isConstant || hasFormulas(tree);
    // Where a goal holds for good, the order in which the coins fall cannot matter, so a snapshot does for a run.
    const isSettled = isConstant && !hasNegation(plan.goal);
    this.estimators = requests.map((request) => estimatorOf(request, isSettled || request.isAboutAnInstant === true));
    this.atPassage = this.requestsAt(undefined);
    refuseRepair(requests, tree);
    const aboutTheWay = requests.find(({ isAboutAnInstant }) => !isAboutAnInstant);
    if (aboutTheWay) refuseFormulas(tree, aboutTheWay);
    this.horizon = this.atPassage.reduce((latest, request) => Math.max(latest, requests[request].time ?? FOREVER), -1);

    const times = [...new Set(this.estimators.flatMap(({ instant }) => instant ?? []))].sort((a, b) => a - b);
    const instants = times.map((time) => ({ time, requests: this.requestsAt(time) }));
    const hasNoRun = ({ time }: Instant): boolean => lacksRuns || (time === FOREVER && this.hasRepair);
    this.instants = instants.filter((instant) => !hasNoRun(instant));
    this.snapshots = instants
      .filter(hasNoRun)
      .map((instant) => ({ ...instant, source: new Snapshots(tree, plan.goal, instant.time) }));
    if (this.atPassage.length + this.instants.length > 0)
      this.trajectory = new Trajectory(tree, plan.semantics, context);
  }

  noStatistics(): Statistics {
    return { runs: 0, hasMetChoice: false, tallies: this.estimators.map(emptyTally) };
  }

  runBatch(batch: number): Statistics {
    const { trajectory } = this;
    const random = new Random(this.seed, batch);
    const statistics = this.noStatistics();
    statistics.runs = Math.min(RUNS_PER_BATCH, this.runs - batch * RUNS_PER_BATCH);
    for (let run = 0; run < statistics.runs; run++) {
      if (trajectory) this.follow(trajectory, random, statistics);
      for (const { time, requests, source } of this.snapshots) {
        this.record(requests, this.runSample(time, source.draw(random), source.hasFailed), statistics);
      }
      if (run % 64 === 0) this.context.checkpoint();
    }
    statistics.hasMetChoice = trajectory?.hasMetChoice ?? false;
    return statistics;
  }

  merge(into: Statistics, batch: Statistics): void {
    into.runs += batch.runs;
    into.hasMetChoice ||= batch.hasMetChoice;
    for (const [request, { merge }] of this.estimators.entries()) merge(into.tallies[request], batch.tallies[request]);
  }

  /** One for each mean or variance of the time to the goal whose interval may be too narrow. */
  doubtsAbout({ tallies }: Statistics): Diagnostic[] {
    return this.measures.flatMap((measure, request) => {
      if (!MOMENTS_OF_TIME.includes(measure)) return [];
      this.longest ??= longestRun(this.tree, this.plan, this.runs);
      const tally = tallies[request];
      return unseenRunsWarning(measure, this.estimators[request].estimate(tally), tally[0], this.longest) ?? [];
    });
  }

  private requestsAt(time: number | undefined): number[] {
    return this.estimators.flatMap(({ instant }, request) => (instant === time ? [request] : []));
  }

  /** One run, for as long as any request needs it. */
  private follow(trajectory: Trajectory, random: Random, statistics: Statistics): void {
    const { instants, atPassage, horizon } = this;
    const { hasFailed } = trajectory;
    let awaitsGoal = atPassage.length > 0;
    trajectory.restart();
    for (let watched = 0; ; trajectory.step()) {
      const holds = goalHolds(this.plan.goal, hasFailed);
      if (awaitsGoal && holds) {
        this.record(atPassage, this.runSample(trajectory.time, true, hasFailed, trajectory.culprit), statistics);
        awaitsGoal = false;
      }
      if (!awaitsGoal && watched === instants.length) return;
      const next = trajectory.draw(random);
      for (; watched < instants.length && (instants[watched].time < next || next === FOREVER); watched++) {
        this.record(instants[watched].requests, this.runSample(instants[watched].time, holds, hasFailed), statistics);
      }
      if (awaitsGoal && (next > horizon || next === FOREVER || this.isHopeless(trajectory))) {
        this.record(atPassage, this.runSample(FOREVER, false, hasFailed), statistics);
        awaitsGoal = false;
      }
      if (!awaitsGoal && watched === instants.length) return;
    }
  }

  /** With repair a run never ends by itself. Now and then, see whether the events that are at rest rule out the goal. */
  private isHopeless(trajectory: Trajectory): boolean {
    const { steps, time, hasFailed } = trajectory;
    // Only a power of 2 shares no bit with the number before it.
    if (!this.hasRepair || time === 0 || steps < FIRST_LOOK || (steps & (steps - 1)) !== 0) return false;
    const { elements } = this.tree;
    const moving = trajectory.movingEvents();
    const translator = new Translator(this.tree, new Circuit(elements.length), (index) =>
      elements[index].role === "event" && !moving.has(index) ? constant(hasFailed(index)) : undefined,
    );
    return translator.goal(this.plan.goal) === constant(false);
  }

  private runSample(time: number, holds: boolean, hasFailed: (element: number) => boolean, culprit = -1): RunSample {
    const { given } = this.plan;
    const givenHolds = (): boolean => given === undefined || goalHolds(given, hasFailed);
    return {
      time,
      goalHolds: holds,
      culprit,
      hasFailed,
      givenHolds,
      countFaults: () => this.events.filter(hasFailed).length,
    };
  }

  private record(requests: readonly number[], runSample: RunSample, { tallies }: Statistics): void {
    for (const request of requests) this.estimators[request].record(tallies[request], runSample);
  }
}

export function runsAndSeed({ runs = DEFAULT_RUNS, seed = DEFAULT_SEED }: FaultTreeQuery): [number, number] {
  if (!Number.isInteger(runs) || runs < 1 || runs > MAX_RUNS) {
    const complaint = `must be a whole number from 1 to ${MAX_RUNS.toExponential()}, but is ${runs}`;
    throw new InputError(badOption("--runs", "the number of runs", complaint));
  }
  if (!Number.isSafeInteger(seed))
    throw new InputError(badOption("--seed", "the seed", `must be a whole number, but is ${seed}`));
  return [runs, seed];
}
