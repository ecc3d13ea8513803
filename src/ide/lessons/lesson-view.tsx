import { ArrowRight, ChevronLeft, ChevronRight, Ellipsis, X } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";
import type { Block } from "../../lessons/lesson.ts";
import { Button, IconButton } from "../controls/buttons.tsx";
import { closeDialog, showDialog } from "../controls/dialog-host.tsx";
import { Guard } from "../controls/guard.tsx";
import { Dialog, MenuButton } from "../controls/overlays.tsx";
import { download } from "../export/download.ts";
import { type Command, useCommands } from "../services/commands.ts";
import { notifyFailure } from "../services/failures.ts";
import { linkTo } from "../share/address.ts";
import { CopyField } from "../share/share-dialog.tsx";
import { openLesson } from "./actions.ts";
import { COURSE } from "./course.ts";
import { ExerciseCard } from "./exercise-card.tsx";
import { ModelCard } from "./model-card.tsx";
import { updateRecord } from "./progress.ts";
import { Prose } from "./prose.tsx";
import { closeLesson, LESSON_LINK, type OpenLesson } from "./session.ts";

async function shareLesson({ text, lesson }: OpenLesson): Promise<void> {
  const link = await linkTo(LESSON_LINK, { text });
  showDialog(
    <Dialog title={`Share ${lesson.title}`} onClose={closeDialog}>
      <p>The link itself holds the lesson, with its models and checks, and none of your answers.</p>
      <CopyField label="Link" action="Copy the link" value={link} />
    </Dialog>,
  );
}

function lessonCommands(open: OpenLesson, isOwn: boolean): Command[] {
  const { id, text, lesson } = open;
  const remove = (): void => {
    updateRecord(id, () => undefined);
    closeLesson();
  };
  return [
    {
      id: "share-lesson-link",
      title: "Share this lesson by link",
      run: () => void shareLesson(open).catch(notifyFailure),
    },
    {
      id: "save-lesson-markdown",
      title: "Save this lesson as Markdown",
      run: () => download(`${lesson.title}.md`, text, "text/markdown"),
    },
    {
      id: "clear-lesson-ticks",
      title: "Clear this lesson's ticks",
      run: () => updateRecord(id, (record) => ({ ...record, solved: [] })),
    },
    ...(isOwn ? [{ id: "remove-lesson-list", title: "Remove this lesson from the list", run: remove }] : []),
  ];
}

function BlockView({ lessonId, block }: { lessonId: string; block: Block }): ReactNode {
  if (block.kind === "prose") return <Prose markdown={block.markdown} />;
  if (block.kind === "model") return <ModelCard model={block.model} action="Show" />;
  return <ExerciseCard lessonId={lessonId} exercise={block.exercise} />;
}

export default function LessonView({ open }: { open: OpenLesson }): ReactNode {
  const { id, lesson } = open;
  const place = COURSE.findIndex((entry) => entry.id === id);
  const [previous, next] = place < 0 ? [] : [COURSE[place - 1], COURSE[place + 1]];
  const commands = lessonCommands(open, place < 0);
  useCommands("Lesson", [...commands, { id: "close-lesson", title: "Close the lesson", run: closeLesson }]);
  const body = useRef<HTMLElement>(null);
  // The button that opened the lesson is gone.
  useEffect(() => body.current?.focus(), []);
  return (
    <aside className="lesson" aria-label="Lesson">
      <header>
        <span className="muted">{place < 0 ? "Lesson" : `Lesson ${place + 1} of ${COURSE.length}`}</span>
        {place >= 0 && (
          <>
            <IconButton
              icon={ChevronLeft}
              label="Previous lesson"
              disabled={!previous}
              onClick={() => previous && openLesson(previous.id)}
            />
            <IconButton
              icon={ChevronRight}
              label="Next lesson"
              disabled={!next}
              onClick={() => next && openLesson(next.id)}
            />
          </>
        )}
        <MenuButton icon={Ellipsis} label="Actions for this lesson" commands={commands} />
        <IconButton icon={X} label="Close the lesson" onClick={closeLesson} />
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <article ref={body} tabIndex={0} aria-label={lesson.title}>
        <h2 className="lesson-title">{lesson.title}</h2>
        <Guard>
          {lesson.blocks.map((block, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: the blocks of a lesson never move
            <BlockView key={index} lessonId={id} block={block} />
          ))}
        </Guard>
        {next && (
          <Button icon={ArrowRight} onClick={() => openLesson(next.id)}>
            Next: {next.title}
          </Button>
        )}
      </article>
    </aside>
  );
}
