import type { ReactNode } from "react";

/** The lessons' part of the sidebar. */
export function LessonList(): ReactNode {
  return null;
}

/** The open lesson, at the left of the model. */
export function LessonPane(): ReactNode {
  return null;
}
