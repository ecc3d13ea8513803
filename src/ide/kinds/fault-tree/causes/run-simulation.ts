import { createContext } from "../../../../core/runtime/context.ts";
import { type BatchExecutor, simulateInParallel } from "../../../../models/fault-tree/engines/index.ts";
import type { FaultTreeAnswer, FaultTreeQuery } from "../../../../models/fault-tree/query/index.ts";
import { loadScenario, type Scenario } from "../../../../models/fault-tree/transform/index.ts";
import { CORES, pool } from "../../../tasks/browser-pool.ts";
import type { JobOptions } from "../../../tasks/use-task.ts";

/** The answers of one simulation, as its runs grew. */
export type History = readonly FaultTreeAnswer[];

/** An earlier answer is kept for each such growth in the runs. */
const SPACING = 1.1;

/** Workers do the runs, and this thread only adds up their tallies. */
export async function runSimulation(
  { scenario, query }: { scenario: Scenario; query: FaultTreeQuery },
  { signal, limits, onProgress, onPartial }: JobOptions,
): Promise<History> {
  const loaded = loadScenario(scenario);
  const executor: BatchExecutor = {
    size: CORES,
    work: (range) => pool.run("fault-tree-causes/simulate", range, { signal, limits }),
  };
  const kept: FaultTreeAnswer[] = [];
  const runsOf = (answer: FaultTreeAnswer | undefined): number => answer?.results[0].runs ?? 0;
  const historyTo = (answer: FaultTreeAnswer): History => {
    const history = [...kept.filter((earlier) => runsOf(earlier) < runsOf(answer)), answer];
    if (runsOf(answer) > SPACING * runsOf(kept.at(-1))) kept.push(answer);
    return history;
  };
  const context = createContext({ onProgress, onPartial: (answer) => onPartial(historyTo(answer as FaultTreeAnswer)) });
  return historyTo(await simulateInParallel(loaded.tree, { ...loaded.query, ...query }, executor, context));
}
