import type { ReactNode } from "react";
import { type HeadlineFigure, headlineFigures } from "../../../../models/fault-tree/studies/index.ts";
import { Stat, useAnnouncement } from "../../../controls/results.tsx";
import type { Answered } from "../causes/use-answer.ts";
import { useSession } from "../session.ts";
import { UncertainRange } from "../uncertainty/index.tsx";
import { useYardstick } from "./yardstick.ts";

interface StatsProps {
  readonly live: Answered;
  /** Adds the caveats that hold for all numbers. */
  readonly noteOn: (figure: HeadlineFigure) => string | undefined;
}

export default function MaintainedStats({ live: { answer, isStale, work }, noteOn }: StatsProps): ReactNode {
  const { time, unit } = useSession();
  const [yardstick] = useYardstick();
  const hasFailed = isStale && work.status === "failed";
  const figures = headlineFigures(hasFailed ? [] : (answer?.results ?? []), yardstick, time, unit);
  const judged = yardstick === "pfh" ? "failure-frequency" : "mean-unavailability";
  const isSettled = !isStale && work.status !== "running";
  useAnnouncement(isSettled ? figures.map(({ label, value }) => `${label}: ${value}.`).join(" ") : undefined);
  return (
    <>
      <div className="stats">
        {figures.map((figure) => (
          <Stat
            key={figure.hint}
            {...figure}
            note={hasFailed ? "no answer" : noteOn(figure)}
            isStale={isStale && !hasFailed}
          />
        ))}
      </div>
      <UncertainRange result={isStale ? undefined : answer?.results.find(({ measure }) => measure === judged)} />
    </>
  );
}
