import { useActivity } from "../tasks/activity.ts";

// In case nothing is being analysed.
const LONGEST_WAIT_MILLISECONDS = 2000;
const AFTER_ANSWER_MILLISECONDS = 100;

function load(): void {
  // Without it the stand-in stays.
  import("@fontsource-variable/inter/wght.css").catch(() => {});
}

/**
 * On a first visit the font waits for the first numbers, as the editor does. Diagrams are laid out from a table of its
 * widths and not from the page, so no node moves when it comes.
 */
export function loadFont(isFirstVisit: boolean): void {
  if (!isFirstVisit) return void load();
  setTimeout(load, LONGEST_WAIT_MILLISECONDS);
  const stop = useActivity.subscribe(({ hasAnswered }) => {
    if (!hasAnswered) return;
    stop();
    setTimeout(load, AFTER_ANSWER_MILLISECONDS);
  });
}
