import { type ReactNode, useState } from "react";
import { plural } from "../../../../core/format.ts";
import { plainly } from "../../../../core/source/problem.ts";
import { axisTitle, formatQuantity } from "../../../../models/fault-tree/model/index.ts";
import { MEASURE_TABLE, resultText } from "../../../../models/fault-tree/query/index.ts";
import { MOST_RUNS, TREE_VIEW } from "../../../../models/fault-tree/studies/index.ts";
import { LineChart } from "../../../charts/line-chart.tsx";
import { Button } from "../../../controls/buttons.tsx";
import { NumberField, Select } from "../../../controls/fields.tsx";
import { Notice, Section, Stat, WorkNotice } from "../../../controls/results.tsx";
import { useView } from "../../../document/use-document.ts";
import { asSentence } from "../../../services/messages.ts";
import { useJob } from "../../../tasks/use-task.ts";
import { subjectOf, useSession } from "../session.ts";
import { useMainMeasures } from "./main-measures.ts";
import type { History } from "./run-simulation.ts";
import { seriesOver } from "./series.ts";

function Findings({ history, title, isStale }: { history: History; title: string; isStale: boolean }): ReactNode {
  const { whatIf, unit } = useSession();
  const { results, warnings } = history[history.length - 1];
  const [{ value = Number.NaN, runs = 0, measure }] = results;
  const samples = history.map(({ results: [result] }) => [result.runs ?? 0, result] as const);
  const spec = {
    x: { title: "runs", log: true },
    y: { title: axisTitle(title, MEASURE_TABLE[measure].dimension, unit) },
    series: [seriesOver("estimate", samples)],
  };
  const sawNothing = value === 0 && MEASURE_TABLE[measure].dimension === "probability";
  return (
    <>
      <div className="stats">
        <Stat
          label="Estimate"
          value={sawNothing ? "none seen" : formatQuantity(value, MEASURE_TABLE[results[0].measure].dimension, unit)}
          note={`after ${plural(runs, "run")}`}
          isStale={isStale}
        />
        <Stat label="95% interval" value={resultText(results[0], undefined, unit)?.text} isStale={isStale} />
      </div>
      {sawNothing && !isStale && (
        <Notice tone="warning">
          No run has failed. That does not make the probability 0: it may be anywhere in the interval.
        </Notice>
      )}
      {warnings.map(plainly).map((message) => (
        <Notice key={message}>{asSentence(message)}</Notice>
      ))}
      {history.length > 1 && Number.isFinite(value) && (
        <LineChart
          title="The interval as the runs grow"
          subject={subjectOf(`${title}, simulated`, { whatIf })}
          spec={spec}
          height={140}
          isStale={isStale}
        />
      )}
    </>
  );
}

function Simulation(): ReactNode {
  const { scenario, time } = useSession();
  const [settings, setSettings] = useView(TREE_VIEW, "simulation");
  const { options, chosen } = useMainMeasures(settings.measure);
  const { runs, seed } = settings;
  const query = { engine: "simulation", measures: [chosen.value], times: [time], runs, seed } as const;
  const work = useJob(scenario && { scenario, query }, async (input, jobOptions) =>
    (await import("./run-simulation.ts")).runSimulation(input, jobOptions),
  );
  // What a limit leaves behind is one answer, and no history.
  const early = Array.isArray(work.partial) ? work.partial : undefined;
  const history = early ?? (work.error ? undefined : work.output);
  return (
    <>
      <Select
        label="Measure"
        value={chosen.value}
        options={options}
        onChange={(measure) => setSettings({ ...settings, measure })}
      />
      <div className="row">
        <NumberField
          label="Runs"
          value={runs}
          min={1}
          max={MOST_RUNS}
          isWhole
          onChange={(value) => setSettings({ ...settings, runs: value })}
        />
        <NumberField
          label="Seed"
          value={seed}
          min={0}
          max={Number.MAX_SAFE_INTEGER}
          isWhole
          onChange={(value) => setSettings({ ...settings, seed: value })}
        />
      </div>
      <WorkNotice work={work} />
      {history && <Findings history={history} title={chosen.label} isStale={work.isStale && !early} />}
    </>
  );
}

export function SimulationSection(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const toggle = (
    <Button aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
      {isOpen ? "Close" : "Simulate"}
    </Button>
  );
  return (
    <Section title="Simulation" actions={toggle}>
      {isOpen && <Simulation />}
    </Section>
  );
}
