import type { Context } from "../../core/runtime/context.ts";
import { type SampleExecutor, sampleInParallel } from "../../models/fault-tree/engines/index.ts";
import type { FaultTreeAnswer, FaultTreeQuery } from "../../models/fault-tree/query/index.ts";
import { type CutQuestion, type CutSurvey, surveyCuts } from "../../models/fault-tree/studies/index.ts";
import { type LoadedScenario, loadScenario, type Scenario } from "../../models/fault-tree/transform/index.ts";
import type { Delegation } from "../protocol.ts";

/** A query with `uncertainty`, on as many workers as there are lanes. */
function spread(
  input: { scenario: Scenario; query: FaultTreeQuery },
  context: Context,
  { lanes, run }: Delegation,
): Promise<FaultTreeAnswer> {
  const { tree, query } = loadScenario(input.scenario);
  const free = [...Array(lanes).keys()];
  const executor: SampleExecutor = {
    size: lanes,
    work(range) {
      const lane = free.pop() ?? 0;
      const batch = run({ name: "fault-tree-causes/sample", input: range, lane }).finally(() => free.push(lane));
      return batch as ReturnType<SampleExecutor["work"]>;
    },
  };
  return sampleInParallel(tree, { ...query, ...input.query }, executor, context);
}

interface SequenceCuts extends CutQuestion, Pick<LoadedScenario["query"], "initiator" | "sequence"> {
  readonly scenario: Scenario;
}

function cuts({ scenario, initiator, sequence, ...question }: SequenceCuts, context: Context): CutSurvey {
  const { tree, query } = loadScenario(scenario);
  return surveyCuts(tree, { ...query, initiator, sequence }, question, context);
}

export const tasks = { spread, cuts };
