import type { ReactNode } from "react";
import {
  MEASURE_TABLE,
  type Measure,
  measureLabel,
  type Requirement,
} from "../../../../models/fault-tree/query/index.ts";
import { Section } from "../../../controls/results.tsx";
import { useRequirements } from "../causes/requirements.tsx";
import { useSession } from "../session.ts";
import { Histogram, Shares } from "../uncertainty/samples.tsx";
import { useSpread } from "../uncertainty/use-spread.ts";

interface MeasureSpreadProps {
  readonly measure: Measure;
  readonly isLongRun?: boolean;
  readonly requirements: readonly Requirement[];
}

function MeasureSpread({ measure, isLongRun, requirements }: MeasureSpreadProps): ReactNode {
  const { scenario, time, unit, traits } = useSession();
  const spread = useSpread(scenario, { measures: [measure], times: isLongRun ? [] : [time] });
  const [result] = spread.answer?.results ?? [];
  const label = measureLabel(measure, { time: isLongRun ? undefined : time, unit, isTimeless: traits.isTimeless });
  const inUnit = unit && { time: ` (${unit}s)`, rate: ` (per ${unit})` }[MEASURE_TABLE[measure].dimension as string];
  return (
    <>
      <Histogram title={label + (inUnit ?? "")} spread={spread} result={result} requirements={requirements} />
      <Shares spread={spread} result={result} />
    </>
  );
}

/** Each measure that has a requirement, or else the top's probability. */
export default function TopUncertainty(): ReactNode {
  const { topMeasure, traits } = useSession();
  const required = useRequirements().filter(({ measure }) => {
    const { isPerEvent, isAboutSequences } = MEASURE_TABLE[measure];
    return !isPerEvent && !isAboutSequences;
  });
  const groups = Map.groupBy(required, ({ measure, isLongRun }) => `${measure} ${isLongRun}`);
  return (
    <Section title="Uncertainty">
      {groups.size === 0 && (
        <MeasureSpread measure={traits.isKeptInService ? "mean-unavailability" : topMeasure} requirements={required} />
      )}
      {[...groups].map(([key, all]) => (
        <MeasureSpread key={key} measure={all[0].measure} isLongRun={all[0].isLongRun} requirements={all} />
      ))}
    </Section>
  );
}
