import type { ReactNode } from "react";
import * as z from "zod/mini";
import { parseRational, rational, toNumber } from "../../../../core/algebra/rational.ts";
import type { ChartSpec } from "../../../../core/drawing/line-chart.ts";
import { setPrecision, setValue } from "../../../../models/fuzzy/editing/name-gestures.ts";
import { declarationsOf } from "../../../../models/fuzzy/syntax/tree.ts";
import { defaultRange, PRECISION, type SweepPoint, type SweepRange } from "../../../../models/fuzzy/views/sweep.ts";
import { LineChart } from "../../../charts/line-chart.tsx";
import { Select, TextField } from "../../../controls/fields.tsx";
import { Notice, WorkNotice } from "../../../controls/results.tsx";
import { useGesture, useViewState } from "../../../document/use-document.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { useSession } from "../session.ts";

const RANGE = z.object({ name: z.string(), from: z.string(), to: z.string(), by: z.string() });
const NO_RANGE: SweepRange = { name: "", from: "", to: "", by: "" };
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
  const [chosen, setRange] = useViewState("sweep", RANGE, NO_RANGE);
  const { constants, declarations } = drawing.compilation;
  const values = new Map([...constants, [PRECISION, rational(BigInt(checked?.model.precision ?? 0))]]);
  const precisionName = declarationsOf(declarations, "precision").at(0)?.value.token.text;
  const rangeFor = (name: string): SweepRange =>
    defaultRange(name, values.get(name) ?? rational(0n), name === PRECISION || name === precisionName);
  const names = [...values.keys()];
  const range = values.has(chosen.name) ? chosen : rangeFor(names[0]);
  const work = useTask(
    "fuzzy/sweep",
    source !== undefined && focus ? { text: source, range, property: focus.property } : undefined,
  );
  if (!checked || !focus) return <p className="empty">Add a property to see how its degree depends on a constant.</p>;

  const points = work.partial ?? work.output ?? [];
  const faulty = points.find(({ problem }) => problem);
  const adopt = (x: number): void => {
    const exact = points.find((point) => point.x === x)?.exact;
    setRange(range);
    if (exact)
      gesture((text) => (range.name === PRECISION ? setPrecision(text, exact) : setValue(text, range.name, exact)));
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
        onChange={(name) => setRange(rangeFor(name))}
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
