import type { ReactNode } from "react";
import { formatNumber } from "../../../../core/format.ts";
import { isTimed } from "../../../../models/fdctmc/drawing/drawn-costs.ts";
import type { FdctmcQuery } from "../../../../models/fdctmc/query.ts";
import { TARGET_LABEL } from "../../../../models/fdctmc/resolve-query.ts";
import { FDCTMC_VIEW } from "../../../../models/fdctmc/settings.ts";
import { LineChart } from "../../../charts/line-chart.tsx";
import { NumberField } from "../../../controls/fields.tsx";
import { Section, Stat } from "../../../controls/results.tsx";
import { useView } from "../../../document/use-document.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { useSession } from "../session.ts";
import { FailureNotice } from "./cures.tsx";
import { Goal, RewardField, StatesField } from "./goal.tsx";

const CURVE_POINTS = 100;

/** The long run and the course of time, in which the target stops nothing. */
export function MeasuresPanel(): ReactNode {
  const { source, drawing, choices } = useSession();
  const [chosen] = useView(FDCTMC_VIEW, "event");
  const [time, setTime] = useView(FDCTMC_VIEW, "time");
  const labels = [...(drawing?.model.labels.keys() ?? [])];
  const firstLabel = labels.includes(TARGET_LABEL) ? TARGET_LABEL : labels.at(0);
  const event = chosen || firstLabel;
  const input = (query: FdctmcQuery): { text: string; query: FdctmcQuery } | undefined =>
    source === undefined ? undefined : { text: source, query: { reward: choices.reward, event, ...query } };
  const times = Array.from({ length: CURVE_POINTS + 1 }, (_, i) => (time * i) / CURVE_POINTS);
  const longRun = useTask(
    "fdctmc/analyze",
    input({ measures: event ? ["long-run-cost", "steady-state"] : ["long-run-cost"] }),
  );
  const course = useTask("fdctmc/analyze", event ? input({ measures: ["transient"], times }) : undefined);
  const [cost, share] = (longRun.error ? [] : (longRun.output?.results ?? [])).map(({ value }) =>
    formatNumber(value, 6),
  );
  const points = (course.error ? [] : (course.output?.results ?? [])).map(
    (result) => [result.time ?? 0, result.value] as const,
  );
  return (
    <>
      <Section title="In the long run">
        <div className="stats">
          <Stat label="Cost per time unit" value={cost} note="impulses included" isStale={longRun.isStale} />
          <Stat label="Share of time" value={share} note={event && `in ${event}`} isStale={longRun.isStale} />
        </div>
        <StatesField label="States" choice="event" placeholder={firstLabel} />
        <RewardField />
        <FailureNotice work={longRun} />
      </Section>
      {event && (
        <Section title="Over time">
          <LineChart
            title={`Probability of ${event} over time`}
            spec={{ x: { title: "time" }, y: { title: `probability of ${event}` }, series: [{ name: event, points }] }}
            isStale={course.isStale}
          />
          <NumberField label="Until" value={time} min={0} isAboveMin onChange={setTime} />
          {course.error?.message !== longRun.error?.message && <FailureNotice work={course} />}
        </Section>
      )}
      {drawing && !isTimed(drawing.model) && <Goal />}
    </>
  );
}
