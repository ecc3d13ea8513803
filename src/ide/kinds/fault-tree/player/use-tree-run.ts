import { useState } from "react";
import { plainly } from "../../../../core/source/problem.ts";
import type { TreeMarks } from "../../../../models/fault-tree/drawing/index.ts";
import type { PlayState, PlayStep } from "../../../../models/fault-tree/play/index.ts";
import { RUN_STEP, TREE_VIEW } from "../../../../models/fault-tree/studies/index.ts";
import type { Scenario } from "../../../../models/fault-tree/transform/index.ts";
import { useView } from "../../../document/use-document.ts";
import { notify } from "../../../services/messages.ts";
import { BROWSER_LIMITS, pool } from "../../../tasks/browser-pool.ts";
import { useHandler, useStable } from "../../../tasks/use-stable.ts";
import { useTask, type Work } from "../../../tasks/use-task.ts";
import { useChosenTab } from "../../../workbench/workbench.tsx";
import type { TreeSession } from "../session.ts";

const SEARCH_LIMITS = { ...BROWSER_LIMITS, seconds: 20 };

/** What the player of a maintained tree puts on the canvas, and does with a click there. */
interface ClockFace {
  readonly marks: TreeMarks;
  readonly fail: (event: string) => void;
}

export interface TreeRun {
  readonly clock?: ClockFace;
  readonly showClock: (clock: ClockFace | undefined) => void;
  readonly isOpen: boolean;
  readonly scenario?: Scenario;
  /** The steps up to the present one. */
  readonly past: readonly PlayStep[];
  readonly work: Work<{ sentences: string[]; state: PlayState }>;
  readonly toggle: () => void;
  /** Closes the player for something else that needs the canvas, and offers to bring the run back. */
  readonly giveWay: () => void;
  readonly goTo: (index: number) => void;
  readonly take: (step: PlayStep) => void;
  /** What a click on an element does. */
  readonly activate: (name: string) => void;
  readonly finishAtRandom: () => void;
  readonly playSequence: TreeSession["play"];
}

/** The step that a click on an element means, or why there is none. */
function stepOf(name: string, { moves, forbidden, elements, isInstant }: PlayState): PlayStep | string {
  const own = moves.filter(({ element }) => element === name);
  const move = own.find(({ kind }) => kind === "fail" || kind === "force") ?? own.at(0);
  if (move) return move;
  const status = elements.get(name)?.status;
  if (status !== undefined && status !== "up")
    return `"${name}" ${status === "failed" ? "has already failed" : "can no longer fail"}`;
  if (isInstant) return "a step that takes no time comes first; choose it under the canvas";
  return forbidden.find(({ element }) => element === name)?.reason ?? `"${name}" cannot fail by itself now`;
}

/** The run that is being played. It is kept with the document, so it survives edits, reloads and links. */
export function useTreeRun(given: Scenario | undefined, isMaintained: boolean): TreeRun {
  const scenario = isMaintained ? undefined : given;
  const [clock, showClock] = useState<ClockFace>();
  const [, setClock] = useView(TREE_VIEW, "clock");
  const [run, setRun] = useView(TREE_VIEW, "run");
  const [, setView] = useChosenTab("view");
  const work = useTask("fault-tree/play", scenario && run ? { scenario, ...run } : undefined);
  const known = work.isStale ? undefined : work.output;
  // An edit may have made a step impossible, and the run ends there.
  const past = run?.steps.slice(0, Math.min(run.index, (known?.sentences.length ?? Infinity) - 1)) ?? [];

  const take = (step: PlayStep): void => setRun({ steps: [...past, RUN_STEP.parse(step)], index: past.length + 1 });
  const show = (found: PlayStep[]): PlayStep[] => {
    const steps = found.map((step) => RUN_STEP.parse(step));
    setRun({ steps, index: steps.length });
    setView("tree");
    return steps;
  };
  const refuse = (error: Error): undefined => void notify(plainly(error), { tone: "warning" });
  return useStable({
    clock,
    showClock,
    isOpen: run !== null,
    scenario,
    past,
    work,
    take: useHandler(take),
    toggle: useHandler(() => setRun(run ? null : { steps: [], index: 0 })),
    giveWay: useHandler(() => {
      if (!run) return;
      setRun(null);
      const action = { title: "Back to the run", run: () => setRun(run) };
      if (run.steps.length > 0) notify("closed the player, to show what you chose", { action });
    }),
    goTo: useHandler((index: number) => run && setRun({ ...run, index })),
    activate: useHandler((name: string) => {
      if (isMaintained) return clock?.fail(name);
      const step = known ? stepOf(name, known.state) : ({ kind: "fail", element: name } as const);
      if (typeof step === "string") notify(step);
      else take(step);
    }),
    finishAtRandom: useHandler(() => {
      const isOver = known !== undefined && (known.state.goalHolds || known.state.moves.length === 0);
      const input = scenario && { scenario, steps: isOver ? [] : past, seed: Math.floor(Math.random() * 2 ** 32) };
      if (input) pool.run("fault-tree/finishAtRandom", input).then(show, refuse);
    }),
    playSequence: useHandler(async (events: readonly string[]) => {
      if (scenario)
        return pool.run("fault-tree/runOfSequence", { scenario, events }, { limits: SEARCH_LIMITS }).then(show, refuse);
      if (!isMaintained) return undefined;
      setClock({ seed: 1, forced: events.map((event) => ({ time: 0, event })), index: events.length });
      return show([]);
    }),
  });
}
