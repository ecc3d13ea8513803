import { notifyFailure } from "../services/failures.ts";

/** The parser loads only when a lesson is first wanted. */
export function withOpener(action: (opener: typeof import("./opener.ts")) => unknown, subject?: string): void {
  import("./opener.ts").then(action).catch((error) => notifyFailure(error, subject));
}

export function openLesson(id: string): void {
  withOpener((opener) => opener.openStoredLesson(id));
}

export function chooseLessonFile(): void {
  const input = Object.assign(document.createElement("input"), { type: "file", accept: ".md,.markdown,.txt" });
  input.addEventListener("change", () => {
    const file = input.files?.[0];
    if (file) withOpener((opener) => opener.openLessonFile(file), file.name);
  });
  input.click();
}
