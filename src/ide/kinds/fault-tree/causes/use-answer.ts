import { InputError } from "../../../../core/runtime/errors.ts";
import { suggests } from "../../../../core/source/problem.ts";
import type { FaultTreeAnswer, FaultTreeQuery } from "../../../../models/fault-tree/query/index.ts";
import type { Scenario } from "../../../../models/fault-tree/transform/index.ts";
import { pool } from "../../../tasks/browser-pool.ts";
import { useJob, type Work } from "../../../tasks/use-task.ts";

/** Runs the query exactly or, where the lifetimes allow no exact answer, by simulation. */
export async function orBySimulation(
  query: FaultTreeQuery,
  run: (query: FaultTreeQuery) => Promise<FaultTreeAnswer>,
): Promise<FaultTreeAnswer> {
  try {
    return await run(query);
  } catch (error) {
    if (!(error instanceof InputError && suggests(error, "simulation"))) throw error;
    return run({ ...query, engine: "simulation" });
  }
}

export interface Answered {
  /** The answer, else what is known so far, else the answer for an earlier input. */
  readonly answer?: FaultTreeAnswer;
  readonly isStale: boolean;
  readonly work: Work<FaultTreeAnswer>;
}

export function useAnswer(scenario: Scenario | undefined, query: FaultTreeQuery): Answered {
  const work = useJob(scenario && { scenario, query }, (input, options) =>
    orBySimulation(input.query, (asked) => pool.run("fault-tree/analyze", { ...input, query: asked }, options)),
  );
  const current = work.isStale ? work.partial : work.output;
  return { answer: current ?? (work.error ? undefined : work.output), isStale: current === undefined, work };
}
