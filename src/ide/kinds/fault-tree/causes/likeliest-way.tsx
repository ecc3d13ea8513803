import { Play } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { formatNumber, plural } from "../../../../core/format.ts";
import { plainly } from "../../../../core/source/problem.ts";
import type { CutSurvey } from "../../../../models/fault-tree/studies/index.ts";
import type { Scenario } from "../../../../models/fault-tree/transform/index.ts";
import { Button } from "../../../controls/buttons.tsx";
import { useCommands } from "../../../services/commands.ts";
import { notify } from "../../../services/messages.ts";
import { BROWSER_LIMITS, pool } from "../../../tasks/browser-pool.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { type TreeSession, useSession } from "../session.ts";

const NAMES_SHOWN = 8;
const ORDERING_LIMITS = { ...BROWSER_LIMITS, seconds: 20 };

function describe({ cuts: [cut], reach, ignoresRepair }: CutSurvey): string {
  if (!cut) return "no failures of events bring the top down";
  if (cut.events.length === 0) return "the top can fail at the start, with no event failing by itself";
  const names = cut.events.length > NAMES_SHOWN ? `a set of ${cut.events.length} events` : cut.events.join(", ");
  if (cut.probability === undefined) return `with these lifetimes the ways cannot be ranked; a shortest is ${names}`;
  const among = reach === undefined ? "" : ` of up to ${plural(reach, "event")}`;
  return `the likeliest way${among} is ${names}, with probability ${formatNumber(cut.probability)} on its own${ignoresRepair ? " and without repair" : ""}`;
}

/** In a dynamic tree not every order of a cut set brings the top down, so a worker finds one first. */
export async function playCutSet(
  scenario: Scenario,
  events: readonly string[],
  play: TreeSession["play"],
): Promise<void> {
  try {
    play(await pool.run("fault-tree-causes/playingOrder", { scenario, events }, { limits: ORDERING_LIMITS }));
  } catch (error) {
    notify(plainly(error as Error), { tone: "warning" });
  }
}

/** Finds the likeliest cut when asked, and plays it. */
export function LikeliestWay(): ReactNode {
  const { scenario, time, play } = useSession();
  const [asked, setAsked] = useState<Scenario>();
  const isAsked = asked !== undefined && asked === scenario;
  const { output, error, isStale, status } = useTask(
    "fault-tree-causes/cuts",
    isAsked ? { scenario: asked, time, isOrdered: false, likeliest: 1 } : undefined,
  );
  const outcome = error ?? (isStale ? undefined : output);
  const show = useEffectEvent((found: CutSurvey | Error): void => {
    setAsked(undefined);
    if (found instanceof Error) notify(plainly(found), { tone: "warning" });
    else {
      if (scenario && found.cuts.length > 0) void playCutSet(scenario, found.cuts[0].events, play);
      notify(describe(found));
    }
  });
  useEffect(() => {
    if (outcome) show(outcome);
  }, [outcome]);
  const run = (): void => setAsked(scenario);
  useCommands("Causes", [
    { id: "play-likeliest-way", title: "Play the likeliest way to fail", isDisabled: !scenario, run },
  ]);
  return (
    <Button variant="quiet" icon={Play} disabled={!scenario} aria-busy={status === "running"} onClick={run}>
      {status === "running" ? "Searching…" : "Likeliest way to fail"}
    </Button>
  );
}
