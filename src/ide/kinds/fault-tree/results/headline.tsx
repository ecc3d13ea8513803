import { type ReactNode, Suspense, useContext } from "react";
import { formatNumber } from "../../../../core/format.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { defaultOf, formatTime, type TimeUnit } from "../../../../models/fault-tree/model/index.ts";
import {
  type FaultTreeResult,
  MEASURE_TABLE,
  measureLabel,
  resultText,
} from "../../../../models/fault-tree/query/index.ts";
import { NO_WHAT_IF } from "../../../../models/fault-tree/transform/index.ts";
import { Button } from "../../../controls/buttons.tsx";
import { Notice, ProblemNotice, useAnnouncement, WorkNotice } from "../../../controls/results.tsx";
import { BehindContext, useGesture, useIsPreviewing } from "../../../document/use-document.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { HeadlineNotices } from "../../../workbench/headline-notices.tsx";
import { MaintainedStats } from "../maintenance/index.tsx";
import { assumptionsOf, useSession } from "../session.ts";
import { UncertainStat as Stat } from "../uncertainty/index.tsx";
import type { LiveAnswer, LiveResults } from "./use-live-results.ts";

interface Figure {
  readonly label: string;
  readonly hint: string;
  readonly value?: string;
  readonly note?: string;
  readonly isExact?: boolean;
  readonly result?: FaultTreeResult;
  readonly isStale: boolean;
}

function figureOf(
  { answer, early = [], isStale, work }: LiveAnswer,
  time: number,
  unit?: TimeUnit,
): Omit<Figure, "label" | "hint"> {
  if (isStale && work.status === "failed") return { note: "no answer", isStale: false };
  const [result, ...others] = [answer, ...early].map((one) =>
    one?.results.find((entry) => entry.time === undefined || entry.time === time),
  );
  const shown = result && resultText(result, undefined, unit);
  const isNarrowing = work.status === "running" && (result?.bounds ?? result?.interval) !== undefined;
  const quality = result?.value === Infinity ? "it may never fail" : shown?.quality;
  const isExact = Number.isFinite(result?.value) && !result?.bounds && !result?.interval;
  // Bounds and a simulation stand side by side: the first are sure, and the second tells where in them the value lies.
  const other = others.find((entry) => (result?.bounds ? entry?.interval : result?.interval && entry?.bounds));
  const beside = other && `; ${other.bounds ? "sound bounds" : "simulated"} ${resultText(other, 3, unit)?.text}`;
  const note = quality && `${quality}${isNarrowing ? ", so far" : ""}${beside ?? ""}`;
  return { value: shown?.text, note, isExact, isStale, result };
}

const MOST_VALUES = 3;

/** The parameters' values, and a way to save those that the file does not have. */
function ParameterValues(): ReactNode {
  const { draft, constants, savedConstants, setConstants } = useSession();
  const values = Object.entries(constants);
  if (values.length === 0) return null;
  const shown = values.slice(0, MOST_VALUES).map(([name, value]) => `${name} = ${formatNumber(value)}`);
  const unwritten = values.filter(([name, value]) => !defaultOf(draft, name) || value !== savedConstants[name]);
  return (
    <p className="hint">
      With {shown.join(", ")}
      {values.length > MOST_VALUES && ` and ${values.length - MOST_VALUES} more`}{" "}
      {unwritten.length > 0 && (
        <button
          type="button"
          className="link"
          title={`The file does not have this value of ${unwritten.map(([name]) => name).join(", ")}.`}
          onClick={() => setConstants(Object.fromEntries(unwritten))}
        >
          Write to the file
        </button>
      )}
    </p>
  );
}

/** What a tree with repair is about: MTTF and unreliability tell only of its first failure. */
function LongRun({ noteOn }: { noteOn: (figure: Figure) => string | undefined }): ReactNode {
  const { scenario, time, unit } = useSession();
  const work = useTask("fault-tree/analyze", scenario && { scenario, query: { measures: ["unavailability"] } });
  const figure = {
    label: "Long-run unavailability",
    hint: "The share of the time that it is down, in the long run.",
    ...figureOf({ answer: work.output, isStale: work.isStale, work }, time, unit),
  };
  return (
    <div className="stats">
      <Stat {...figure} note={noteOn(figure)} />
    </div>
  );
}

