import { type ReactNode, useState } from "react";
import { formatNumber } from "../../../../core/format.ts";
import { setPeriod, setPrice } from "../../../../models/fault-tree/editing/index.ts";
import { formatTime, parseValue, pricesOf } from "../../../../models/fault-tree/model/index.ts";
import { HEADLINE_MEASURES, MEASURE_TABLE } from "../../../../models/fault-tree/query/index.ts";
import {
  costChart,
  type IntervalKnob,
  type IntervalPoint,
  intervalKnobs,
  measureChart,
  presentSil,
  requirementsOf,
  silRequirement,
  spellRequirement,
  usualRange,
} from "../../../../models/fault-tree/studies/index.ts";
import { LineChart } from "../../../charts/line-chart.tsx";
import { Button } from "../../../controls/buttons.tsx";
import { NumberField, Select } from "../../../controls/fields.tsx";
import { Notice, WorkNotice } from "../../../controls/results.tsx";
import { useTask } from "../../../tasks/use-task.ts";
import { useAnswer } from "../causes/use-answer.ts";
import { subjectOf, useSession } from "../session.ts";
import { useYardstick } from "./yardstick.ts";
import "./maintenance.css";

const BANDS = [1, 2, 3, 4].map((level) => ({ value: String(level), label: `SIL ${level}` }));

const HORIZONS = [
  { value: "mission", label: "the mission" },
  { value: "long run", label: "the long run" },
] as const;

function PriceFields(): ReactNode {
  const { draft, unit, change } = useSession();
  const prices = pricesOf(draft.about);
  const labels = [
    ["downtimeCost", `Cost of ${unit === "hour" ? "an" : "a"} ${unit ?? "unit of time"} down`],
    ["failureCost", "Cost of a failure"],
  ] as const;
  return labels.map(([price, label]) => (
    <NumberField
      key={price}
      label={label}
      value={prices[price] ?? 0}
      min={0}
      onChange={(amount) => change((present) => setPrice(present, price, amount))}
    />
  ));
}

interface BestProps {
  readonly title: string;
  readonly point: IntervalPoint;
  readonly knob: IntervalKnob;
  readonly range: readonly number[];
  /** Follows the cost. */
  readonly per: string;
  readonly isStale: boolean;
}

function Best({ title, point: { interval, cost }, knob, range, isStale, per }: BestProps): ReactNode {
  const { time, unit, change, setConstants } = useSession();
  const isAtEnd = range.some((end) => Math.abs(interval / end - 1) < 1e-3);
  const apply = (): boolean =>
    "parameter" in knob.of
      ? setConstants({ [knob.name]: interval })
      : change((draft) => setPeriod(draft, knob.name, parseValue(String(interval))));
  return (
    <div className={`row ${isStale ? "stale" : ""}`} data-best={title}>
      <span className="spacer">
        {title}: <strong className="result">{formatTime(interval, unit)}</strong>
        <span className="muted result">
          {cost > 0 && `, at a cost of ${formatNumber(cost)}${per}`}
          {!per && interval >= time
            ? ". That is no visit at all in the mission"
            : isAtEnd && ". That is the end of the range: widen it"}
        </span>
      </span>
      <Button aria-label={`Apply: ${title}`} disabled={isStale || interval === knob.present} onClick={apply}>
        {interval === knob.present ? "Applied" : "Apply"}
      </Button>
    </div>
  );
}

