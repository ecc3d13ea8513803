import type { BoundedCache } from "../../../core/collections/bounded-cache.ts";
import type { Context, Limits } from "../../../core/runtime/context.ts";
import type { Diagnostic } from "../../../core/source/diagnostic.ts";
import type { FaultTree } from "../model/tree.ts";
import type { Measure } from "../query/measures.ts";
import type { Plan, Request } from "../query/plan.ts";
import type { FaultTreeAnswer, FaultTreeQuery, FaultTreeResult, FaultTreeStats } from "../query/query.ts";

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
  /** Answers another question: this job's query with these changes and no requirement, on its tree or a variant. */
  ask(change: FaultTreeQuery, tree?: FaultTree, limits?: Partial<Limits>): FaultTreeAnswer;
}

/** The numbers or lists of one entry. Further keys pass into the answer. */
export type Outcome = Omit<FaultTreeResult, "measure" | "time" | "element" | "met">;

export interface Solution extends FaultTreeStats {
  /** One for each request, in their order. */
  readonly outcomes: readonly Outcome[];
  readonly warnings?: readonly Diagnostic[];
}

/** What each of the general engines computes. A measure that only some have is added to their own lists. */
export const COMMON_MEASURES: readonly Measure[] = [
  "unreliability",
  "reliability",
  "failure-probability",
  "mttf",
  "vttf",
  "conditional-mttf",
  "expected-faults",
  "unavailability",
  "birnbaum",
  "fussell-vesely",
  "criticality",
  "raw",
  "rrw",
];

/** The reason for a method that the query names. */
export const ASKED_FOR = "it was asked for";

/** A method of analysis. choose.ts says when it is used. */
export interface Solver<Round = never> {
  /** It is given no other. */
  readonly measures: readonly Measure[];
  solve(requests: readonly Request[], job: Job): Solution;
  /** Builds once what does not depend on the numbers. The function gives the requests' values for other numbers. */
  prepare?(requests: readonly Request[], job: Job): ((tree: FaultTree<number>) => number[]) | undefined;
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
