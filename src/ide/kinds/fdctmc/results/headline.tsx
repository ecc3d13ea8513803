import { Check } from "lucide-react";
import type { ReactNode } from "react";
import { formatNumber } from "../../../../core/format.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { roundDelay, setDelays } from "../../../../models/fdctmc/editing/delays.ts";
import { Button } from "../../../controls/buttons.tsx";
import { Stat, useAnnouncement, WorkNotice } from "../../../controls/results.tsx";
import { useCommands } from "../../../services/commands.ts";
import { HeadlineNotices } from "../../../workbench/headline-notices.tsx";
import { useSession } from "../session.ts";
import { CurableNotice, NoTargetNotice } from "./cures.tsx";
import type { LiveStudy } from "./use-study.ts";

const DIGITS = 6;
const MAX_PROBLEMS = 2;

function savingOf(cost: number | undefined, best: number | undefined): string | undefined {
  if (best === Infinity) return "no timeout can help";
  if (cost === undefined || best === undefined || cost === Infinity) return undefined;
  if (Math.abs(cost - best) <= 1e-9 * best) return "the same as now";
  return best < cost ? `${formatNumber(100 * (1 - best / cost), 2)}% less than now` : "within the ranges given";
}

export function Headline({ study, diagnostics }: { study: LiveStudy; diagnostics: readonly Diagnostic[] }): ReactNode {
  const { drawing, source, change } = useSession();
  const { cost, best, work } = study;
  const events = drawing?.model.events.filter(({ isFixed }) => isFixed) ?? [];
  const timeouts = new Map(Object.entries(best.value?.timeouts ?? {}));
  const differs = events.some(({ name, value }) => {
    const delay = timeouts.get(name);
    return delay !== undefined && (value === undefined || roundDelay(value) !== roundDelay(delay));
  });
  const apply = {
    id: "apply-best-timeouts",
    title: "Apply the best timeouts",
    isDisabled: best.isStale || !differs,
    run: () =>
      change((draft) => setDelays(draft, new Map([...timeouts].map(([name, delay]) => [name, roundDelay(delay)])))),
  };
  useCommands("Timeouts", [apply]);

  const hasStates = (drawing?.automata.length ?? 0) > 0;
  const [now, least] = [cost.value, best.value?.cost].map((value) =>
    value === undefined || !hasStates ? undefined : formatNumber(value, DIGITS),
  );
  useAnnouncement(
    work.status === "done" && now ? `Expected cost: ${now}.${least ? ` Best cost: ${least}.` : ""}` : undefined,
  );
  const problems = diagnostics.filter(({ severity, range }) => severity === "error" || !range).slice(0, MAX_PROBLEMS);
  const lacksTarget = source !== undefined && hasStates && !drawing?.target && problems.length === 0;
  return (
    <>
      <div className="stats">
        <Stat
          label="Expected cost"
          hint="The mean cost until a target is first entered, with the delays in the model. Exact to the digits shown."
          value={now}
          note={now && (cost.value === Infinity ? "the target can be missed" : "until the target")}
          isStale={cost.isStale}
        />
        {events.length > 0 && (
          <Stat
            label="Best cost"
            hint="The least expected cost over all delays in the ranges: the global optimum."
            value={least}
            note={savingOf(cost.value, best.value?.cost)}
            isStale={best.isStale}
          />
        )}
      </div>
      {hasStates && timeouts.size > 0 && (
        <Button variant="primary" icon={Check} disabled={apply.isDisabled} onClick={apply.run}>
          {differs || best.isStale ? apply.title : "The timeouts are at their best"}
        </Button>
      )}
      <HeadlineNotices>
        {[...new Map(problems.map((problem) => [problem.message, problem]))].map(([message, problem]) => (
          <CurableNotice key={message} problem={problem} />
        ))}
        {lacksTarget && <NoTargetNotice />}
        {!(work.error instanceof InputError) && <WorkNotice work={work} />}
      </HeadlineNotices>
    </>
  );
}
