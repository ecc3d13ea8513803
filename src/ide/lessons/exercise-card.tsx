import { CircleCheck, CircleDashed, CircleX, Download, Lightbulb, Play } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { useStore } from "zustand";
import type { Exercise, Finding, Trace } from "../../lessons/exercise.ts";
import { Button } from "../controls/buttons.tsx";
import { Badge, Notice, useAnnouncement, WorkNotice } from "../controls/results.tsx";
import type { ModelDocument } from "../document/model-document.ts";
import { download } from "../export/download.ts";
import { asSentence } from "../services/messages.ts";
import { useTask } from "../tasks/use-task.ts";
import { useShownDocument } from "./lesson-models.ts";
import { ModelCard } from "./model-card.tsx";
import { markSolved, useProgress } from "./progress.ts";
import { Prose } from "./prose.tsx";

const MARKS = {
  met: { icon: CircleCheck, tone: "good", label: "Met:" },
  missed: { icon: CircleX, tone: "warning", label: "Not yet:" },
  open: { icon: CircleDashed, tone: "muted", label: "Not tried:" },
};

interface ExerciseProps {
  readonly lessonId: string;
  readonly exercise: Exercise;
}

function TraceList({ title, steps, view, shown }: Trace & { shown: ModelDocument }): ReactNode {
  const play = (): void => {
    for (const [key, value] of Object.entries(view ?? {})) shown.setView(key, value);
  };
  return (
    <details>
      <summary>{title}</summary>
      <ol>
        {steps.map((step, index) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: steps repeat, and have nothing but their place
          <li key={index}>{step}</li>
        ))}
      </ol>
      {view && (
        <Button icon={Play} onClick={play}>
          Show it on the model
        </Button>
      )}
    </details>
  );
}

function FindingRow({ goal, status, reason, traces = [], shown }: Finding & { shown: ModelDocument }): ReactNode {
  const { icon: Icon, tone, label } = MARKS[status];
  return (
    <li data-status={status}>
      <Icon className={tone} role="img" aria-hidden={false} aria-label={label} />
      <div>
        {goal}.{reason && <p className="muted result">{asSentence(reason)}</p>}
        {traces.map((trace) => (
          <TraceList key={trace.title} {...trace} shown={shown} />
        ))}
      </div>
    </li>
  );
}

/** The goals of the exercise, checked again after every edit. */
function Findings({ lessonId, exercise, shown }: ExerciseProps & { shown: ModelDocument }): ReactNode {
  const attempt = useStore(shown.store, ({ text }) => text);
  const work = useTask("lessons/grade", { exercise, attempt });
  const { findings = [], passed } = work.output ?? {};
  const isSolved = passed === true && !work.isStale;
  const met = findings.filter(({ status }) => status === "met").length;
  useAnnouncement(
    work.isStale ? undefined : isSolved ? "The exercise is solved" : `${met} of ${findings.length} goals met`,
  );
  useEffect(() => {
    if (isSolved) markSolved(lessonId, exercise.model.name);
  }, [isSolved, lessonId, exercise]);

  const list = useRef<HTMLUListElement>(null);
  const hasFindings = findings.length > 0;
  useEffect(() => {
    if (hasFindings) list.current?.closest("section")?.scrollIntoView({ block: "nearest" });
  }, [hasFindings]);
  return (
    <>
      <ul ref={list} className={`findings ${work.isStale ? "stale" : ""}`} aria-label="Goals" aria-busy={work.isStale}>
        {findings.map((finding) => (
          <FindingRow key={finding.goal} {...finding} shown={shown} />
        ))}
      </ul>
      <WorkNotice work={work} />
    </>
  );
}

function Help({ exercise: { hints, model }, shown }: { exercise: Exercise; shown: ModelDocument }): ReactNode {
  const [count, setCount] = useState(0);
  const footer = useRef<HTMLElement>(null);
  useEffect(() => {
    if (count > 0) footer.current?.scrollIntoView({ block: "nearest" });
  }, [count]);
  return (
    <>
      <div className="stack" aria-live="polite">
        {hints.slice(0, count).map((hint) => (
          <Notice key={hint}>
            <Prose markdown={hint} />
          </Notice>
        ))}
      </div>
      <footer ref={footer} className="row">
        {hints.length > 0 && (
          <Button icon={Lightbulb} variant="quiet" disabled={count >= hints.length} onClick={() => setCount(count + 1)}>
            {count === 0 ? "Hint" : "Another hint"}
          </Button>
        )}
        <span className="spacer" />
        <Button icon={Download} variant="quiet" onClick={() => download(model.name, shown.text)}>
          Save to hand in
        </Button>
      </footer>
    </>
  );
}

export function ExerciseCard({ lessonId, exercise }: ExerciseProps): ReactNode {
  const { model } = exercise;
  const shown = useShownDocument(model);
  const isSolved = useProgress(({ records }) => records.get(lessonId)?.solved.includes(model.name));
  return (
    <ModelCard
      model={model}
      action={isSolved ? "Show" : "Try it"}
      badge={isSolved && <Badge tone="good">Solved</Badge>}
    >
      {shown && <Findings lessonId={lessonId} exercise={exercise} shown={shown} />}
      {shown && <Help exercise={exercise} shown={shown} />}
    </ModelCard>
  );
}
