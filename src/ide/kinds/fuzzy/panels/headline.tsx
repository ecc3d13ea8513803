import type { ReactNode } from "react";
import { formatCount } from "../../../../core/format.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { formatFraction } from "../../../../models/fuzzy/degree.ts";
import { addEdge } from "../../../../models/fuzzy/editing/graph-gestures.ts";
import { Notice, Offers, ProblemNotice, Stat, useAnnouncement, WorkNotice } from "../../../controls/results.tsx";
import { useGesture } from "../../../document/use-document.ts";
import { HeadlineNotices } from "../../../workbench/headline-notices.tsx";
import { PlayButtons } from "../player/play-buttons.tsx";
import type { Playback } from "../player/use-playback.ts";
import { useSession } from "../session.ts";

function meaningOf(degree: number): string {
  if (degree === 0) return "does not hold at all";
  return degree === 1 ? "holds fully" : `exactly ${degree}`;
}

export function Headline({ playback }: { playback: Playback }): ReactNode {
  const { focus, verdictOf, work, diagnostics, drawing } = useSession();
  const gesture = useGesture();
  const { verdict, isStale } = focus ? verdictOf(focus.property) : { verdict: undefined, isStale: false };
  const label = focus ? `Degree of ${focus.property}` : "Degree";
  const value = verdict && formatFraction(verdict.degree);
  useAnnouncement(verdict && !isStale ? `${label}: ${value}.` : undefined);
  const stats = work.output?.stats;
  const problem = diagnostics.find(({ severity }) => severity === "error");
  const fix = problem?.fix;
  // Where an edge leaves, it is the guards that are at fault, and a loop would hide that.
  const edges = [...drawing.elements.edges.values()];
  const deadEnd = diagnostics
    .flatMap(({ elements = [] }) => elements)
    .find((id) => drawing.elements.places.has(id) && !edges.some(({ source }) => source.text === id));
  return (
    <>
      <div className="stats">
        <Stat
          label={label}
          value={value}
          note={verdict && meaningOf(verdict.degree)}
          hint="The degree to which the property holds, judged at the worst initial state."
          isStale={isStale}
        />
        <Stat
          label={stats?.engine === "symbolic" ? "BDD nodes" : "Reachable states"}
          value={stats && formatCount(stats.engine === "symbolic" ? stats.bddNodes : stats.states)}
          note={stats && `${stats.engine} engine, step 1/${2 ** stats.precision}`}
          isStale={work.isStale}
        />
      </div>
      <HeadlineNotices>
        {problem && (
          <ProblemNotice problem={problem} cures={fix && [{ title: fix.title, run: () => gesture(() => fix.edits) }]} />
        )}
        {!problem && deadEnd && (
          <Notice>
            <p>No edge leaves {deadEnd}.</p>
            <Offers
              offers={[
                { title: `Let it stay in ${deadEnd}`, run: () => gesture((text) => addEdge(text, deadEnd, deadEnd)) },
              ]}
            />
          </Notice>
        )}
        {!(work.error instanceof InputError) && <WorkNotice work={work} />}
      </HeadlineNotices>
      <PlayButtons playback={playback} />
    </>
  );
}
