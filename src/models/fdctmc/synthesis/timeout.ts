import type { Context } from "../../../core/runtime/context.ts";
import { Objective, type PolicyValues } from "./objective.ts";
import { PeriodSeries } from "./period-series.ts";
import type { Problem } from "./problem.ts";
import { RegionValues } from "./region-values.ts";

/** A tuned event, with all that the rounds of policy iteration share. */
export class Timeout {
  readonly event: number;
  readonly name: string;
  readonly low: number;
  readonly high: number;
  readonly series: PeriodSeries;
  /** The longest delay that the last search had to look at. */
  horizon = 0;
  private readonly values: RegionValues;
  private readonly context: Context;

  constructor(
    { clocks, costs, delays }: Problem,
    { event, low, high, region }: Problem["tuned"][number],
    context: Context,
  ) {
    [this.event, this.low, this.high, this.context] = [event, low, high, context];
    this.name = clocks.space.model.events[event].name;
    this.series = new PeriodSeries(clocks, region, costs, Number.isFinite(high) ? high : delays[event], context);
    this.values = new RegionValues(this.series, context);
  }

  objective(policy: PolicyValues): Objective {
    return new Objective(this.series, this.values, policy, this.context);
  }

  /** The delay in range that is nearest to so many steps of the walk. */
  delayOfSteps(steps: number): number {
    return Math.min(this.high, Math.max(this.low, steps / this.series.walk.rate));
  }
}
