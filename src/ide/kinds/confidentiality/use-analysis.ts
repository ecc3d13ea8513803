import { useMemo } from "react";
import { InputError } from "../../../core/runtime/errors.ts";
import type { PartialConfidentialityAnswer } from "../../../models/confidentiality/check.ts";
import type { GridColumn } from "../../../models/confidentiality/grid.ts";
import type { Scheduling } from "../../../models/confidentiality/machine/create-system.ts";
import type { RunTimeDiagnostic } from "../../../models/confidentiality/machine/state-space.ts";
import { BUILT_IN_SCHEDULERS, type Model, schedulerNames } from "../../../models/confidentiality/model.ts";
import { applicableQuery, CONFIDENTIALITY_VIEW, type Query } from "../../../models/confidentiality/settings.ts";
import { useLastDefined, useView } from "../../document/use-document.ts";
import { pool } from "../../tasks/browser-pool.ts";
import { useJob, useTask, type Work } from "../../tasks/use-task.ts";

/** An answer with all that it was computed from, so that its attack can be played after the text has moved on. */
export interface Checked {
  readonly text: string;
  readonly model: Model;
  readonly scheduling: Scheduling;
  readonly answer: PartialConfidentialityAnswer;
}

export interface Analysis {
  readonly query: Query;
  readonly setQuery: (change: Partial<Query>) => void;
  readonly scheduling: Scheduling;
  readonly schedulers: readonly string[];
  readonly work: Work<unknown, unknown>;
  readonly checked?: Checked;
  readonly isStale: boolean;
  readonly runTimeError?: RunTimeDiagnostic;
  readonly grid: Work<GridColumn[]>;
}

/** The chosen verdict first, and then the grid of all others. `model` is absent while the text has errors. */
export function useAnalysis(text: string, model: Model | undefined): Analysis {
  const [stored, store] = useView(CONFIDENTIALITY_VIEW, "query");
  const lastModel = useLastDefined(model);
  const schedulers = lastModel ? schedulerNames(lastModel) : BUILT_IN_SCHEDULERS;
  const query = applicableQuery(stored, schedulers);
  const { scheduler, quantum, definition } = query;
  const scheduling = useMemo(() => ({ scheduler, quantum }), [scheduler, quantum]);

  const input = model && { text, ...scheduling, definitions: [definition] };
  const work = useJob<NonNullable<typeof input>, Checked, PartialConfidentialityAnswer>(
    input,
    async (given, options) => {
      const answer = await pool.run("confidentiality/check", given, options);
      return { text, model: model as Model, scheduling, answer };
    },
  );
  const { partial, error } = work;
  const cutShort = useMemo(
    () => model && partial && { text, model, scheduling, answer: partial },
    [text, model, scheduling, partial],
  );

  // The grid waits for the first verdict on a text, but not again when another of its cells is chosen.
  const settledText = useLastDefined(work.status === "done" || work.status === "failed" ? text : undefined);
  const grid = useTask("confidentiality/grid", model && settledText === text ? { text, quantum } : undefined);
  const cause = error instanceof InputError ? error.diagnostics[0] : undefined;
  return {
    query,
    setQuery: (change) =>
      store({ ...query, ...change, ...(change.definition === "independent" && { scheduler: "uniform" }) }),
    scheduling,
    schedulers,
    work,
    checked: cutShort ?? work.output,
    isStale: work.isStale && !cutShort,
    runTimeError: cause && "run" in cause ? (cause as RunTimeDiagnostic) : undefined,
    grid,
  };
}
