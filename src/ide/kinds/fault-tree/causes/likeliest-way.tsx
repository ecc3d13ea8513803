import { Play } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { formatNumber, plural } from "../../../../core/format.ts";
import type { Scenario } from "../../../../models/fault-tree/scenario.ts";
import type { CutSurvey } from "../../../../models/fault-tree/studies/cut-survey.ts";
import { Button } from "../../../controls/buttons.tsx";
import { useCommands } from "../../../shell/commands.ts";
import { notify } from "../../../shell/messages.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { useSession } from "../session.ts";

const NAMES_SHOWN = 8;

function describe({ cuts: [cut], reach }: CutSurvey, isOrdered: boolean): string {
  if (!cut) return "no failures of events bring the top down";
  if (cut.events.length === 0) return "the top has failed from the start";
  const names =
    cut.events.length > NAMES_SHOWN ? plural(cut.events.length, "event") : cut.events.join(isOrdered ? " → " : ", ");
  if (cut.probability === undefined) return `with these lifetimes the ways cannot be ranked; a shortest is ${names}`;
  const among = reach === undefined ? "" : ` of up to ${plural(reach, "event")}`;
  return `the likeliest way${among} is ${names}; these alone bring the top down with probability ${formatNumber(cut.probability)}`;
}

/** Finds the likeliest cut when asked, and plays it. */
export function LikeliestWay(): ReactNode {
  const { scenario, time, traits, play } = useSession();
  const [asked, setAsked] = useState<Scenario>();
  const isOrdered = !traits.isStatic;
  const isAsked = asked !== undefined && asked === scenario;
  const { output, error, isStale, status } = useTask(
    "fault-tree-causes/cuts",
    isAsked ? { scenario: asked, time, isOrdered, likeliest: 1 } : undefined,
  );
  const outcome = error ?? (isStale ? undefined : output);
  const show = useEffectEvent((found: CutSurvey | Error): void => {
    setAsked(undefined);
    if (found instanceof Error) notify(found.message, { tone: "warning" });
    else {
      if (found.cuts.length > 0) play(found.cuts[0].events);
      notify(describe(found, isOrdered));
    }
  });
  useEffect(() => {
    if (outcome) show(outcome);
  }, [outcome]);
  const run = (): void => setAsked(scenario);
  useCommands("Causes", [{ title: "Play the likeliest way to fail", isDisabled: !scenario, run }]);
  return (
    <Button variant="quiet" icon={Play} disabled={!scenario} aria-busy={status === "running"} onClick={run}>
      {status === "running" ? "Searching…" : "Likeliest way to fail"}
    </Button>
  );
}
