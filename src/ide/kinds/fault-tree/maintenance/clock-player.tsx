import { type ReactNode, useEffect, useMemo } from "react";
import { formatNumber, plural } from "../../../../core/format.ts";
import type { NodeMark, TreeMarks } from "../../../../models/fault-tree/drawing/index.ts";
import { findElement } from "../../../../models/fault-tree/editing/index.ts";
import { formatTime } from "../../../../models/fault-tree/model/index.ts";
import type { Span, TimedPlay } from "../../../../models/fault-tree/play/index.ts";
import { TREE_VIEW } from "../../../../models/fault-tree/studies/index.ts";
import { WorkNotice } from "../../../controls/results.tsx";
import { useView } from "../../../document/use-document.ts";
import { notify } from "../../../services/messages.ts";
import { useHandler } from "../../../tasks/use-stable.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { TracePlayer } from "../../../trace/trace-player.tsx";
import type { TreeRun } from "../player/use-tree-run.ts";
import { useSession } from "../session.ts";
import { Timelines } from "./timelines.tsx";

/** The state of each element after `index` steps. */
function spansAt({ timelines }: TimedPlay, index: number): Map<string, Span> {
  return new Map(timelines.map(({ element, spans }) => [element, spans.findLast(({ step }) => step <= index) as Span]));
}

function markOf({ status, isDown, isActive, phase, uses }: Span): NodeMark {
  const idle = isActive ? undefined : "dormant";
  const figure = status === "up" ? idle : status === "worn" ? `phase ${phase}` : status === "held" ? "down" : status;
  const tone = isDown ? "danger" : status === "up" ? undefined : "warning";
  return {
    figure,
    tone,
    isDashed: !isActive,
    note: `It is ${isDown ? "down" : "up"}.${uses ? ` It uses ${uses}.` : ""}`,
  };
}

function marksOf(spans: ReadonlyMap<string, Span>): TreeMarks {
  return {
    node: (name) => {
      const span = spans.get(name);
      return span && markOf(span);
    },
    edge: (gate, input) =>
      spans.get(gate)?.uses === input ? "accent" : spans.get(input)?.isDown ? "danger" : undefined,
  };
}

/** One random mission of a maintained tree, in which the user may fail events too. */
export default function ClockPlayer({ run }: { run: TreeRun }): ReactNode {
  const { scenario, draft, time, unit } = useSession();
  const [clock, setClock] = useView(TREE_VIEW, "clock");
  const { seed } = clock;
  const forced = clock.forced.filter(({ event }) => findElement(draft, event)?.role === "event");
  const work = useTask("fault-tree-maintenance/play", scenario && { scenario, until: time, seed, forced });
  const play = work.error ? undefined : work.output;
  const steps = play?.steps ?? [];
  const index = Math.min(clock.index, steps.length);
  const now = steps[index - 1]?.time ?? 0;
  const spans = useMemo(() => play && spansAt(play, index), [play, index]);

  const fail = useHandler((event: string): void => {
    if (!play || work.isStale) return;
    const element = findElement(draft, event);
    const next = steps[index]?.time ?? play.end;
    // Soon after the present step and before the next, so that it can meet a repair that is under way.
    const added = { time: now + (next - now) / 10, event };
    if (element?.role !== "event" || element.lifetime.kind === "probability")
      notify(`"${event}" cannot be failed by hand; choose an event with a lifetime`);
    else if (spans?.get(event)?.isDown) notify(`"${event}" is down already`);
    else if (next === now) notify("another step comes at the same instant; take that first");
    else setClock({ seed, forced: [...forced.filter((one) => one.time <= now), added], index: index + 1 });
  });
  const { showClock } = run;
  useEffect(() => {
    showClock(spans && { marks: marksOf(spans), fail });
    return () => showClock(undefined);
  }, [spans, fail, showClock]);

  const goTo = (to: number): void => setClock({ ...clock, index: to });
  const nextWhere = (
    test: (step: (typeof steps)[number], before?: (typeof steps)[number]) => boolean,
  ): number | undefined => steps.findIndex((step, at) => at >= index && test(step, steps[at - 1])) + 1 || undefined;
  const sentences = [
    "The clock starts. Step on, or click an event to fail it.",
    ...steps.map((step) => `At ${formatTime(step.time, unit, 5)}: ${step.text}`),
  ];
  const cost = steps.at(-1)?.cost;
  return (
    <TracePlayer
      steps={sentences}
      index={index}
      onIndex={goTo}
      jumps={[{ label: "Next failure", index: nextWhere(({ kind }) => kind === "failure") }]}
      onRandom={() => setClock({ seed: Math.floor(Math.random() * 2 ** 32), forced: [], index: 0 })}
      onClose={run.toggle}
    >
      <WorkNotice work={work} />
      {play && (
        <>
          <Timelines
            play={play}
            now={now}
            isStale={work.isStale}
            onPick={(at) => goTo(steps.findLastIndex((step) => step.time <= at) + 1)}
          />
          <p className="hint result">
            This run of {formatTime(play.end, unit)}
            {play.end < time && ", cut short as it has too many steps,"} has {plural(play.failures, "failure")} of the
            top, and {formatTime(play.downtime, unit)} down.
            {cost ? ` Visits and repairs cost ${formatNumber(cost)}.` : ""}
            {play.hasMetChoice && " Where the order of dependencies mattered, it took the first."}
          </p>
        </>
      )}
    </TracePlayer>
  );
}
