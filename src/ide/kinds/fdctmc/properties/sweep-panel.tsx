import type { ReactNode } from "react";
import type { ChartSpec } from "../../../../core/drawing/line-chart.ts";
import { formatNumber } from "../../../../core/format.ts";
import { setDelays } from "../../../../models/fdctmc/editing/delays.ts";
import type { Draft } from "../../../../models/fdctmc/editing/draft.ts";
import { setConstant } from "../../../../models/fdctmc/editing/name-gestures.ts";
import { typedExpression } from "../../../../models/fdctmc/editing/statements.ts";
import type { Model } from "../../../../models/fdctmc/model.ts";
import type { SweepPoint } from "../../../../models/fdctmc/properties/sweep.ts";
import { FDCTMC_VIEW } from "../../../../models/fdctmc/settings.ts";
import { type ConstantSyntax, namesIn } from "../../../../models/fdctmc/syntax/tree.ts";
import { LineChart } from "../../../charts/line-chart.tsx";
import { Checkbox, NumberField, Select } from "../../../controls/fields.tsx";
import { Notice } from "../../../controls/results.tsx";
import { useView } from "../../../document/use-document.ts";
import { useTask } from "../../../tasks/use-task.ts";
import type { LiveProperties } from "../live/use-properties.ts";
import { FailureNotice } from "../results/cures.tsx";
import { attempt, useSession } from "../session.ts";

const STEPS = 24;

/** A constant, or a timeout's delay. */
interface Knob {
  readonly title: string;
  readonly name: string;
  readonly home: "model" | "file" | "delay";
  readonly isWhole: boolean;
  readonly now?: number;
}

interface Span {
  readonly from: number;
  readonly to: number;
  readonly isLog: boolean;
}

function knobsOf(model: Model, ofFile: readonly ConstantSyntax[], given: Record<string, string> = {}): Knob[] {
  const constants = [...model.syntax.constants, ...ofFile].filter(({ type }) => type !== "bool");
  return [
    ...model.events.flatMap(({ name, isFixed, value }): Knob[] =>
      isFixed ? [{ title: `◷ ${name}`, name, home: "delay", isWhole: false, now: value }] : [],
    ),
    ...constants.map((constant): Knob => {
      const [name, isOfFile] = [constant.name.text, ofFile.includes(constant)];
      const now = isOfFile
        ? Number(given[name] ?? (constant.value?.kind === "literal" ? constant.value.value : Number.NaN))
        : attempt(() => typedExpression(model, name, "double", name).value).value;
      return { title: name, name, home: isOfFile ? "file" : "model", isWhole: constant.type === "int", now };
    }),
  ];
}

/** Around the present value. One that looks like a probability stays one. */
function usualSpan({ now, isWhole, home }: Knob): Span {
  const round = (value: number): number => Number(value.toPrecision(2));
  if (!now || !Number.isFinite(now) || now < 0) return { from: isWhole ? 1 : 0, to: isWhole ? 10 : 1, isLog: false };
  if (isWhole) return { from: 1, to: 2 * now, isLog: false };
  if (home !== "delay" && now > 0.5 && now < 1) return { from: 0.5, to: 1, isLog: false };
  return { from: round(now / 10), to: round(now * 10), isLog: true };
}

function valuesOf({ from, to, isLog }: Span, isWhole: boolean): number[] {
  const values = Array.from({ length: STEPS + 1 }, (_, i) =>
    isLog ? from * (to / from) ** (i / STEPS) : from + ((to - from) * i) / STEPS,
  );
  const digits = 3 + Math.max(0, Math.ceil(Math.log10(Math.max(Math.abs(from), Math.abs(to)) / Math.abs(to - from))));
  const rounded = values.map((value) =>
    isWhole ? Math.round(value) : Number(value.toPrecision(Math.min(digits, 15))),
  );
  return [...new Set(rounded)].sort((a, b) => a - b);
}

