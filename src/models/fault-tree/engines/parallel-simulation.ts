import type { Context } from "../../../core/runtime/context.ts";
import { LimitError } from "../../../core/runtime/errors.ts";
import { isMaintained } from "../model/traits.ts";
import type { FaultTree } from "../model/tree.ts";
import { planQuery } from "../query/plan.ts";
import type { FaultTreeAnswer, FaultTreeQuery } from "../query/query.ts";
import { assemble } from "./analyze.ts";
import { isRiskQuery } from "./risk/scope.ts";
import { solutionOf } from "./simulation/simulate.ts";
import { Simulation, type Statistics } from "./simulation/simulation.ts";
import { simulationSolver } from "./simulation/simulation-solver.ts";
import { ASKED_FOR } from "./solver.ts";

/** Some consecutive batches of a simulation. Plain data, for a worker. */
export interface BatchRange {
  readonly tree: FaultTree;
  readonly query: FaultTreeQuery;
  readonly first: number;
  readonly count: number;
}

export interface BatchExecutor {
  /** How many ranges it can work at once. */
  readonly size: number;
  work(range: BatchRange): Promise<Statistics[]>;
}

/** Long enough to be worth sending, and short enough for the interval to be seen narrowing. */
const RANGE_MILLISECONDS = 150;
const MAX_GROWTH = 8;

export function runBatches({ tree, query, first, count }: BatchRange, context: Context): Statistics[] {
  const plan = planQuery(tree, query);
  const simulation = new Simulation(tree, plan, plan.requests, context);
  return Array.from({ length: count }, (_, i) => simulation.runBatch(first + i));
}

/** Whether runs alone answer a query. Cuts and derived measures need `analyzeTree`. */
export function isAllSimulation(tree: FaultTree, query: FaultTreeQuery): boolean {
  return (
    !isMaintained(tree) &&
    !isRiskQuery(tree, query) &&
    planQuery(tree, query).requests.every(({ measure }) => simulationSolver.measures.includes(measure))
  );
}

/** What `analyzeTree` gives where `isAllSimulation` holds, to the last digit, but worked out by an executor. */
export async function simulateInParallel(
  tree: FaultTree,
  query: FaultTreeQuery,
  executor: BatchExecutor,
  context: Context,
): Promise<FaultTreeAnswer> {
  const start = performance.now();
  const plan = planQuery(tree, query);
  const simulation = new Simulation(tree, plan, plan.requests, context);
  const statistics = simulation.noStatistics();
  const early = new Map<number, Statistics>();
  let [handedOut, merged] = [0, 0];

  function answerSoFar(): FaultTreeAnswer {
    const share = { requests: plan.requests, reason: ASKED_FOR, solution: solutionOf(simulation, statistics) };
    return assemble({ tree, plan }, [share], (performance.now() - start) / 1000);
  }

  async function keepBusy(): Promise<void> {
    for (let size = 1; handedOut < simulation.batches; ) {
      const [first, began] = [handedOut, performance.now()];
      const count = Math.min(size, Math.ceil((simulation.batches - first) / executor.size));
      handedOut += count;
      for (const [i, batch] of (await executor.work({ tree, query, first, count })).entries())
        early.set(first + i, batch);
      size = Math.ceil(count * Math.min(MAX_GROWTH, RANGE_MILLISECONDS / (performance.now() - began)));
      for (let batch = early.get(merged); batch; batch = early.get(merged)) {
        simulation.merge(statistics, batch);
        early.delete(merged++);
      }
      if (merged > 0) context.partial(answerSoFar());
      context.progress({ phase: "Simulating", done: statistics.runs, total: simulation.runs });
    }
  }

  try {
    await Promise.all(Array.from({ length: executor.size }, keepBusy));
  } catch (error) {
    handedOut = simulation.batches;
    if (error instanceof LimitError && merged > 0) error.partial = answerSoFar();
    throw error;
  }
  return answerSoFar();
}
