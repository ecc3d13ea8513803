import { type ReactNode, useMemo } from "react";
import { parseRational, rational, toNumber } from "../../../../core/algebra/rational.ts";
import type { ChartSpec } from "../../../../core/drawing/line-chart.ts";
import { excerpt } from "../../../../models/fuzzy/editing/elements.ts";
import { namedOf, setPrecision, setValue } from "../../../../models/fuzzy/editing/name-gestures.ts";
import { FUZZY_VIEW } from "../../../../models/fuzzy/settings.ts";
import { declarationsOf } from "../../../../models/fuzzy/syntax/tree.ts";
import { PRECISION, type SweepPoint, sweepable, usableRange } from "../../../../models/fuzzy/views/sweep.ts";
import { LineChart } from "../../../charts/line-chart.tsx";
import { Select, TextField } from "../../../controls/fields.tsx";
import { Notice, WorkNotice } from "../../../controls/results.tsx";
import { notifyUndoable, useDocument, useGesture, useView } from "../../../document/use-document.ts";
import { refuse } from "../../../services/drafts.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { useSession } from "../session.ts";

const FIELDS = [
  ["from", "From"],
  ["to", "To"],
  ["by", "By"],
] as const;

function checkNumber(typed: string): string | undefined {
  return parseRational(typed) ? undefined : "enter a number, such as 0.25 or 1/4";
}

function chartOf(points: readonly SweepPoint[], name: string, property: string, now: number): ChartSpec {
  return {
    x: { title: name },
    y: { title: "degree", domain: [0, 1] },
    series: [{ name: property, points: points.map(({ x, degree }) => [x, degree ?? Number.NaN]) }],
    marks: [
      { x: now, label: "now" },
      ...points.flatMap(({ x, degree }) => (degree === undefined ? [] : [{ x, y: degree }])),
    ],
  };
}

/** The selected property's degree against a constant or the precision. */
export function SweepPanel(): ReactNode {
  const { drawing, checked, source, focus, setFocus } = useSession();
  const gesture = useGesture();
  const [chosen, setRange] = useView(FUZZY_VIEW, "sweep");
  const model = useDocument();
  const values = useMemo(() => sweepable(drawing.compilation), [drawing]);
  const names = [...values.keys()];
  const isChosen = values.has(chosen.name);
  const range = useMemo(
    () => (isChosen ? chosen : usableRange(drawing, [...values.keys()][0])),
    [isChosen, chosen, drawing, values],
  );
  const work = useTask(
    "fuzzy/sweep",
    source !== undefined && focus ? { text: source, range, property: focus.property } : undefined,
  );
  if (!checked || !focus) return <p className="empty">Add a property to see how its degree depends on a constant.</p>;

  const points = work.partial ?? work.output ?? [];
  const faulty = points.find(({ problem }) => problem);
  const adopt = (x: number): void => {
    const point = points.find((candidate) => candidate.x === x);
    if (!point || (work.isStale && !work.partial)) return;
    const { name } = range;
    const { exact, problem } = point;
    if (problem) {
      refuse(`${name} cannot be ${exact}: ${problem}`);
      return;
    }
    const { declarations } = drawing.compilation;
    const written =
      name === PRECISION
        ? declarationsOf(declarations, "precision").at(0)?.value.range
        : namedOf(declarations).find((named) => named.name.text === name)?.value;
    const before = written ? excerpt(drawing.text, written) : "0";
    setRange(range);
    const isDone = gesture((text) => (name === PRECISION ? setPrecision(text, exact) : setValue(text, name, exact)));
    if (isDone && !parseRational(before.replaceAll(" ", "")))
      notifyUndoable(model, `${name} is now ${exact}, and no longer follows ${before}`);
  };
  const optionsOf = (labels: readonly string[]): { value: string; label: string }[] =>
    labels.map((label) => ({ value: label, label }));
  return (
    <div className="section">
      <Select
        label="Property"
        value={focus.property}
        options={optionsOf(checked.model.properties.map(({ name }) => name))}
        onChange={(property) => setFocus({ property, path: [] })}
      />
      <Select
        label="Against"
        value={range.name}
        options={optionsOf(names)}
        onChange={(name) => setRange(usableRange(drawing, name))}
      />
      <div className="row sweep-range">
        {FIELDS.map(([key, label]) => (
          <TextField
            key={key}
            label={label}
            value={range[key]}
            check={checkNumber}
            onChange={(typed) => setRange({ ...range, [key]: typed })}
          />
        ))}
      </div>
      <WorkNotice work={work} />
      <LineChart
        title={`Degree of ${focus.property} against ${range.name}`}
        spec={chartOf(points, range.name, focus.property, toNumber(values.get(range.name) ?? rational(0n)))}
        isStale={work.isStale && !work.partial}
        onPick={adopt}
      />
      <p className="hint">Pick a point to write its value into the model.</p>
      {faulty && (
        <Notice>
          There is no degree at {range.name} = {faulty.exact}: {faulty.problem}.
        </Notice>
      )}
    </div>
  );
}
