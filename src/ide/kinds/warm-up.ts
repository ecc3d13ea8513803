import { pool } from "../tasks/browser-pool.ts";

const SCENARIO = {
  text: "toplevel T; T wsp A B; A lambda=1; B lambda=1;",
  semantics: "storm",
  constants: {},
  whatIf: { failed: [], perfect: [] },
} as const;

/**
 * For the first visit: fetches the fault-tree screen, and starts a worker for each headline number, all at once.
 * Left alone, each would load only once the one before has run. What fails here is told of where it is needed.
 */
export function warmUp(): void {
  const tasks = (["mttf", "unreliability"] as const).map((measure) =>
    pool.run("fault-tree/analyze", { scenario: SCENARIO, query: { measures: [measure], times: [1] } }),
  );
  void Promise.allSettled([import("./fault-tree/screen.tsx"), ...tasks]);
}
