import { isCoherentTree, isTimeless } from "../../model/traits.ts";
import type { FaultTree } from "../../model/tree.ts";
import { bindParameters } from "../../model/values/index.ts";
import type { Measure } from "../../query/measures.ts";
import { refuseMeasure } from "../../query/measures.ts";
import type { Request } from "../../query/plan.ts";
import type { Job, Outcome, Solution, Solver } from "../solver.ts";
import { COMMON_MEASURES } from "../solver.ts";
import { breaksUpTo } from "./breaks.ts";
import { type Diagram, propagatorOf } from "./diagram.ts";
import {
  conditionalMeanTime,
  decisiveShares,
  expectedFaults,
  failedShares,
  meanTime,
  meanTimeGiven,
  varianceOfTime,
} from "./first-passage.ts";
import { type Importance, importanceAt } from "./importance.ts";
import { lawOf } from "./laws.ts";
import { diagramOf, holdsWith, longRunAverages, StaticModel } from "./static-model.ts";
import { averagesBetween } from "./test-cycle.ts";

const FOREVER = Number.POSITIVE_INFINITY;

const SHARES: Partial<Record<Measure, typeof failedShares>> = {
  criticality: decisiveShares,
  "fussell-vesely": failedShares,
};

/** Static trees, exactly, on binary decision diagrams. */
export const staticSolver: Solver = {
  measures: [...COMMON_MEASURES, "mean-unavailability"],

  solve(requests: readonly Request[], job: Job): Solution {
    const tree = bindParameters(job.tree, job.plan.query.constants);
    const measures = new StaticMeasures(requests, job, tree, new StaticModel(tree, diagramFor(job)));
    const outcomes = requests.map((request): Outcome => {
      job.context.checkpoint();
      // Adding 0 turns −0 into 0.
      const value = measures.valueOf(request) + 0;
      return { value, min: value, max: value };
    });
    return { outcomes, method: "BDD" };
  },

  prepare(requests: readonly Request[], job: Job): (tree: FaultTree<number>) => number[] {
    const model = new StaticModel(bindParameters(job.tree, job.plan.query.constants), diagramFor(job));
    const isAtATime = ({ measure, time }: Request): boolean =>
      (measure === "unreliability" || measure === "unavailability") && (time !== undefined || isTimeless(job.tree));
    if (requests.every(isAtATime)) {
      const propagate = propagatorOf(model.diagram, model.diagram.roots[0]);
      return (tree) => {
        model.renew(tree);
        return requests.map(({ time = 0 }) => propagate(model.eventChancesAt(time)));
      };
    }
    return (tree) => {
      model.renew(tree);
      const measures = new StaticMeasures(requests, job, tree, model);
      return requests.map((request) => measures.valueOf(request) + 0);
    };
  },
};

function diagramFor({ tree, plan, context, cache }: Job): Diagram {
  return diagramOf(tree, [plan.goal], context, { cache, rewriting: plan.reductions.rewriting });
}

/** Keeps what several requests share. */
class StaticMeasures {
  private readonly requests: readonly Request[];
  private readonly job: Job;
  private readonly tree: FaultTree<number>;
  private readonly model: StaticModel;
  private readonly shares = new Map<Measure, Map<number, number>>();
  private importance?: { readonly time: number; readonly of: Importance };
  private mean?: number;

  constructor(requests: readonly Request[], job: Job, tree: FaultTree<number>, model: StaticModel) {
    this.requests = requests;
    this.job = job;
    this.tree = tree;
    this.model = model;
  }

  valueOf(request: Request): number {
    const { model, tree } = this;
    const { plan, context } = this.job;
    const { measure, time = FOREVER, element } = request;
    if (element !== undefined) {
      if (request.looksIntoGoalState) return this.shareOf(measure, element);
      if (this.importance?.time !== time) this.importance = { time, of: importanceAt(model, time, context) };
      return this.importance.of(measure, element);
    }
    switch (measure) {
      case "mttf":
        return this.meanTime();
      case "vttf":
        return this.meanTime() === FOREVER ? FOREVER : varianceOfTime(model, this.meanTime(), context);
      case "conditional-mttf":
        if (plan.given) return meanTimeGiven(tree, plan.goal, plan.given, context);
        return this.meanTime() === FOREVER ? conditionalMeanTime(model, context) : this.meanTime();
      case "expected-faults":
        return expectedFaults(model, context);
      case "mean-unavailability":
        if (time === 0 || time === FOREVER) return this.valueOf({ ...request, measure: "unavailability" });
        return averagesBetween(breaksUpTo(tree, time), (at) => [model.at(at)[0]], context)[0];
      case "unreliability":
      case "failure-probability":
      case "unavailability":
        return (time === FOREVER ? longRunAverages(tree, model.diagram, context)?.[0] : undefined) ?? model.at(time)[0];
      case "reliability":
        return model.at(time)[1];
      default:
        return refuseMeasure(measure, "on a BDD");
    }
  }

  private meanTime(): number {
    this.mean ??= this.isSureToFail() ? meanTime(this.model, this.job.context) : FOREVER;
    return this.mean;
  }

  /** The chance to escape may be too small for a double, so where it can be, this is read off the gates. */
  private isSureToFail(): boolean {
    if (!isCoherentTree(this.tree)) return this.model.at(FOREVER)[1] === 0;
    return holdsWith(this.tree, this.job.plan.goal, (event) => lawOf(event).at(FOREVER)[1] === 0);
  }

  private shareOf(measure: Measure, element: number): number {
    let shares = this.shares.get(measure);
    if (!shares) {
      const events = this.requests.flatMap((request) => (request.measure === measure ? (request.element ?? []) : []));
      const sharesOf = SHARES[measure] ?? refuseMeasure(measure, "on a BDD");
      const values = sharesOf(this.model, events, this.job.context);
      shares = new Map(events.map((event, i) => [event, Math.min(1, values[i])]));
      this.shares.set(measure, shares);
    }
    return shares.get(element) as number;
  }
}