function Study({ knob, children }: { knob: IntervalKnob; children: ReactNode }): ReactNode {
  const { scenario, draft, time, unit, whatIf, requirements } = useSession();
  const [yardstick] = useYardstick();
  // Chosen once, so that the plot stays put when an interval is applied.
  const [range, setRange] = useState(() => usualRange(knob));
  const [chosen, setKept] = useState<string>();
  const now = useAnswer(scenario, { measures: HEADLINE_MEASURES, times: [time] });
  const own = requirementsOf(requirements);
  const [horizon, setHorizon] = useState<(typeof HORIZONS)[number]["value"]>(
    own.length > 0 && own.every((one) => one.isLongRun) ? "long run" : "mission",
  );
  const isLongRun = horizon === "long run";
  const fitting = own
    .filter((one) => MEASURE_TABLE[one.measure].time === "ignored" || Boolean(one.isLongRun) === isLongRun)
    .map(spellRequirement);
  const options = [
    { value: "nothing", label: "nothing" },
    ...(fitting.length > 0 ? [{ value: "file", label: "the requirements" }] : []),
    ...(yardstick === "availability" ? [] : BANDS),
  ];
  const usual = fitting.length > 0 ? "file" : String(presentSil(now.answer?.results ?? [], yardstick, unit));
  const kept = options.find(({ value }) => value === (chosen ?? usual)) ?? options[0];
  const sil = Number(kept.value) || undefined;
  const required = sil ? [silRequirement(sil, yardstick, unit)] : kept.value === "file" ? fitting : [];
  const work = useTask(
    "fault-tree-maintenance/interval",
    scenario &&
      (now.answer ?? now.work.error) && {
        scenario,
        query: { times: isLongRun ? [] : [time], requirements: required },
        of: knob.of,
        range,
        digits: 4,
      },
  );
  const { isStale } = work;
  const study = work.error ? undefined : (work.partial ?? work.output);
  const plot = study && { study, present: knob.present, unit, isLongRun };
  const cost = plot && costChart(plot);
  const chartOf = (title: string): { title: string; subject: string; height: number; isStale: boolean } => ({
    title,
    subject: subjectOf(`${title} ${knob.name}, over ${isLongRun ? "the long run" : formatTime(time, unit, 6)}`, {
      whatIf,
    }),
    height: 250,
    isStale: isStale && !work.partial,
  });
  const per = isLongRun ? ` per ${unit ?? "unit of time"}` : "";
  const isDone = study && !isStale;
  return (
    <div className="page">
      <div className="interval-fields">
        {children}
        <Select label="Must keep" value={kept.value} options={options} onChange={setKept} />
        <NumberField
          label={unit ? `From, in ${unit}s` : "From"}
          value={range[0]}
          min={0}
          isAboveMin
          check={(low) => (low < range[1] ? undefined : `enter less than ${range[1]}`)}
          onChange={(low) => setRange([low, range[1]])}
        />
        <NumberField
          label="To"
          value={range[1]}
          min={range[0]}
          isAboveMin
          onChange={(high) => setRange([range[0], high])}
        />
        <PriceFields />
        <Select label="Over" value={horizon} options={HORIZONS} onChange={setHorizon} />
      </div>
      <WorkNotice work={work} />
      {study?.cheapest && (
        <Best
          title={required.length > 0 ? `Cheapest that keeps ${kept.label}` : "Cheapest"}
          point={study.cheapest}
          {...{ knob, range, isStale, per }}
        />
      )}
      {study?.longest && (
        <Best title={`Longest that keeps ${kept.label}`} point={study.longest} {...{ knob, range, isStale, per }} />
      )}
      {isDone && required.length > 0 && !study.longest && (
        <Notice tone="warning">No interval in this range keeps {kept.label}.</Notice>
      )}
      {work.status === "running" && !study?.cheapest && !study?.longest && <p className="hint">Searching…</p>}
      {plot && (
        <div className="interval-charts">
          {cost && <LineChart {...chartOf("Cost against the interval")} spec={cost} />}
          <LineChart {...chartOf("Risk against the interval")} spec={measureChart(plot, yardstick, sil)} />
        </div>
      )}
      {study && (
        <p className="hint">
          The search does not prove an optimum global.
          {cost &&
            !Object.values(pricesOf(draft.about)).some(Boolean) &&
            " Downtime and failures have no price yet, so less care looks cheaper."}
          {!cost && " Give visits, repairs or downtime a cost to find the cheapest interval."}
          {study.points.some((point) => point.isEstimate) && " The numbers are estimates, as no exact method applies."}
          {fitting.length < own.length &&
            ` Requirements on ${isLongRun ? "the mission" : "the long run"} are left out.`}
        </p>
      )}
    </div>
  );
}

export default function IntervalView(): ReactNode {
  const { draft, savedConstants } = useSession();
  const [chosen, choose] = useState<string>();
  const knobs = intervalKnobs(draft, savedConstants);
  const knob = knobs.find(({ title }) => title === chosen) ?? knobs.at(0);
  if (!knob) return <p className="page hint">No test or renewal has a fixed interval above 0.</p>;
  const options = knobs.map(({ title }) => ({ value: title, label: title }));
  return (
    <Study key={knob.name} knob={knob}>
      <Select label="Interval" value={knob.title} options={options} onChange={choose} />
    </Study>
  );
}
