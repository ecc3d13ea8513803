import type { StoredView } from "../../../core/view-state.ts";

/** How the IDE opens the examples whose point needs a range. */
export const VIEWS: Readonly<Record<string, StoredView>> = {
  "age-replacement.sm": {
    tuning: [{ event: "age", low: 1, high: 60 }],
    sweep: { name: "◷ age", from: 1, to: 60, isLog: true },
  },
  "repairable-pair.sm": { property: 1, sweep: { name: "COVERAGE", from: 0.9, to: 1, isLog: false } },
};
