import type { StoredView } from "../../../core/view-state.ts";
import { DEFAULT_QUERY } from "../settings.ts";

function under(scheduler: string): StoredView {
  return { query: { ...DEFAULT_QUERY, scheduler } };
}

/** How the IDE opens the examples whose point needs another scheduler than the default. */
export const VIEWS: Readonly<Record<string, StoredView>> = {
  "own-scheduler.mt": under("priority"),
  "refinement-attack.mt": { ...under("leftmost"), panel: "grid" },
  "timing-leak.mt": under("round-robin"),
  "timing-repaired.mt": under("round-robin"),
};
