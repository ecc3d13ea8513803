import { loadAria } from "../controls/use-aria.ts";
import { useActivity } from "../tasks/activity.ts";

// In case nothing is being analysed.
const LONGEST_WAIT_MILLISECONDS = 2000;
const AFTER_ANSWER_MILLISECONDS = 100;

function load(): void {
  // Without it the stand-in stays.
  import("@fontsource-variable/inter/wght.css").catch(() => {});
  // A menu that needs them tries again, and tells of a failure.
  loadAria().catch(() => {});
}

/**
 * On a first visit the font and the menus wait for the first numbers, as the editor does. Diagrams are laid out from a table of the
 * font's widths and not from the page, so no node moves when it comes.
 */
export function loadExtras(isFirstVisit: boolean): void {
  if (!isFirstVisit) return void load();
  setTimeout(load, LONGEST_WAIT_MILLISECONDS);
  const stop = useActivity.subscribe(({ hasAnswered }) => {
    if (!hasAnswered) return;
    stop();
    setTimeout(load, AFTER_ANSWER_MILLISECONDS);
  });
}
