import { Random } from "../../../../core/numeric/random.ts";
import type { Context } from "../../../../core/runtime/context.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { eventsOf, hasFormulas, hasRepair, isConstantTree } from "../../model/traits.ts";
import type { FaultTree } from "../../model/tree.ts";
import { bindParameters } from "../../model/values/index.ts";
import { goalHolds, hasNegation } from "../../query/goal.ts";
import { type Plan, type Request, refuseRepair } from "../../query/plan.ts";
import type { FaultTreeQuery } from "../../query/query.ts";
import { Circuit } from "../bdd/circuit.ts";
import { refuseFormulas } from "../bdd/scope.ts";
import { constant, Translator } from "../bdd/translate.ts";
import { type Estimator, estimatorOf, type Sighting } from "./estimators.ts";
import { Snapshots } from "./snapshots.ts";
import { emptyTally, type Tally } from "./tally.ts";
import { Walker } from "./walker.ts";

const DEFAULT_RUNS = 100_000;
const DEFAULT_SEED = 1;
const RUNS_PER_BATCH = 1000;
/** The step at which a run with repair is first tested for hope. The later ones double. */
const FIRST_LOOK = 64;
const MAX_RUNS = 1e12;
const FOREVER = Number.POSITIVE_INFINITY;

/** What some runs have shown, with a tally for each request. Plain data. */
export interface Findings {
  runs: number;
  hasMetChoice: boolean;
  readonly tallies: Tally[];
}

/** The requests that look at a run at one moment. */
interface Watch {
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
  private readonly watches: readonly Watch[];
  private readonly snapshots: readonly (Watch & { readonly source: Snapshots })[];
  private readonly walker?: Walker;

  constructor(written: FaultTree, plan: Plan, requests: readonly Request[], context: Context) {
    const tree = bindParameters(written, plan.query.constants);
    this.tree = tree;
    this.hasRepair = hasRepair(tree);
    this.plan = plan;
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
    const watches = times.map((time) => ({ time, requests: this.requestsAt(time) }));
    const hasNoRun = ({ time }: Watch): boolean => lacksRuns || (time === FOREVER && this.hasRepair);
    this.watches = watches.filter((watch) => !hasNoRun(watch));
    this.snapshots = watches
      .filter(hasNoRun)
      .map((watch) => ({ ...watch, source: new Snapshots(tree, plan.goal, watch.time) }));
    if (this.atPassage.length + this.watches.length > 0) this.walker = new Walker(tree, plan.semantics, context);
  }

  noFindings(): Findings {
    return { runs: 0, hasMetChoice: false, tallies: this.estimators.map(emptyTally) };
  }

  runBatch(batch: number): Findings {
    const { walker } = this;
    const random = new Random(this.seed, batch);
    const findings = this.noFindings();
    findings.runs = Math.min(RUNS_PER_BATCH, this.runs - batch * RUNS_PER_BATCH);
    for (let run = 0; run < findings.runs; run++) {
      if (walker) this.follow(walker, random, findings);
      for (const { time, requests, source } of this.snapshots) {
        this.record(requests, this.sighting(time, source.draw(random), source.hasFailed), findings);
      }
      if (run % 64 === 0) this.context.checkpoint();
    }
    findings.hasMetChoice = walker?.hasMetChoice ?? false;
    return findings;
  }

  merge(into: Findings, batch: Findings): void {
    into.runs += batch.runs;
    into.hasMetChoice ||= batch.hasMetChoice;
    for (const [request, { merge }] of this.estimators.entries()) merge(into.tallies[request], batch.tallies[request]);
  }

  private requestsAt(time: number | undefined): number[] {
    return this.estimators.flatMap(({ instant }, request) => (instant === time ? [request] : []));
  }

  /** One run, for as long as any request needs it. */
  private follow(walker: Walker, random: Random, findings: Findings): void {
    const { watches, atPassage, horizon } = this;
    const { hasFailed } = walker;
    let awaitsGoal = atPassage.length > 0;
    walker.restart();
    for (let watched = 0; ; walker.step()) {
      const holds = goalHolds(this.plan.goal, hasFailed);
      if (awaitsGoal && holds) {
        this.record(atPassage, this.sighting(walker.time, true, hasFailed, walker.culprit), findings);
        awaitsGoal = false;
      }
      if (!awaitsGoal && watched === watches.length) return;
      const next = walker.draw(random);
      for (; watched < watches.length && (watches[watched].time < next || next === FOREVER); watched++) {
        this.record(watches[watched].requests, this.sighting(watches[watched].time, holds, hasFailed), findings);
      }
      if (awaitsGoal && (next > horizon || next === FOREVER || this.isHopeless(walker))) {
        this.record(atPassage, this.sighting(FOREVER, false, hasFailed), findings);
        awaitsGoal = false;
      }
      if (!awaitsGoal && watched === watches.length) return;
    }
  }

  /** With repair a run never ends by itself. Now and then, see whether the events that are at rest rule out the goal. */
  private isHopeless(walker: Walker): boolean {
    const { steps, time, hasFailed } = walker;
    if (!this.hasRepair || time === 0 || steps < FIRST_LOOK || (steps & (steps - 1)) !== 0) return false;
    const { elements } = this.tree;
    const moving = walker.movingEvents();
    const translator = new Translator(this.tree, new Circuit(elements.length), (index) =>
      elements[index].role === "event" && !moving.has(index) ? constant(hasFailed(index)) : undefined,
    );
    return translator.goal(this.plan.goal) === constant(false);
  }

  private sighting(time: number, holds: boolean, hasFailed: (element: number) => boolean, culprit = -1): Sighting {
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

  private record(requests: readonly number[], sighting: Sighting, { tallies }: Findings): void {
    for (const request of requests) this.estimators[request].record(tallies[request], sighting);
  }
}

function runsAndSeed({ runs = DEFAULT_RUNS, seed = DEFAULT_SEED }: FaultTreeQuery): [number, number] {
  if (!Number.isInteger(runs) || runs < 1 || runs > MAX_RUNS) {
    throw new InputError(`--runs must be a whole number from 1 to ${MAX_RUNS.toExponential()}, but is ${runs}`);
  }
  if (!Number.isSafeInteger(seed)) throw new InputError(`--seed must be a whole number, but is ${seed}`);
  return [runs, seed];
}
