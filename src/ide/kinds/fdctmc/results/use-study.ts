import { useMemo } from "react";
import { InputError } from "../../../../core/runtime/errors.ts";
import type { Diagnostic } from "../../../../core/source/diagnostic.ts";
import { asksLongRun } from "../../../../models/fdctmc/drawing/drawn-costs.ts";
import { FDCTMC_VIEW, type Tuning, tunedRanges } from "../../../../models/fdctmc/settings.ts";
import type { Study } from "../../../../models/fdctmc/study.ts";
import { useView } from "../../../document/use-document.ts";
import { useRemedies } from "../../../services/remedies.ts";
import { useTask, type Work } from "../../../tasks/use-task.ts";
import { useChosenTab } from "../../../workbench/workbench.tsx";
import type { FdctmcSession } from "../session.ts";

/** Whether each timeout is tuned, and in what range. */
export function useTuning(): [(event: string) => Tuning, (tuning: Tuning) => void] {
  const [all, setAll] = useView(FDCTMC_VIEW, "tuning");
  return [
    (event) => all.find((tuning) => tuning.event === event) ?? { event },
    (tuning) => setAll((now) => [...now.filter(({ event }) => event !== tuning.event), tuning]),
  ];
}

export interface Live<Value> {
  readonly value?: Value;
  readonly isStale: boolean;
}

export interface LiveStudy {
  readonly work: Work<Study>;
  /** The model has costs and no target, so its cost is that per time unit. */
  readonly isLongRun: boolean;
  readonly cost: Live<number>;
  readonly best: Live<Study["best"]>;
  /** The rounds and the curves. */
  readonly whole: Live<Study>;
  readonly diagnostics: readonly Diagnostic[];
}

/** What can be done here about a timeout that cannot be tuned, or a clock that the equations cannot follow. */
export function useTimeoutRemedies(): void {
  const [tuningOf, setTuning] = useTuning();
  const [, setPanel] = useChosenTab("panel");
  const [, setEngine] = useView(FDCTMC_VIEW, "engine");
  useRemedies({
    "use-engine": ({ engine }) =>
      engine === "simulation"
        ? {
            title: "Simulate the properties",
            run: () => {
              setEngine("simulation");
              setPanel("properties");
            },
          }
        : undefined,
    "fix-delay": ({ name }) => ({
      title: `Do not tune ${name}`,
      run: () => setTuning({ ...tuningOf(name), isFixed: true }),
    }),
    "set-range": ({ name }) => ({
      title: name ? `Set “From” and “To” of ${name}` : "Set the ranges",
      run: () => setPanel("timeouts"),
    }),
    "set-time": () => ({ title: "Set the time", run: () => setPanel("measures") }),
  });
}

export function useStudy({ source, drawing, choices }: FdctmcSession): LiveStudy {
  const [tunings] = useView(FDCTMC_VIEW, "tuning");
  const tune = drawing ? tunedRanges(drawing.model, tunings) : [];
  const isLongRun = drawing !== undefined && asksLongRun(drawing.model, choices.target);
  const objective = isLongRun ? "long-run-cost" : "expected-cost";
  const work = useTask(
    "fdctmc/study",
    source === undefined ? undefined : { text: source, query: { ...choices, tune, objective } },
  );
  const present = work.isStale ? work.partial : work.output;
  // Each part is current as soon as the worker has handed it over. Until then the one before stays, dimmed.
  const live = <Value>(pick: (study: Study) => Value | undefined): Live<Value> => {
    const value = present && pick(present);
    if (value !== undefined || work.status === "done" || work.status === "failed") return { value, isStale: false };
    return { value: work.output && pick(work.output), isStale: true };
  };
  const diagnostics = useMemo(
    () => (work.error instanceof InputError ? work.error.diagnostics : (present?.diagnostics ?? [])),
    [work.error, present],
  );
  return {
    work,
    isLongRun,
    cost: live(({ cost }) => cost),
    best: live(({ best }) => best),
    whole: { value: work.status === "failed" ? undefined : work.output, isStale: work.isStale },
    diagnostics,
  };
}
