import { create } from "zustand";
import type { Range } from "../../core/source/range.ts";
import { useSettings } from "../services/settings.ts";

/** A place that the editor is to go to, as soon as it is there. */
export const usePendingReveal = create<{ range?: Range }>(() => ({}));

/** Shows the text, and puts the cursor and the focus at a place in it. */
export function revealInEditor(range: Range): void {
  if (useSettings.getState().panes === "canvas") useSettings.setState({ panes: "stacked" });
  usePendingReveal.setState({ range });
}
