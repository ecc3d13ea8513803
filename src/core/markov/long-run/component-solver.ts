import { formatCount } from "../../format.ts";
import type { Context } from "../../runtime/context.ts";
import { LimitError } from "../../runtime/errors.ts";
import type { OpenChain } from "../model/chain.ts";
import { RatioIteration } from "./ratio-iteration.ts";
import { StateElimination } from "./state-elimination.ts";

/** Steps in one turn of a method: some tens of milliseconds. */
const TURN = 1e7;
/** On a large chain, to set up an elimination costs as much as hundreds of sweeps, so that many come first. */
const LARGE = 5000;
const HEAD_START = 600;
const MAX_TURNS = 10_000;
/** What the arrays of one state weigh in an elimination, counted in entries. */
const ENTRIES_PER_STATE = 8;

export const FINEST_TOLERANCE = 1e-11;

export interface SolverOptions {
  /** Left out, elimination and iteration take turns, and the first to finish answers. */
  readonly method?: "elimination" | "iteration";
  /** The relative gap between its bounds at which an iteration stops. */
  readonly tolerance?: number;
}

export function precisionLimit(): LimitError {
  const cause = "the answer depends on probabilities below 1e-280, which doubles cannot hold";
  return new LimitError("size", `precision limit: ${cause}; try less extreme rates or delays`);
}

/** Solves one strongly connected chain of two states or more, for as many costs as are asked. */
export class ComponentSolver {
  private readonly chain: OpenChain;
  private readonly context: Context;
  private readonly method: SolverOptions["method"];
  private readonly tolerance: number;
  private readonly mayEliminate: boolean;
  private elimination?: StateElimination;

  constructor(chain: OpenChain, context: Context, { method, tolerance = FINEST_TOLERANCE }: SolverOptions = {}) {
    this.tolerance = tolerance;
    this.chain = chain;
    this.context = context;
    this.method = method;
    const fits = StateElimination.fits(chain.rowStart[chain.size] + ENTRIES_PER_STATE * chain.size, context);
    this.mayEliminate = fits && method !== "iteration";
  }

  totalCosts(costs: Float64Array): Float64Array {
    return this.takeTurns(
      (elimination) => elimination.totalCosts(costs),
      () => new RatioIteration(this.chain, costs, this.chain.leaks, this.tolerance, this.context),
      (iteration) => iteration.totalCosts(TURN),
    );
  }

  longRunRatio(costs: Float64Array, durations: Float64Array): number {
    const weigh = (elimination: StateElimination): number => {
      const weights = elimination.stationaryWeights();
      if (!weights) throw precisionLimit();
      const mean = (values: Float64Array): number => values.reduce((sum, value, i) => sum + weights[i] * value, 0);
      return mean(costs) / mean(durations);
    };
    return this.takeTurns(
      weigh,
      () => new RatioIteration(this.chain, costs, durations, this.tolerance, this.context),
      (iteration) => iteration.ratio(TURN),
    );
  }

  private takeTurns<Result>(
    finish: (elimination: StateElimination) => Result,
    start: () => RatioIteration,
    iterate: (iteration: RatioIteration) => Result | undefined,
  ): Result {
    let iteration: RatioIteration | undefined;
    const { size, rowStart } = this.chain;
    const isLarge = size > LARGE && this.method !== "elimination";
    const headStart = isLarge ? (HEAD_START * (size + rowStart[size])) / TURN : 0;
    for (let turn = 0; turn < MAX_TURNS; turn++) {
      if (this.mayEliminate && turn >= headStart) this.elimination ??= new StateElimination(this.chain, this.context);
      if (this.elimination?.advance(isLarge ? TURN / 4 : TURN)) return finish(this.elimination);
      if (this.method === "elimination") continue;
      iteration ??= start();
      const result = iterate(iteration);
      if (result !== undefined) return result;
    }
    const cause = `${formatCount(this.chain.size)} states are too entangled to eliminate, and mix too slowly to iterate`;
    throw new LimitError("size", `iteration limit: ${cause}; try a smaller model, or rates that lie closer together`);
  }
}
