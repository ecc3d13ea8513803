import type { ReactNode } from "react";
import { formatNumber, isDecimal } from "../../../../core/format.ts";
import { oneLine } from "../../../../models/fdctmc/drawing/location.ts";
import { setDown } from "../../../../models/fdctmc/editing/state-gestures.ts";
import { slice } from "../../../../models/fdctmc/editing/statements.ts";
import { DOWN_LABEL } from "../../../../models/fdctmc/resolve-query.ts";
import { FDCTMC_VIEW } from "../../../../models/fdctmc/settings.ts";
import { LineChart } from "../../../charts/line-chart.tsx";
import { type Option, Segmented } from "../../../controls/buttons.tsx";
import { NumberField, Slider, TextField } from "../../../controls/fields.tsx";
import { Section } from "../../../controls/results.tsx";
import { useView } from "../../../document/use-document.ts";
import { useTask } from "../../../tasks/use-task.ts";
import type { Shading } from "../live/use-shading.ts";
import { FailureNotice } from "../results/cures.tsx";
import { useSession } from "../session.ts";

const MODES: readonly Option<Shading["mode"]>[] = [
  { value: "long-run", label: "Long run", hint: "The share of time in each state" },
  { value: "time", label: "At a time", hint: "The probability of each state at a time" },
  { value: "none", label: "Off" },
];
const CHART_HEIGHT = 150;

/** `end` is the slider's last time. */
function StateChances({ shading: { mode, work }, end }: { shading: Shading; end: number }): ReactNode {
  const [, setShade] = useView(FDCTMC_VIEW, "shade");
  const [time, setTime] = useView(FDCTMC_VIEW, "shadeTime");
  return (
    <Section
      title="States"
      actions={<Segmented label="Shade the states" value={mode} options={MODES} onChange={setShade} />}
    >
      {mode === "time" && (
        <div className="time-fields">
          <NumberField label="Time" value={time} min={0} onChange={setTime} />
          <Slider label="Move the time" hidesLabel min={0} max={end} value={Math.min(time, end)} onChange={setTime} />
        </div>
      )}
      {(mode === "time" || mode === "long-run") && <FailureNotice work={work} />}
    </Section>
  );
}

/** The probabilities of the states, and the curves of a model with down states. */
export function ChainPanel({ shading }: { shading: Shading }): ReactNode {
  const { drawing, source, edit } = useSession();
  const [until, setUntil] = useView(FDCTMC_VIEW, "until");
  const [time, setTime] = useView(FDCTMC_VIEW, "shadeTime");
  const [, setShade] = useView(FDCTMC_VIEW, "shade");
  const down = drawing?.model.syntax.labels.find(({ name }) => name.text === DOWN_LABEL);
  const work = useTask(
    "fdctmc/curves",
    down && source !== undefined ? { text: source, until: until ?? undefined } : undefined,
  );
  if (!drawing?.model.modules.length)
    return <p className="empty">Draw states and rates, and mark those that are down.</p>;

  const curves = down && !work.error ? (work.output ?? work.partial) : undefined;
  const end = curves?.unavailability.at(-1)?.[0];
  const chart = (title: string, points: readonly (readonly [number, number])[] = []): ReactNode => (
    <LineChart
      title={`${title} over time`}
      height={CHART_HEIGHT}
      spec={{
        x: { title: drawing.model.isDiscrete ? "steps" : "time" },
        y: { title: title.toLowerCase() },
        series: [{ name: title, points }],
        marks:
          shading.mode === "time" && time <= (points.at(-1)?.[0] ?? 0) ? [{ x: time, label: formatNumber(time) }] : [],
      }}
      isStale={work.isStale}
      onPick={(picked) => {
        setTime(picked);
        setShade("time");
      }}
    />
  );
  return (
    <>
      <StateChances shading={shading} end={until ?? end ?? 10} />
      <div className="section">
        {down && !work.error && (
          <>
            {chart("Unavailability", curves?.unavailability)}
            {chart(
              "Reliability",
              curves?.unreliability.map(([at, chance]) => [at, 1 - chance]),
            )}
          </>
        )}
        {down && <FailureNotice work={work} />}
        <TextField
          label="Down states"
          hint="A label's name, or a condition on the variables"
          mono
          value={down ? oneLine(slice(drawing.text, down.value.range)) : ""}
          placeholder="a label, or s=2"
          onChange={(typed) => edit((present) => setDown(present, typed))}
        />
        <TextField
          label="Until"
          value={until === null ? "" : String(until)}
          placeholder={down ? "it has settled" : "10"}
          check={(typed) =>
            typed === "" || (isDecimal(typed) && Number(typed) > 0) ? undefined : "enter a number above 0"
          }
          onChange={(typed) => setUntil(typed === "" ? null : Number(typed))}
        />
      </div>
    </>
  );
}
