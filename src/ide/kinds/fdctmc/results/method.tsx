import type { ReactNode } from "react";
import { plural } from "../../../../core/format.ts";
import { useChosenTab } from "../../../workbench/workbench.tsx";
import { useSession } from "../session.ts";
import type { LiveStudy } from "./use-study.ts";

/** What is behind the Method button. */
export function Method({ study: { whole } }: { study: LiveStudy }): ReactNode {
  const [, setPanel] = useChosenTab("panel");
  const hasTimeouts = useSession().drawing?.model.events.some(({ isFixed }) => isFixed);
  const study = whole.isStale ? undefined : whole.value;
  const states = study ? `the ${plural(study.states, "state")}` : "the states";
  return (
    <>
      <p className="hint">
        The expected cost solves linear equations over {states} that can be reached.
        {hasTimeouts &&
          " While a timeout's clock runs, the chain is followed to the end of the delay by uniformisation."}{" "}
        Nothing is simulated.
      </p>
      {study?.best && (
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
