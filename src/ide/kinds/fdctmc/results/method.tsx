import type { ReactNode } from "react";
import { plural } from "../../../../core/format.ts";
import { FDCTMC_VIEW } from "../../../../models/fdctmc/settings.ts";
import { NumberField, Select } from "../../../controls/fields.tsx";
import { useView } from "../../../document/use-document.ts";
import { useChosenTab } from "../../../workbench/workbench.tsx";
import { useSession } from "../session.ts";
import type { LiveStudy } from "./use-study.ts";

const ENGINES = [
  { value: "numeric", label: "equations" },
  { value: "simulation", label: "simulation" },
] as const;

/** What is behind the Method button. */
export function Method({ study: { whole } }: { study: LiveStudy }): ReactNode {
  const [, setPanel] = useChosenTab("panel");
  const hasTimeouts = useSession().drawing?.model.events.some(({ isFixed }) => isFixed);
  const [engine, setEngine] = useView(FDCTMC_VIEW, "engine");
  const [horizon, setHorizon] = useView(FDCTMC_VIEW, "horizon");
  const study = whole.isStale ? undefined : whole.value;
  const states = study ? `the ${plural(study.states, "state")}` : "the states";
  return (
    <>
      <p className="hint">
        Means and long-run values solve linear equations over {states} that can be reached, and values at a time come
        from uniformisation.
        {hasTimeouts &&
          " While a timeout's clock runs, the chain is followed to the end of the delay by uniformisation."}{" "}
        {engine === "numeric" ? "Nothing is simulated." : "The properties are estimated from random runs."}
      </p>
      <Select label="Properties by" value={engine} options={ENGINES} onChange={setEngine} />
      {engine === "simulation" && (
        <NumberField
          label="Horizon"
          hint="How long each run is, for a long-run value"
          value={horizon}
          min={0}
          isAboveMin
          onChange={setHorizon}
        />
      )}
      {study?.best && study.best.method !== "search" && (
        <p className="hint">
          The best timeouts come from policy iteration.{" "}
          <button type="button" className="link" onClick={() => setPanel("rounds")}>
            Show its rounds
          </button>
        </p>
      )}
    </>
  );
}
