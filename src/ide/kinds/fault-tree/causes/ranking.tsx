import { type CSSProperties, type ReactNode, useMemo } from "react";
import type { FaultTreeResult } from "../../../../models/fault-tree/query/index.ts";
import {
  IMPORTANCE_MEASURES,
  MEASURE_TABLE,
  type Measure,
  resultText,
  SHARE_MEASURES,
  spanOf,
} from "../../../../models/fault-tree/query/index.ts";
import { TREE_VIEW } from "../../../../models/fault-tree/studies/index.ts";
import { type Column, DataTable } from "../../../controls/data-table.tsx";
import { Select } from "../../../controls/fields.tsx";
import { Badge, WorkNotice } from "../../../controls/results.tsx";
import { useSelection, useView } from "../../../document/use-document.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { momentOf, type Overlay, subjectOf, useOverlay, useSession } from "../session.ts";
import { Description, useDescriptions } from "./described.tsx";
import { useAnswer } from "./use-answer.ts";

const OPTIONS = [...SHARE_MEASURES, ...IMPORTANCE_MEASURES].map((value) => ({
  value,
  label: MEASURE_TABLE[value].title,
  hint: MEASURE_TABLE[value].explanation,
}));

/** These come from one analysis. The others cost more, or are not defined for every tree. */
const ONE_PASS: readonly Measure[] = ["birnbaum", "fussell-vesely", "criticality", "raw", "rrw"];

interface Cause {
  readonly name: string;
  readonly value: number;
  readonly figure: string;
  /** From 0 to 1, against the other events. */
  readonly heat: number;
}

/** The two worths are factors, so they are compared by their logarithms. ∞ stands out above every finite value. */
function causesOf(results: readonly FaultTreeResult[], measure: Measure): Cause[] {
  const entries = results.filter((result) => result.measure === measure && spanOf(result));
  const values = entries.map(({ value, bounds }) => value ?? (bounds ? (bounds[0] + bounds[1]) / 2 : Number.NaN));
  const sizes = values.map(
    (value) => Math.max(0, MEASURE_TABLE[measure].dimension === "factor" ? Math.log(value) : value) || 0,
  );
  const largest = sizes.reduce((most, size) => (Number.isFinite(size) ? Math.max(most, size) : most), 0);
  const fullScale = sizes.includes(Number.POSITIVE_INFINITY) ? largest / 0.75 : largest;
  return entries.map((result, i) => ({
    name: result.element as string,
    // Rounded, so that equals keep the order of the text.
    value: Number(values[i].toPrecision(7)),
    figure: Number.isNaN(values[i]) ? "undefined" : (resultText(result)?.text ?? ""),
    heat: Math.min(1, sizes[i] / fullScale) || 0,
  }));
}

function Bar({ heat, figure }: Cause): ReactNode {
  return (
    <span className="ranked-value result">
      <span className="figure">{figure}</span>
      <span className="bar" style={{ "--share": `${100 * heat}%` } as CSSProperties} />
    </span>
  );
}

export default function Ranking(): ReactNode {
  const { scenario, time, unit, traits, draft, whatIf } = useSession();
  const [measure, setMeasure] = useView(TREE_VIEW, traits.isKeptInService ? "maintainedImportance" : "importance");
  const options = traits.isKeptInService ? OPTIONS : OPTIONS.slice(SHARE_MEASURES.length);
  const [selection, setSelection] = useSelection();
  const measures = ONE_PASS.includes(measure) ? ONE_PASS : [measure];
  const { answer, isStale, work } = useAnswer(scenario, { measures, times: [time] });
  const singles = useTask("fault-tree-causes/singlePoints", scenario);
  const singlePoints = new Set(singles.isStale ? [] : singles.output);
  const causes = useMemo(() => causesOf(answer?.results ?? [], measure), [answer, measure]);
  const { title: label, explanation: hint } = MEASURE_TABLE[measure];
  const moment = momentOf(time, unit);
  const isShare = MEASURE_TABLE[measure].suits === "repair";
  const title = traits.isTimeless ? label : `${label} ${isShare ? "over" : "at"} ${moment}`;
  useOverlay(
    useMemo(
      (): Overlay | undefined =>
        causes.length > 0
          ? { title, shading: new Map(causes.map((cause) => [cause.name, cause])), isStale }
          : undefined,
      [causes, title, isStale],
    ),
  );
  const groups = draft.elements.flatMap((link) => (link.role === "link" && link.kind === "ccf" ? link.name : []));
  const hasDependencies = draft.elements.some((link) => link.role === "link" && link.kind.endsWith("dep"));
  const descriptions = useDescriptions();
  // An event that a common-cause group implies, such as `Group[A B]`, is on the canvas as its group.
  const drawnAs = (name: string): string => groups.find((group) => name.startsWith(`${group}[`)) ?? name;
  const nameOf = ({ name }: Cause): ReactNode => (
    <>
      {name}{" "}
      {singlePoints.has(name) && (
        <span title="A single point of failure: it brings the top down alone.">
          <Badge tone="warning">single point</Badge>
        </span>
      )}
      <Description text={descriptions.get(name)} />
    </>
  );
  const columns: Column<Cause>[] = [
    { title: "Event", value: ({ name }) => name, render: nameOf },
    ...(descriptions.size > 0
      ? [{ title: "Description", value: ({ name }: Cause) => descriptions.get(name), isOnlySaved: true }]
      : []),
    { title: label, hint, isNumeric: true, value: ({ value }) => value, render: (cause) => <Bar {...cause} /> },
  ];
  return (
    <div className="section">
      <Select label="Rank by" value={measure} options={options} onChange={setMeasure} />
      <p className="hint">
        {hint} {!traits.isTimeless && `${isShare ? "Here, over" : "At"} ${moment}.`}
      </p>
      <WorkNotice work={work} />
      {causes.length > 0 && (
        <DataTable
          title="Ranked causes"
          subject={subjectOf(title, { whatIf })}
          columns={columns}
          rows={causes}
          rowKey={({ name }) => name}
          sortBy={label}
          isStale={isStale}
          isSelected={({ name }) => selection.includes(drawnAs(name))}
          onSelect={({ name }) => setSelection([drawnAs(name)])}
        />
      )}
      {causes.length === 0 && work.status === "running" && <p className="hint">Ranking the events…</p>}
      {causes.length > 0 && hasDependencies && measure !== "improvement" && (
        <p className="hint">
          A failure counts whatever its cause, so a dependent shares the blame of its trigger. To see what improving an
          event gains, rank by improvement.
        </p>
      )}
      {causes.some(({ value }) => Number.isNaN(value)) && (
        <p className="hint">A value is undefined where it rests on something that never happens.</p>
      )}
    </div>
  );
}
