import type { BoundedCache } from "../../../core/collections/bounded-cache.ts";
import type { Context } from "../../../core/runtime/context.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import type { FaultTree } from "../model/tree.ts";
import type { Plan, Request } from "../query/plan.ts";
import type { FaultTreeResult, FaultTreeStats } from "../query/query.ts";

export interface Job {
  readonly tree: FaultTree;
  readonly plan: Plan;
  readonly context: Context;
  /** Work that the next call may use again. Each solver starts its keys with a word of its own. */
  readonly cache: BoundedCache;
  /**
   * Hands over an early solution, such as bounds. The user sees it at once, and it is what is printed if a limit
   * then stops the work.
   */
  report(solution: Solution): void;
}

/** The numbers or lists of one entry. Further keys pass into the answer. */
export type Outcome = Omit<FaultTreeResult, "measure" | "time" | "element" | "met">;

export interface Solution extends FaultTreeStats {
  /** One for each request, in their order. */
  readonly outcomes: readonly Outcome[];
  readonly warnings?: readonly Diagnostic[];
}

/** A method of analysis. Each request goes to the first solver in solvers.ts that accepts it. */
export interface Solver<Round = never> {
  /** The test for this job's requests. It may throw an InputError, where the user asked for this engine in vain. */
  accepts(job: Job): (request: Request) => boolean;
  solve(requests: readonly Request[], job: Job): Solution;
  solveInRounds?(requests: readonly Request[], job: Job): Rounds<Solution, Round>;
}

/** Work that pauses before each round of exploration, so that its caller may have other threads prepare the round. */
export type Rounds<Result, Round> = Generator<Round, Result, void>;

export function runAlone<Result>(rounds: Rounds<Result, unknown>): Result {
  for (;;) {
    const step = rounds.next();
    if (step.done) return step.value;
  }
}
