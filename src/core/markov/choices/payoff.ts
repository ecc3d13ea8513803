import { InputError } from "../../runtime/errors.ts";

export interface Payoff {
  /** What a run earns by ending in a state. A run that is trapped in a cycle earns the average over time. */
  final(state: number): number;
  /** What it earns for each unit of time in a state that it will leave for good. */
  rate?(state: number): number;
}

/** Expected totals of gains of both signs. Their errors are small beside `sizes`, the totals of the absolute gains. */
export interface Totals {
  readonly values: Float64Array;
  readonly sizes: Float64Array;
}

/** The solvers never subtract, so wins and losses are summed apart. The gains are finite. */
export function signedTotals(solver: { totalCosts(costs: Float64Array): Float64Array }, gains: Float64Array): Totals {
  const [won, lost] = [1, -1].map((sign) => {
    const costs = gains.map((gain) => Math.max(0, sign * gain));
    return costs.some((cost) => cost > 0) ? solver.totalCosts(costs) : costs;
  });
  return { values: won.map((sum, i) => sum - lost[i]), sizes: won.map((sum, i) => sum + lost[i]) };
}

export function unsolvedChoices(reason: string): InputError {
  const message = `the model is nondeterministic, and its least and greatest values cannot be found: ${reason}`;
  return new InputError({ code: "nondeterministic", message });
}