interface HeadlineProps {
  readonly results: LiveResults;
  readonly problem?: Diagnostic;
  /** The file has uncertain values, and their means were taken. */
  readonly isAtMeans: boolean;
}

export function Headline({ results: { curve, mttf }, problem, isAtMeans }: HeadlineProps): ReactNode {
  const { time, unit, traits, topMeasure, whatIf, setWhatIf, draft } = useSession();
  const isPreview = useIsPreviewing();
  const gesture = useGesture();
  // A fix has the ranges of the text that was read.
  const fix = useContext(BehindContext) ? undefined : problem?.fix;
  const assumed = assumptionsOf(whatIf);
  const noteOn = ({ note, value, isExact }: Omit<Figure, "isStale">): string | undefined => {
    const caveats = [
      ...(isPreview ? ["preview, not saved"] : []),
      ...(assumed.length > 0 ? ["under a what-if"] : []),
      ...(isAtMeans ? ["with uncertain values at their mean"] : []),
    ];
    if (value === undefined || caveats.length === 0) return note;
    return [...(note === undefined || isExact ? [] : [note]), ...caveats].join(", ");
  };
  const timed: Figure[] = [
    { label: MEASURE_TABLE.mttf.title, hint: MEASURE_TABLE.mttf.explanation, ...figureOf(mttf, time, unit) },
    {
      label: measureLabel("unreliability", { time, unit }),
      hint: MEASURE_TABLE.unreliability.explanation,
      ...figureOf(curve, time, unit),
    },
  ];
  const restored: Figure[] = [
    {
      label: "Mean unavailability",
      hint: "The share of the time that it is down, in the long run.",
      ...figureOf(mttf, time, unit),
    },
    {
      label: `Unavailability at ${formatTime(time, unit, 6)}`,
      hint: "The probability of being down at the mission time. At the time of a test, it is that just before it.",
      ...figureOf(curve, time, unit),
    },
  ];
  const timeless: Figure = {
    label: measureLabel("unreliability", { isTimeless: true }),
    hint: "No probability in this tree depends on time.",
    ...figureOf(curve, time, unit),
  };
  const figures = (traits.isTimeless ? [timeless] : topMeasure === "unavailability" ? restored : timed).map((figure) =>
    draft.elements.length > 0 ? { ...figure, note: noteOn(figure) } : { ...figure, value: undefined, note: undefined },
  );
  const isSettled =
    !traits.isKeptInService &&
    figures.every(({ isStale }) => !isStale) &&
    curve.work.status !== "running" &&
    mttf.work.status !== "running";
  useAnnouncement(
    isSettled ? figures.map(({ label, value = "unknown" }) => `${label}: ${value}.`).join(" ") : undefined,
  );

  const troubled = [curve, mttf].find(
    ({ work, isStale }) =>
      work.status === "stopped" || (work.error && (isStale || !(work.error instanceof InputError))),
  );
  return (
    <>
      {traits.isKeptInService ? (
        <Suspense fallback={<Stat label="Availability" isStale />}>
          <MaintainedStats live={curve} noteOn={noteOn} />
        </Suspense>
      ) : (
        <>
          {traits.hasRepair && topMeasure === "unreliability" && <LongRun noteOn={noteOn} />}
          <div className="stats">
            {figures.map((figure) => (
              <Stat key={figure.hint} {...figure} />
            ))}
          </div>
        </>
      )}
      <ParameterValues />
      <HeadlineNotices>
        {problem && (
          <ProblemNotice problem={problem} cures={fix && [{ title: fix.title, run: () => gesture(() => fix.edits) }]} />
        )}
        {troubled && <WorkNotice work={troubled.work} />}
        {assumed.length > 0 && (
          <Notice>
            <div className="row">
              <span className="spacer">What if {assumed.join(", ")}</span>
              <Button onClick={() => setWhatIf(NO_WHAT_IF)}>Reset</Button>
            </div>
          </Notice>
        )}
      </HeadlineNotices>
    </>
  );
}
