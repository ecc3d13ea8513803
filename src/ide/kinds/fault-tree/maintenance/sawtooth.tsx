import type { ReactNode } from "react";
import { formatTime } from "../../../../models/fault-tree/model/index.ts";
import {
  intervalKnobs,
  sawtoothCaption,
  sawtoothChart,
  sawtoothSeries,
  TREE_VIEW,
} from "../../../../models/fault-tree/studies/index.ts";
import { counterpart } from "../../../../models/fault-tree/transform/index.ts";
import { LineChart } from "../../../charts/line-chart.tsx";
import { Segmented } from "../../../controls/buttons.tsx";
import { Section, WorkNotice } from "../../../controls/results.tsx";
import { useView } from "../../../document/use-document.ts";
import { useTask } from "../../../tasks/use-task.ts";
import type { Answered } from "../causes/use-answer.ts";
import { subjectOf, useSession } from "../session.ts";
import { useYardstick } from "./yardstick.ts";

const YARDSTICKS = [
  { value: "availability", label: "Availability", hint: "For a plant that should run." },
  { value: "pfd", label: "PFDavg", hint: "For a safety function that is seldom called on." },
  { value: "pfh", label: "PFH", hint: "For a safety function in high or continuous demand." },
] as const;

interface SawtoothProps {
  readonly headline: Answered;
  /** The switch between linear and logarithmic axes. */
  readonly scales: ReactNode;
}

export default function SawtoothSection({ headline, scales }: SawtoothProps): ReactNode {
  const { scenario, draft, constants, time, unit, isLog, whatIf } = useSession();
  const [yardstick, setYardstick] = useYardstick();
  const [pinned] = useView(TREE_VIEW, "pinned");
  // The headline comes first.
  const due = headline.isStale ? undefined : scenario;
  const own = useTask("fault-tree-maintenance/sawtooth", due && { scenario: due, query: {}, end: time });
  const earlier = useTask(
    "fault-tree-maintenance/sawtooth",
    scenario && pinned ? { ...counterpart(pinned, scenario), end: time } : undefined,
  );
  const sawtooth = own.error ? undefined : own.output;
  const chart = sawtoothChart(sawtooth, unit, isLog);
  const compared = pinned && !earlier.isStale && earlier.output ? [sawtoothSeries("pinned", earlier.output)] : [];
  const late = intervalKnobs(draft, constants).filter(({ present }) => present > time);
  const title = "Unavailability over time";
  return (
    <>
      <Section title="Over time" actions={scales}>
        <LineChart
          title={title}
          subject={subjectOf(`${title}, mission time ${formatTime(time, unit, 6)}`, { whatIf })}
          spec={{ ...chart, series: [...chart.series, ...compared.map((series) => ({ ...series, dashed: true }))] }}
          height={172}
          isStale={own.isStale}
        />
        {own.error && <WorkNotice work={own} />}
        {sawtooth && sawtoothCaption(sawtooth) && <p className="hint">{sawtoothCaption(sawtooth)}</p>}
        {late.length > 0 && (
          <p className="hint">The interval {late[0].name} is longer than the mission. Is the mission time right?</p>
        )}
      </Section>
      <Section
        title="Judge by"
        actions={<Segmented label="Judge by" value={yardstick} options={YARDSTICKS} onChange={setYardstick} />}
      />
    </>
  );
}
