import { newId, useOpenDocument } from "../document/open-document.ts";
import { attempt } from "../services/notes.ts";
import { useActivity } from "../tasks/activity.ts";

// A page keeps a mark in storage, with the id of its model, and holds a lock of the same name. Closing removes both; a
// crash frees only the lock.
const MARK_PREFIX = "faultline-running:";
const IDLE_MILLISECONDS = 30_000;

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
  /** Runs while the user has just done something. It cannot run out in a page that hangs. */
  let inUse: ReturnType<typeof setTimeout> | undefined;
  const update = (): void => {
    // An idle page may be ended without a word, by the browser or as the computer shuts down. No model is at fault.
    const isAtRisk = useActivity.getState().running.size > 0 || (inUse !== undefined && !document.hidden);
    const id = isAtRisk && !isClosed ? useOpenDocument.getState().model?.id : undefined;
    if (id !== marked) attempt(() => (id ? localStorage.setItem(mark, id) : localStorage.removeItem(mark)));
    marked = id;
  };
  const stir = (): void => {
    clearTimeout(inUse);
    inUse = setTimeout(() => {
      inUse = undefined;
      update();
    }, IDLE_MILLISECONDS);
    update();
  };
  const onTransition = ({ type }: PageTransitionEvent): void => {
    isClosed = type === "pagehide";
    update();
  };
  navigator.locks?.request(mark, () => new Promise(() => {})).catch(() => {});
  useOpenDocument.subscribe(stir);
  useActivity.subscribe(stir);
  for (const type of ["pointerdown", "keydown", "paste", "visibilitychange"])
    document.addEventListener(type, stir, true);
  window.addEventListener("pagehide", onTransition);
  window.addEventListener("pageshow", onTransition);
}
