import { createContext, useContext } from "react";
import type { Series } from "../../../../core/drawing/line-chart.ts";
import type { FaultTreeAnswer, FaultTreeQuery } from "../../../../models/fault-tree/query/index.ts";
import { BAND_SAMPLES, SAMPLES } from "../../../../models/fault-tree/studies/index.ts";
import type { Scenario } from "../../../../models/fault-tree/transform/index.ts";
import { useLastDefined } from "../../../document/use-document.ts";
import { CORES, pool } from "../../../tasks/browser-pool.ts";
import { useJob, type Work } from "../../../tasks/use-task.ts";
import { useSession } from "../session.ts";

/** Whether some value has a law. */
export const UncertainContext = createContext(false);

export interface Spread {
  /** From the samples so far, else that for an earlier input. */
  readonly answer?: FaultTreeAnswer;
  readonly isStale: boolean;
  readonly work: Work<FaultTreeAnswer>;
}

/** The query's results with their uncertainty, which narrows as the samples come in. */
export function useSpread(scenario: Scenario | undefined, query: FaultTreeQuery): Spread {
  const asked = { uncertainty: SAMPLES, varianceShares: true, keepSamples: true, ...query };
  const work = useJob(scenario && { scenario, query: asked }, (input, options) =>
    pool.run("fault-tree-risk/spread", input, { ...options, lanes: CORES }),
  );
  const early = work.partial?.results.some(({ uncertainty }) => uncertainty) ? work.partial : undefined;
  const current = work.isStale ? early : work.output;
  const last = useLastDefined<FaultTreeAnswer>(current);
  return { answer: current ?? (work.error || !scenario ? undefined : last), isStale: current === undefined, work };
}

/** From 5% to 95% at each time of the curve. */
export function useSpreadBand(isWanted: boolean): Series["band"] {
  const { scenario, curveTimes, topMeasure } = useSession();
  const { answer, isStale } = useSpread(useContext(UncertainContext) && isWanted ? scenario : undefined, {
    measures: [topMeasure],
    times: curveTimes,
    uncertainty: BAND_SAMPLES,
    varianceShares: false,
    keepSamples: false,
  });
  if (isStale) return undefined;
  return answer?.results.flatMap(({ time = 0, uncertainty: one }) => (one ? [[time, one.p5, one.p95] as const] : []));
}
