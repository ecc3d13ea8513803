import type { ReactNode } from "react";
import { formatNumber } from "../../../../core/format.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { resultText } from "../../../../models/fault-tree/query/index.ts";
import { NO_WHAT_IF, type WhatIf } from "../../../../models/fault-tree/transform/index.ts";
import { Button } from "../../../controls/buttons.tsx";
import { Notice, Stat, useAnnouncement, WorkNotice } from "../../../controls/results.tsx";
import { useSession } from "../session.ts";
import type { LiveAnswer, LiveResults } from "./use-live-results.ts";

interface Figure {
  readonly label: string;
  readonly hint: string;
  readonly value?: string;
  readonly note?: string;
  readonly isStale: boolean;
}

function figureOf({ answer, isStale, work }: LiveAnswer, time: number): Omit<Figure, "label" | "hint"> {
  if (isStale && work.status === "failed") return { note: "no answer", isStale: false };
  const result = answer?.results.find((entry) => entry.time === undefined || entry.time === time);
  const shown = result && resultText(result);
  const isNarrowing = work.status === "running" && (result?.bounds ?? result?.interval) !== undefined;
  const quality = result?.value === Infinity ? "it may never fail" : shown?.quality;
  return { value: shown?.text, note: isNarrowing ? `${quality}, so far` : quality, isStale };
}

function assumptions({ top, failed, perfect }: WhatIf): string[] {
  return [
    ...(top === undefined ? [] : [`${top} is the top`]),
    ...failed.map((name) => `${name} has failed`),
    ...perfect.map((name) => `${name} is perfect`),
  ];
}

export function Headline({ results: { curve, mttf }, problem }: { results: LiveResults; problem?: string }): ReactNode {
  const { time, traits, constants, whatIf, setWhatIf, draft } = useSession();
  const timed: Figure[] = [
    { label: "MTTF", hint: "The mean time to failure.", ...figureOf(mttf, time) },
    {
      label: `Unreliability at ${formatNumber(time, 6)}`,
      hint: "The probability of having failed by the mission time.",
      ...figureOf(curve, time),
    },
  ];
  const timeless: Figure = {
    label: "Probability of failure",
    hint: "No probability in this tree depends on time.",
    ...figureOf(curve, time),
  };
  const figures = (traits.isTimeless ? [timeless] : timed).map((figure) =>
    draft.elements.length > 0 ? figure : { ...figure, value: undefined, note: undefined },
  );
  const isSettled =
    figures.every(({ isStale }) => !isStale) && curve.work.status !== "running" && mttf.work.status !== "running";
  useAnnouncement(
    isSettled ? figures.map(({ label, value = "unknown" }) => `${label}: ${value}.`).join(" ") : undefined,
  );

  const assumed = assumptions(whatIf);
  const values = Object.entries(constants).map(([name, value]) => `${name} = ${formatNumber(value)}`);
  const troubled = [curve, mttf].find(
    ({ work, isStale }) =>
      work.status === "stopped" || (work.error && (isStale || !(work.error instanceof InputError))),
  );
  return (
    <>
      <div className="stats">
        {figures.map((figure) => (
          <Stat key={figure.hint} {...figure} />
        ))}
      </div>
      {values.length > 0 && <p className="hint">With {values.join(", ")}</p>}
      {problem && <Notice tone="warning">{problem}</Notice>}
      {troubled && <WorkNotice work={troubled.work} />}
      {assumed.length > 0 && (
        <Notice>
          <div className="row">
            <span className="spacer">What if {assumed.join(", ")}</span>
            <Button onClick={() => setWhatIf(NO_WHAT_IF)}>Reset</Button>
          </div>
        </Notice>
      )}
    </>
  );
}
