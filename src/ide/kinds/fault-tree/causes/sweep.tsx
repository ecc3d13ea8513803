import { type ReactNode, useMemo } from "react";
import type { ChartSpec } from "../../../../core/drawing/line-chart.ts";
import { axisTitle } from "../../../../models/fault-tree/model/index.ts";
import type { FaultTreeResult } from "../../../../models/fault-tree/query/index.ts";
import { type FaultTreeQuery, MEASURE_TABLE } from "../../../../models/fault-tree/query/index.ts";
import {
  isSameEntry,
  type Knob,
  knobsOf,
  objectionTo,
  sweepEnds,
  sweepValues,
  TREE_VIEW,
} from "../../../../models/fault-tree/studies/index.ts";
import type { Scenario } from "../../../../models/fault-tree/transform/index.ts";
import { LineChart } from "../../../charts/line-chart.tsx";
import { NumberField, Select } from "../../../controls/fields.tsx";
import { Notice, WorkNotice } from "../../../controls/results.tsx";
import { useSelection, useView } from "../../../document/use-document.ts";
import { CORES, pool } from "../../../tasks/browser-pool.ts";
import { type JobOptions, useJob } from "../../../tasks/use-task.ts";
import { subjectOf, useSession } from "../session.ts";
import { useRequirements } from "./requirements.tsx";
import { type Sample, seriesOver } from "./series.ts";
import { orBySimulation } from "./use-answer.ts";
import { useSwept } from "./use-swept.ts";

const STEPS = 30;
/** By default a sweep reaches this factor below and above the present value. */
const REACH = 10;
/** Values that span more than this factor get a logarithmic axis. */
const WIDE = 100;
const DIMENSIONS: Partial<Record<Knob["key"], string>> = { rate: "rate", repair: "rate", scale: "time" };

interface SweepJob {
  readonly scenario: Scenario;
  readonly query: FaultTreeQuery;
  readonly knob: Knob;
  readonly values: readonly number[];
  /** Which of the results, where there are several. */
  readonly outcome?: FaultTreeResult;
}

/** One point for each core at a time. The plot grows as they come in. */
async function runSweep({ values, query, outcome, ...point }: SweepJob, options: JobOptions): Promise<Sample[]> {
  const { signal, limits, onProgress, onPartial } = options;
  const waiting = [...values];
  let samples: Sample[] = [];
  async function keepBusy(): Promise<void> {
    while (waiting.length > 0) {
      const value = waiting.shift() as number;
      const { results } = await orBySimulation(query, (asked) =>
        pool.run("fault-tree-causes/sweepPoint", { ...point, query: asked, value }, { signal, limits }),
      );
      const result = outcome ? (results.find((one) => isSameEntry(one, outcome)) ?? outcome) : results[0];
      samples = [...samples, [value, result] as const].sort((a, b) => a[0] - b[0]);
      onProgress({ phase: "Sweeping", done: samples.length, total: values.length });
      onPartial(samples);
    }
  }
  await Promise.all(Array.from({ length: CORES }, keepBusy));
  return samples;
}

function titleOf({ name, key }: Knob): string {
  return key === "parameter" ? `parameter ${name}` : `${key === "repair" ? "repair rate" : key} of ${name}`;
}

export default function Sweep(): ReactNode {
  const { scenario, draft, constants, whatIf, unit } = useSession();
  const [settings, setSettings] = useView(TREE_VIEW, "sweep");
  const [selection] = useSelection();
  const knobs = useMemo(() => knobsOf(draft, constants), [draft, constants]);
  const stored = knobs.find((knob) => titleOf(knob) === settings.knob);
  const knob = stored ?? knobs.find(({ name }) => selection.includes(name)) ?? knobs.at(0);
  const { options, chosen, choose, query, outcome } = useSwept(settings.measure, (measure) =>
    setSettings({ ...settings, measure }),
  );
  const requirements = useRequirements().filter(({ measure, isLongRun }) => measure === chosen.value && !isLongRun);

  const objection = (value: number): string | undefined => knob && objectionTo(draft, constants, knob, value);
  const { from, to, values } = useMemo(() => {
    if (!knob) return { from: 0, to: 0, values: [] };
    const [low, high] = [1 / REACH, REACH].map((factor) => Number(((knob.value || 0.1) * factor).toPrecision(6)));
    const wanted = [(stored && settings.from) ?? low, (stored && settings.to) ?? high];
    const [first, last] = sweepEnds(draft, constants, knob, wanted);
    const isAllowed = (value: number): boolean => !objectionTo(draft, constants, knob, value);
    return { from: first, to: last, values: [...new Set(sweepValues(first, last, STEPS))].filter(isAllowed) };
  }, [draft, constants, knob, stored, settings.from, settings.to]);
  const job = scenario && knob && { scenario, query, knob: { name: knob.name, key: knob.key }, values, outcome };
  const work = useJob(job, runSweep);
  if (!knob) return <p className="empty">This tree has no rate, probability or parameter to sweep.</p>;

  // What a limit leaves behind is the answer for one point, and no plot.
  const early = Array.isArray(work.partial) ? work.partial : undefined;
  const samples = early ?? (work.error ? undefined : work.output) ?? [];
  const heights = samples.map(([, { max: height = Number.NaN }]) => height);
  const spec: ChartSpec = {
    x: {
      title: axisTitle(titleOf(knob), DIMENSIONS[knob.key], unit),
      log: from > 0 && to > 0,
      ...(from !== to && { domain: [Math.min(from, to), Math.max(from, to)] }),
    },
    y: {
      title: outcome ? chosen.label : axisTitle(chosen.label, MEASURE_TABLE[query.measures[0]].dimension, unit),
      log: Math.min(...heights) > 0 && Math.max(...heights) > WIDE * Math.min(...heights),
    },
    series: [seriesOver(chosen.label, samples)],
    marks: [
      ...(knob.value === undefined ? [] : [{ x: knob.value, label: "now" }]),
      ...requirements.map(({ threshold }) => ({ y: threshold, label: "required", paint: "warning" as const })),
    ],
  };
  const setEnds = (ends: { from: number; to: number }): void =>
    setSettings({ ...settings, knob: titleOf(knob), ...ends });
  const isAssumed = knob.key !== "parameter" && [...whatIf.failed, ...whatIf.perfect].includes(knob.name);
  return (
    <div className="page sweep">
      <div className="row">
        <Select
          label="Sweep"
          value={titleOf(knob)}
          options={knobs.map((one) => ({ value: titleOf(one), label: titleOf(one) }))}
          onChange={(title) => setSettings({ measure: settings.measure, knob: title })}
        />
        <NumberField label="From" value={from} check={objection} onChange={(value) => setEnds({ from: value, to })} />
        <NumberField label="To" value={to} check={objection} onChange={(value) => setEnds({ from, to: value })} />
        <Select label="Measure" value={chosen.value} options={options} onChange={choose} />
      </div>
      {isAssumed && <Notice>The sweep takes the place of what is assumed about {knob.name}.</Notice>}
      <WorkNotice work={work} />
      {heights.length > 0 && heights.every((height) => height === Infinity) && (
        <Notice>It is infinite throughout: the top may never fail.</Notice>
      )}
      <LineChart
        title="Sweep"
        subject={subjectOf(`${chosen.label} against the ${titleOf(knob)}`, { whatIf })}
        omission={
          samples.length < values.length
            ? `Only ${samples.length} of ${values.length} points had been computed.`
            : undefined
        }
        spec={spec}
        height={300}
        isStale={work.isStale && !early}
      />
    </div>
  );
}
