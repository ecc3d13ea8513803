import { newId, useOpenDocument } from "../document/open-document.ts";
import { useActivity } from "../tasks/activity.ts";
import { attempt } from "./storage/notes.ts";

// A page keeps a mark in storage, with the id of its model, and holds a lock of the same name. Closing removes both; a
// crash frees only the lock.
const MARK_PREFIX = "faultline-running:";

/** The id of the model that was on screen when a page went down, if one did since the last visit. */
export async function takeCrashedModel(): Promise<string | undefined> {
  const marks = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(MARK_PREFIX))) ?? [];
  if (marks.length === 0) return undefined;
  const locks = await navigator.locks?.query().catch(() => undefined);
  let crashed: string | undefined;
  for (const mark of marks.filter((key) => !locks?.held?.some(({ name }) => name === key))) {
    crashed = localStorage.getItem(mark) ?? crashed;
    localStorage.removeItem(mark);
  }
  return crashed;
}

export function watchForCrash(): void {
  const mark = MARK_PREFIX + newId();
  let isClosed = false;
  let marked: string | undefined;
  const update = (): void => {
    // Browsers discard idle tabs in the background without a word, which is no crash.
    const isAtRisk = !isClosed && (!document.hidden || useActivity.getState().running.size > 0);
    const id = isAtRisk ? useOpenDocument.getState().model?.id : undefined;
    if (id !== marked) attempt(() => (id ? localStorage.setItem(mark, id) : localStorage.removeItem(mark)));
    marked = id;
  };
  const onTransition = ({ type }: PageTransitionEvent): void => {
    isClosed = type === "pagehide";
    update();
  };
  navigator.locks?.request(mark, () => new Promise(() => {})).catch(() => {});
  useOpenDocument.subscribe(update);
  useActivity.subscribe(update);
  document.addEventListener("visibilitychange", update);
  window.addEventListener("pagehide", onTransition);
  window.addEventListener("pageshow", onTransition);
}
