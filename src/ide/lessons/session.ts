import * as z from "zod/mini";
import { create } from "zustand";
import type { Lesson } from "../../lessons/lesson.ts";
import { attempt } from "../services/notes.ts";
import { useSettings } from "../services/settings.ts";
import type { LinkFormat } from "../share/link-codec.ts";

export const LESSON_LINK: LinkFormat<{ text: string }> = {
  key: "lesson",
  version: 1,
  schema: z.object({ text: z.string() }),
};

export interface OpenLesson {
  readonly id: string;
  readonly text: string;
  readonly lesson: Lesson;
}

const OPEN_LESSON_KEY = "faultline-open-lesson";
/** On a narrower page, a lesson takes the sidebar's place. */
const ROOM_FOR_BOTH = 1700;
const ROOM_FOR_SIDEBAR = 1200;

export const useOpenLesson = create<{ open?: OpenLesson }>(() => ({}));

export function showLesson(open: OpenLesson): void {
  useOpenLesson.setState({ open });
  attempt(() => sessionStorage.setItem(OPEN_LESSON_KEY, open.id));
  if (window.innerWidth < ROOM_FOR_BOTH) useSettings.setState({ showsSidebar: false });
}

export function closeLesson(): void {
  useOpenLesson.setState({ open: undefined });
  attempt(() => sessionStorage.removeItem(OPEN_LESSON_KEY));
  if (window.innerWidth >= ROOM_FOR_SIDEBAR) useSettings.setState({ showsSidebar: true });
}

/** The lesson that this tab showed before a reload. */
export function lastLessonId(): string | undefined {
  return attempt(() => sessionStorage.getItem(OPEN_LESSON_KEY)) ?? undefined;
}
