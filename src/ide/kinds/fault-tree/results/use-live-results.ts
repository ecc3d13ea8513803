import { callsForSimulation } from "../../../../core/runtime/errors.ts";
import type { FaultTreeAnswer, FaultTreeQuery } from "../../../../models/fault-tree/query/index.ts";
import { HEADLINE_MEASURES, spanOf } from "../../../../models/fault-tree/query/index.ts";
import type { Scenario } from "../../../../models/fault-tree/transform/index.ts";
import { useLastDefined } from "../../../document/use-document.ts";
import { CORES, pool } from "../../../tasks/browser-pool.ts";
import { useHasLasted, useStable } from "../../../tasks/use-stable.ts";
import { useJob, useTask, type Work } from "../../../tasks/use-task.ts";
import type { TreeSession } from "../session.ts";

export interface LiveAnswer {
  /** The best there is: the full answer, else bounds or a simulation so far, else that for an earlier text. */
  readonly answer?: FaultTreeAnswer;
  /** While there is no full answer: the bounds and the simulation so far, of which `answer` is the narrower. */
  readonly early?: readonly FaultTreeAnswer[];
  readonly isStale: boolean;
  /** That of the exact analysis. */
  readonly work: Work<FaultTreeAnswer>;
}

export interface LiveResults {
  /** The probability of the top at each time of the curve. Of a maintained tree, HEADLINE_MEASURES over the mission. */
  readonly curve: LiveAnswer;
  /** Where formulas bring events back there is none, and this is the long-run unavailability. */
  readonly mttf: LiveAnswer;
}

const STAND_IN_RUNS = 20_000;

/** How far apart the ends of the middle result are. */
function widthOf(answer: FaultTreeAnswer | undefined): number | undefined {
  const middle = answer?.results[answer.results.length >> 1];
  const span = middle && spanOf(middle);
  return span && (span[0] === span[1] ? 0 : span[1] - span[0]);
}

/** The exact analysis. Where that is slow, too large, or not possible for these lifetimes, simulation stands in. */
function useLiveAnswer(scenario: Scenario | undefined, query: FaultTreeQuery): LiveAnswer {
  const input = useStable(scenario && { scenario, query });
  const work = useJob(input, (given, options) => pool.run("fault-tree/analyze", given, { ...options, lanes: CORES }));
  const { error, status } = work;
  const needsSimulation = callsForSimulation(error);
  const wantsStandIn = (useHasLasted(input) && (status === "running" || status === "stopped")) || needsSimulation;
  const simulated = { ...query, engine: "simulation", runs: error ? undefined : STAND_IN_RUNS } as const;
  const simulation = useTask(
    "fault-tree/analyze",
    scenario && wantsStandIn ? { scenario, query: simulated } : undefined,
  );

  const early = [work.partial, simulation.isStale ? simulation.partial : simulation.output]
    .filter((answer): answer is FaultTreeAnswer => widthOf(answer) !== undefined)
    .sort((a, b) => Math.sign((widthOf(a) ?? 0) - (widthOf(b) ?? 0)) || 0);
  const current = work.isStale ? early.at(0) : work.output;
  return { answer: useLastDefined(current), early: work.isStale ? early : [], isStale: current === undefined, work };
}

export function useLiveResults({
  scenario,
  traits,
  time,
  curveTimes,
  topMeasure,
}: Omit<TreeSession, "play">): LiveResults {
  return {
    curve: useLiveAnswer(
      scenario,
      traits.isKeptInService
        ? { measures: HEADLINE_MEASURES, times: [time] }
        : { measures: [topMeasure], times: traits.isTimeless ? [] : curveTimes },
    ),
    mttf: useLiveAnswer(traits.isTimeless || traits.isKeptInService ? undefined : scenario, {
      measures: [topMeasure === "unavailability" ? topMeasure : "mttf"],
    }),
  };
}
