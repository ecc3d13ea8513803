import { type ReactNode, Suspense, useState } from "react";
import type { ChartSpec, Series } from "../../../../core/drawing/line-chart.ts";
import { plainly } from "../../../../core/source/problem.ts";
import { formatTime } from "../../../../models/fault-tree/model/index.ts";
import type { FaultTreeAnswer, Measure } from "../../../../models/fault-tree/query/index.ts";
import { MEASURE_TABLE, resultText, systemMeasures } from "../../../../models/fault-tree/query/index.ts";
import { envelopeOf } from "../../../../models/fault-tree/studies/index.ts";
import { LineChart } from "../../../charts/line-chart.tsx";
import { Button, Segmented } from "../../../controls/buttons.tsx";
import { Section } from "../../../controls/results.tsx";
import { useTask } from "../../../tasks/use-task.ts";
import { seriesOver } from "../causes/series.ts";
import { SawtoothSection } from "../maintenance/index.tsx";
import { subjectOf, useSession } from "../session.ts";
import { useSpreadBand } from "../uncertainty/use-spread.ts";
import { AboutFields, MissionField } from "./about-fields.tsx";
import type { LiveResults } from "./use-live-results.ts";

const SCALES = [
  { value: "linear", label: "Linear" },
  { value: "log", label: "Log" },
] as const;

function Scales(): ReactNode {
  const { isLog, setLog } = useSession();
  return (
    <Segmented
      label="Axes"
      value={isLog ? "log" : "linear"}
      options={SCALES}
      onChange={(scale) => setLog(scale === "log")}
    />
  );
}

function seriesOf(name: string, { results }: FaultTreeAnswer): Series {
  return seriesOver(
    name,
    results.map((result) => [result.time ?? 0, result]),
  );
}

function Curve({ results: { curve, mttf }, others }: { results: LiveResults; others: readonly Series[] }): ReactNode {
  const { scenario, draft, traits, time, setTime, curveTimes, isCurveCropped, topMeasure, isLog, whatIf, unit } =
    useSession();
  const title = topMeasure === "unavailability" ? "Unavailability over time" : "Unreliability over time";
  const query = { measures: ["unavailability"], times: curveTimes } as const;
  const down = useTask("fault-tree/analyze", scenario && traits.hasRepair ? { scenario, query } : undefined);
  const own = curve.answer ? [seriesOf(others.length > 0 ? "this design" : topMeasure, curve.answer)] : [];
  const unavailability = traits.hasRepair && down.output ? [seriesOf("unavailability", down.output)] : [];
  const envelope = own.length > 0 ? envelopeOf(draft, own[0], isLog) : undefined;
  const mean = envelope && !mttf.isStale ? mttf.answer?.results[0].value : undefined;
  const band = useSpreadBand(!envelope);
  const drawn = [...own.map((series) => (band ? { ...series, band } : series)), ...unavailability, ...others];
  const value = curve.answer?.results.find((result) => result.time === time)?.value;
  const spec: ChartSpec = {
    x: { title: unit ? `time (${unit}s)` : "time", log: isLog },
    y: { title: traits.hasRepair ? "probability" : topMeasure, log: isLog },
    series: envelope ? drawn.map((series) => envelopeOf(draft, series, isLog) ?? series) : drawn,
    marks: [
      { x: time },
      ...(mean === undefined ? [] : [{ y: mean, label: "long-run mean", paint: "accent" as const }]),
      ...(value === undefined ? [] : [{ x: time, y: value, paint: "accent" as const }]),
    ],
  };
  const isStale = curve.isStale || (traits.hasRepair && down.isStale);
  return (
    <Section title="Over time" actions={<Scales />}>
      <LineChart
        title={title}
        subject={subjectOf(`${title}, mission time ${formatTime(time, unit, 6)}`, { whatIf })}
        spec={spec}
        data={drawn}
        height={172}
        isStale={isStale}
        onPick={(picked) => picked > 0 && setTime(picked)}
      />
      {band && <p className="hint">The band runs from 5% to 95% of the samples of the uncertain values.</p>}
      {envelope && <p className="hint">The band runs from the feet of the sawtooth to its peaks.</p>}
      {isCurveCropped && (
        <p className="hint">There are too many tests to draw: these are those around the mission time.</p>
      )}
    </Section>
  );
}

function MeasureRow({ measure }: { measure: Measure }): ReactNode {
  const { title, explanation } = MEASURE_TABLE[measure];
  const { scenario, time, unit } = useSession();
  const { output, partial, error, isStale } = useTask(
    "fault-tree/analyze",
    scenario && { scenario, query: { measures: [measure], times: [time] } },
  );
  const result = (partial ?? output)?.results[0];
  const shown = result && resultText(result, 6, unit);
  return (
    <tr className={isStale && !partial ? "stale" : undefined}>
      <td title={explanation}>{title}</td>
      <td className="numeric" title={error ? plainly(error) : shown?.quality}>
        {error ? <span className="muted">no answer</span> : <span className="result">{shown?.text ?? "…"}</span>}
      </td>
    </tr>
  );
}

function MoreMeasures(): ReactNode {
  const { traits } = useSession();
  const [isOpen, setOpen] = useState(false);
  const toggle = (
    <Button aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
      {isOpen ? "Hide" : "Compute"}
    </Button>
  );

  return (
    <Section title="More measures" actions={toggle}>
      {isOpen && (
        <div className="data-table">
          <table aria-label="More measures">
            <tbody>
              {systemMeasures(traits.hasRepair).map((measure) => (
                <MeasureRow key={measure} measure={measure} />
              ))}
            </tbody>
          </table>
        </div>
      )}
    </Section>
  );
}

interface ResultsPanelProps {
  readonly results: LiveResults;
  readonly useCurves?: () => readonly Series[];
  readonly children: ReactNode;
}

export function ResultsPanel({ results, useCurves = () => [], children }: ResultsPanelProps): ReactNode {
  const { traits } = useSession();
  const others = useCurves();
  return (
    <>
      {!traits.isTimeless && (
        <div className="section">
          <MissionField />
        </div>
      )}
      {traits.isKeptInService ? (
        <Suspense>
          <SawtoothSection headline={results.curve} scales={<Scales />} />
        </Suspense>
      ) : (
        !traits.isTimeless && <Curve results={results} others={others} />
      )}
      {children}
      {!traits.isTimeless && <MoreMeasures />}
      <AboutFields />
    </>
  );
}
