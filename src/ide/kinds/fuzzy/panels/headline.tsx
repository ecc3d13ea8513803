import type { ReactNode } from "react";
import { formatCount } from "../../../../core/format.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { formatFraction } from "../../../../models/fuzzy/degree.ts";
import { ProblemNotice, Stat, useAnnouncement, WorkNotice } from "../../../controls/results.tsx";
import { PlayButtons } from "../player/play-buttons.tsx";
import type { Playback } from "../player/use-playback.ts";
import { useSession } from "../session.ts";

function meaningOf(degree: number): string {
  if (degree === 0) return "does not hold at all";
  return degree === 1 ? "holds fully" : `exactly ${degree}`;
}

export function Headline({ playback }: { playback: Playback }): ReactNode {
  const { focus, verdictOf, work, diagnostics } = useSession();
  const { verdict, isStale } = focus ? verdictOf(focus.property) : { verdict: undefined, isStale: false };
  const label = focus ? `Degree of ${focus.property}` : "Degree";
  const value = verdict && formatFraction(verdict.degree);
  useAnnouncement(verdict && !isStale ? `${label}: ${value}.` : undefined);
  const stats = work.output?.stats;
  const problem = diagnostics.find(({ severity }) => severity === "error");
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
      {problem && <ProblemNotice problem={problem} />}
      {!(work.error instanceof InputError) && <WorkNotice work={work} />}
      <PlayButtons playback={playback} />
    </>
  );
}
