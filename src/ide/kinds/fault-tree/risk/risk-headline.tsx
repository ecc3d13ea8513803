import { type ReactNode, useContext } from "react";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { resultText } from "../../../../models/fault-tree/query/index.ts";
import { frequencyUnit, isSameEntry, mainOutcomes, outcomeLabel } from "../../../../models/fault-tree/studies/index.ts";
import { NO_WHAT_IF } from "../../../../models/fault-tree/transform/index.ts";
import { Button } from "../../../controls/buttons.tsx";
import { Notice, ProblemNotice, Stat, useAnnouncement, WorkNotice } from "../../../controls/results.tsx";
import { BehindContext, useGesture, useIsPreviewing } from "../../../document/use-document.ts";
import { HeadlineNotices } from "../../../workbench/headline-notices.tsx";
import { assumptionsOf, momentOf, useSession } from "../session.ts";
import { useRangeNote } from "../uncertainty/ranged-stat.tsx";
import { RiskContext } from "./state.ts";
import { useIsTimed } from "./timed.ts";

const MOST_FIGURES = 2;

/** The outcomes that a model with event trees is about. */
export default function RiskHeadline({ problem }: { problem?: Diagnostic }): ReactNode {
  const { time, unit, format, whatIf, setWhatIf } = useSession();
  const { sequences, spread, isUncertain } = useContext(RiskContext);
  const [isPreview, isTimed, rangeNote, gesture] = [useIsPreviewing(), useIsTimed(), useRangeNote(), useGesture()];
  // A fix has the ranges of the text that was read.
  const fix = useContext(BehindContext) ? undefined : problem?.fix;
  const assumed = assumptionsOf({ ...whatIf, top: undefined });
  const results = sequences?.answer?.results ?? [];
  const hasSeveral = new Set(results.flatMap(({ initiator }) => initiator ?? [])).size > 1;
  const figures = mainOutcomes(results)
    .slice(0, MOST_FIGURES)
    .map((result) => {
      const shown = resultText({ ...result, measure: undefined });
      const isExact = result.value !== undefined && !result.bounds && !result.interval;
      const caveats = [
        isPreview && "preview, not saved",
        assumed.length > 0 && "under a what-if",
        isUncertain && "with uncertain values at their mean",
      ].filter(Boolean);
      const range = rangeNote(
        spread,
        spread?.answer?.results.find((one) => isSameEntry(one, result)),
      );
      const note = [...(isExact && caveats.length > 0 ? [] : [shown?.quality]), ...caveats].join(", ");
      const per = result.measure === "consequences" ? frequencyUnit(format, unit) : "";
      return {
        label: outcomeLabel(result) + (hasSeveral && result.initiator ? ` after ${result.initiator}` : "") + per,
        hint: isTimed ? `With a mission of ${momentOf(time, unit)}.` : undefined,
        value: shown?.text,
        note: range ? `${note}; ${range}` : note,
      };
    });
  useAnnouncement(
    sequences?.work.status === "done" ? figures.map(({ label, value }) => `${label}: ${value}.`).join(" ") : undefined,
  );
  return (
    <>
      <div className="stats">
        {figures.map((figure) => (
          <Stat key={figure.label} {...figure} isStale={sequences?.isStale} />
        ))}
        {figures.length === 0 && <Stat label="Sequences" note={sequences?.work.error && "no answer"} />}
      </div>
      <HeadlineNotices>
        {problem && (
          <ProblemNotice problem={problem} cures={fix && [{ title: fix.title, run: () => gesture(() => fix.edits) }]} />
        )}
        {sequences && <WorkNotice work={sequences.work} />}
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
