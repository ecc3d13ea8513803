import { Check } from "lucide-react";
import type { ReactNode } from "react";
import { formatNumber } from "../../../../core/format.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { hasCosts } from "../../../../models/fdctmc/drawing/drawn-costs.ts";
import { DIGITS } from "../../../../models/fdctmc/drawing/figures.ts";
import { roundDelay, setDelays } from "../../../../models/fdctmc/editing/delays.ts";
import { DOWN_LABEL } from "../../../../models/fdctmc/resolve-query.ts";
import { Button } from "../../../controls/buttons.tsx";
import { Stat, useAnnouncement, WorkNotice } from "../../../controls/results.tsx";
import { useCommands } from "../../../services/commands.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { HeadlineNotices } from "../../../workbench/headline-notices.tsx";
import type { LiveProperty } from "../live/use-properties.ts";
import { useSession } from "../session.ts";
import { DependabilityStats, PropertyStats } from "./chain-stats.tsx";
import { CurableNotice, FailureNotice, NoGoalNotice } from "./cures.tsx";
import type { LiveStudy } from "./use-study.ts";

const MAX_PROBLEMS = 2;

function savingOf(cost: number | undefined, best: number | undefined): string | undefined {
  if (best === Infinity) return "no timeout can help";
  if (cost === undefined || best === undefined || cost === Infinity) return undefined;
  if (Math.abs(cost - best) <= 1e-9 * best) return "the same as now";
  return best < cost ? `${formatNumber(100 * (1 - best / cost), 2)}% less than now` : "within the ranges given";
}

/** The cost until the target or in the long run, and the least that the timeouts can make it. */
function CostStats({ study }: { study: LiveStudy }): ReactNode {
  const { drawing, change } = useSession();
  const { cost, best, work, isLongRun } = study;
  const isTime = drawing && !hasCosts(drawing);
  const label = isLongRun ? "Long-run cost" : isTime ? "Mean time" : "Expected cost";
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
    work.status === "done" && now ? `${label}: ${now}.${least ? ` Best cost: ${least}.` : ""}` : undefined,
  );
  const isProved = best.value?.method !== "search";
  return (
    <>
      <div className="stats">
        <Stat
          label={label}
          hint={`The mean ${isLongRun ? "cost per time unit" : `${isTime ? "time" : "cost"} until a target is first entered`}, as the model stands. Exact to the digits shown.`}
          value={now}
          note={
            now &&
            (isLongRun ? "per time unit" : cost.value === Infinity ? "the target can be missed" : "until the target")
          }
          isStale={cost.isStale}
        />
        {events.length > 0 && (
          <Stat
            label="Best cost"
            hint={
              isProved
                ? "The least cost over all delays in the ranges: the global optimum."
                : "The least cost that a search found."
            }
            value={least}
            note={isLongRun && !best.value && now ? "set “To” to find it" : savingOf(cost.value, best.value?.cost)}
            isStale={best.isStale}
          />
        )}
      </div>
      {hasStates && timeouts.size > 0 && (
        <Button variant="primary" icon={Check} disabled={apply.isDisabled} onClick={apply.run}>
          {differs || best.isStale ? apply.title : "The timeouts are at their best"}
        </Button>
      )}
    </>
  );
}

interface HeadlineProps {
  readonly study: LiveStudy;
  readonly properties: readonly LiveProperty[];
  readonly diagnostics: readonly Diagnostic[];
}

/** What the model is about: its down states, its costs or, failing both, its properties. */
export function Headline({ study, properties, diagnostics }: HeadlineProps): ReactNode {
  const { drawing, source, hasTimeouts } = useSession();
  const { work, isLongRun } = study;
  const hasDown = drawing?.model.labels.has(DOWN_LABEL) ?? false;
  const dependability = useTask("fdctmc/dependability", hasDown && source !== undefined ? { text: source } : undefined);
  const isAsked = hasDown || properties.length > 0;
  const hasCost = drawing?.target !== undefined || isLongRun || (hasTimeouts && !(drawing && isAsked));
  const problems = diagnostics.filter(({ severity, range }) => severity === "error" || !range).slice(0, MAX_PROBLEMS);
  const isSound = source !== undefined && (drawing?.automata.length ?? 0) > 0 && problems.length === 0;
  return (
    <>
      {(hasDown || !(hasCost || isAsked)) && <DependabilityStats work={hasDown ? dependability : undefined} />}
      {hasCost && <CostStats study={study} />}
      {!hasDown && !hasCost && isAsked && <PropertyStats properties={properties} />}
      <HeadlineNotices>
        {[...new Map(problems.map((problem) => [problem.message, problem]))].map(([message, problem]) => (
          <CurableNotice key={message} problem={problem} />
        ))}
        {isSound && !isAsked && !isLongRun && !drawing?.target && <NoGoalNotice mark={hasCost ? "target" : "down"} />}
        {isSound && hasDown && !work.error && dependability.error && <FailureNotice work={dependability} />}
        {!(work.error instanceof InputError) && <WorkNotice work={work} />}
      </HeadlineNotices>
    </>
  );
}
