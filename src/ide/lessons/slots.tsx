import { Check, FolderOpen } from "lucide-react";
import { lazy, type ReactNode, Suspense, useEffect } from "react";
import { IconButton } from "../controls/buttons.tsx";
import { useOpenDocument } from "../document/open-document.ts";
import { useCommands } from "../services/commands.ts";
import { notifyFailure } from "../services/failures.ts";
import { IS_EMBEDDED, takeLink } from "../share/address.ts";
import { chooseLessonFile, openLesson, withOpener } from "./actions.ts";
import { COURSE } from "./course.ts";
import { countSolved, useProgress } from "./progress.ts";
import { LESSON_LINK, lastLessonId, useOpenLesson } from "./session.ts";
import "./lessons.css";

const LessonView = lazy(() => import("./lesson-view.tsx"));

function useLessons(): { id: string; title: string }[] {
  const records = useProgress((state) => state.records);
  return [...COURSE, ...[...records].flatMap(([id, { own }]) => (own ? [{ id, title: own.title }] : []))];
}

function Tally({ id }: { id: string }): ReactNode {
  const record = useProgress(({ records }) => records.get(id));
  const solved = record ? countSolved(record) : 0;
  if (!record || solved === 0) return null;
  if (solved === record.exercises.length)
    return <Check className="good" role="img" aria-hidden={false} aria-label="done" />;
  return <span className="hint">{`${solved}/${record.exercises.length}`}</span>;
}

/** The lessons' part of the sidebar. */
export function LessonList(): ReactNode {
  const openId = useOpenLesson(({ open }) => open?.id);
  return (
    <section aria-label="Lessons">
      <header>
        <h2>Lessons</h2>
        <IconButton icon={FolderOpen} label="Open a lesson file" onClick={chooseLessonFile} />
      </header>
      {useLessons().map(({ id, title }) => (
        <button
          type="button"
          key={id}
          className="sidebar-item lesson-item"
          title={title}
          aria-current={id === openId}
          onClick={() => openLesson(id)}
        >
          <span>{title}</span>
          <Tally id={id} />
        </button>
      ))}
    </section>
  );
}

async function openFromAddress(fallbackId?: string): Promise<void> {
  const linked = await takeLink(LESSON_LINK);
  if (linked) withOpener((opener) => opener.openLessonText(linked.text));
  else if (fallbackId !== undefined) withOpener((opener) => opener.resumeLesson(fallbackId));
}

/** The open lesson, at the left of the model. */
export function LessonPane(): ReactNode {
  const { open } = useOpenLesson();
  // Once the first document shows, the workspace has loaded, and with it the learner's earlier attempts.
  const isReady = useOpenDocument(({ model }) => model !== undefined) || IS_EMBEDDED;
  useEffect(() => {
    if (!isReady) return;
    const follow = (): void => void openFromAddress().catch(notifyFailure);
    if (!useOpenLesson.getState().open) openFromAddress(IS_EMBEDDED ? undefined : lastLessonId()).catch(notifyFailure);
    window.addEventListener("hashchange", follow);
    return () => window.removeEventListener("hashchange", follow);
  }, [isReady]);
  useCommands("Lessons", [
    ...useLessons().map(({ id, title }) => ({
      id: `lesson-${id}`,
      title: `Lesson: ${title}`,
      run: () => openLesson(id),
    })),
    { id: "open-lesson-file", title: "Open a lesson file", run: chooseLessonFile },
  ]);
  return <Suspense fallback={<div className="lesson" />}>{open && <LessonView key={open.id} open={open} />}</Suspense>;
}
