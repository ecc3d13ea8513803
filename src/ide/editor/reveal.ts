import { create } from "zustand";
import type { Range } from "../../core/source/range.ts";

/** A place that the editor is to go to, as soon as it is there. The workbench shows the text for it. */
export const usePendingReveal = create<{ range?: Range }>(() => ({}));

/** Shows the text, and puts the cursor and the focus at a place in it. */
export function revealInEditor(range: Range): void {
  usePendingReveal.setState({ range });
}