function chartOf(
  points: readonly SweepPoint[],
  { title: x, now = Number.NaN }: Knob,
  title: string,
  span: Span,
): ChartSpec {
  const band = points.flatMap(({ x: at, min = 0, max = 0, interval }) => {
    const [low, high] = interval ?? [min, max];
    return low < high ? [[at, low, high] as const] : [];
  });
  return {
    x: { title: x, log: span.isLog },
    y: { title },
    series: [{ name: title, points: points.map((point) => [point.x, point.value ?? point.max ?? Number.NaN]), band }],
    marks: now >= Math.min(span.from, span.to) && now <= Math.max(span.from, span.to) ? [{ x: now, label: "now" }] : [],
  };
}

function adopt(draft: Draft, { name, home }: Knob, value: number): void {
  if (home === "delay") {
    setDelays(draft, new Map([[name, value]]));
    return;
  }
  const written = draft.drawing.model.syntax.constants.find((constant) => constant.name.text === name)?.value;
  const [followed] = written ? namesIn(written) : [];
  draft.apply(setConstant(draft.drawing, name, String(value)));
  if (followed) draft.notes.add(`${name} no longer follows ${followed.text}`);
}

/** The selected property against a constant or a delay. */
export function SweepPanel({
  properties: { all, index, chosen, fileConstants },
}: {
  properties: LiveProperties;
}): ReactNode {
  const { drawing, source, change } = useSession();
  const [stored, setSweep] = useView(FDCTMC_VIEW, "sweep");
  const [file, setFile] = useView(FDCTMC_VIEW, "propertyFile");
  const [, setIndex] = useView(FDCTMC_VIEW, "property");
  const knobs = drawing ? knobsOf(drawing.model, chosen?.isOwn ? [] : fileConstants, file?.constants) : [];
  const knob = knobs.find(({ title }) => title === stored?.name) ?? knobs.at(0);
  const given = knob && (stored?.name === knob.title ? stored : { name: knob.title, ...usualSpan(knob) });
  const span = given && { ...given, isLog: given.isLog && given.from > 0 && given.to > 0 };
  const query = chosen &&
    knob &&
    span && { ...chosen.query, name: knob.name, isDelay: knob.home === "delay", values: valuesOf(span, knob.isWhole) };
  const work = useTask("fdctmc/sweep", source !== undefined && query ? { text: source, query } : undefined);
  if (!chosen) return <p className="empty">Add a property to see how it depends on a constant.</p>;
  if (!knob || !span) return <p className="empty">Add a constant under Declarations, and use it in a rate.</p>;

  const points = work.partial ?? work.output ?? [];
  const isStale = work.isStale && !work.partial;
  const faulty = isStale ? undefined : points.find(({ problem }) => problem);
  const pick = (x: number): void => {
    if (isStale || points.find((point) => point.x === x)?.problem) return;
    setSweep(span);
    if (knob.home !== "file") change((draft) => adopt(draft, knob, x));
    else if (file) setFile({ ...file, constants: { ...file.constants, [knob.name]: String(x) } });
  };
  return (
    <div className="section">
      <Select
        label="Property"
        value={String(index)}
        options={all.map(({ title }, i) => ({ value: String(i), label: title }))}
        onChange={(place) => setIndex(Number(place))}
      />
      <Select
        label="Against"
        value={knob.title}
        options={knobs.map(({ title }) => ({ value: title, label: title }))}
        onChange={(name) => setSweep({ name, ...usualSpan(knobs.find(({ title }) => title === name) ?? knob) })}
      />
      <div className="sweep-fields">
        <NumberField label="From" value={span.from} onChange={(from) => setSweep({ ...span, from })} />
        <NumberField label="To" value={span.to} onChange={(to) => setSweep({ ...span, to })} />
        {span.from > 0 && span.to > 0 && (
          <Checkbox
            label="Log"
            hint="A logarithmic axis"
            value={span.isLog}
            onChange={(isLog) => setSweep({ ...span, isLog })}
          />
        )}
      </div>
      <FailureNotice work={work} />
      <LineChart
        title={`${chosen.title} against ${knob.name}`}
        spec={chartOf(points, knob, chosen.title, span)}
        isStale={isStale}
        onPick={pick}
      />
      <p className="hint">Pick a point to take its value.</p>
      {faulty && (
        <Notice>
          There is no value at {knob.name} = {formatNumber(faulty.x, 6)}: {faulty.problem}.
        </Notice>
      )}
    </div>
  );
}
