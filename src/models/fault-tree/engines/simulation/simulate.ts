import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import type { Request } from "../../query/plan.ts";
import type { Job, Solution } from "../solver.ts";
import { Simulation, type Statistics } from "./simulation.ts";

const REPORT_MILLISECONDS = 100;

export function simulate(requests: readonly Request[], { tree, plan, context, report }: Job): Solution {
  const simulation = new Simulation(tree, plan, requests, context);
  const statistics = simulation.noStatistics();
  for (let batch = 0, nextReport = 0; batch < simulation.batches; batch++) {
    context.progress({ phase: "Simulating", done: statistics.runs, total: simulation.runs });
    simulation.merge(statistics, simulation.runBatch(batch));
    if (performance.now() < nextReport) continue;
    report(solutionOf(simulation, statistics));
    nextReport = performance.now() + REPORT_MILLISECONDS;
  }
  return solutionOf(simulation, statistics);
}

export function solutionOf(simulation: Simulation, statistics: Statistics): Solution {
  const { runs, tallies, hasMetChoice } = statistics;
  const outcomes = simulation.estimators.map(({ estimate }, request) => {
    const { value, interval } = estimate(tallies[request]);
    return { value, min: value, max: value, interval, runs };
  });
  const message =
    "the runs met nondeterministic choices, and made them uniformly at random; other ways to choose may give other numbers";
  const warnings: Diagnostic[] = hasMetChoice ? [{ severity: "warning", message }] : [];
  return { outcomes, warnings: [...warnings, ...simulation.doubtsAbout(statistics)], method: "simulation" };
}
