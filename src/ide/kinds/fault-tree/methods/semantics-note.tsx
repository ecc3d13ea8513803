import type { ReactNode } from "react";
import { resultText } from "../../../../models/fault-tree/query/index.ts";
import { Button } from "../../../controls/buttons.tsx";
import { Notice } from "../../../controls/results.tsx";
import { useHasLasted } from "../../../tasks/use-stable.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { useSession } from "../session.ts";
import "./methods.css";

const CAUSES_SHOWN = 2;
// The other semantics may cost far more than the headline, so it waits until the editing has paused.
const PAUSE_MILLISECONDS = 1200;

/** Tells where the other semantics gives other numbers. */
export function SemanticsNote(): ReactNode {
  const { scenario, traits, time, setSemantics } = useSession();
  const isDue = useHasLasted(scenario, PAUSE_MILLISECONDS);
  const { output, isStale } = useTask(
    "fault-tree-methods/disagreement",
    scenario && isDue && !traits.isStatic ? { scenario, time } : undefined,
  );
  if (!output || traits.isStatic) return null;
  const figures = output.results.map(
    (result) => `${result.measure === "mttf" ? "MTTF" : result.measure} ${resultText(result)?.text}`,
  );
  return (
    <details className={`hint ${isStale ? "stale" : ""}`} aria-label="The other semantics" aria-busy={isStale}>
      <summary className="semantics-summary">
        Semantics {output.semantics} differs: <span className="result">{figures.join(", ")}</span>
      </summary>
      <Notice>
        {output.causes.length > 0 && <p>Likely causes: {output.causes.slice(0, CAUSES_SHOWN).join(" ")}</p>}
        <Button onClick={() => setSemantics(output.semantics)}>Switch to {output.semantics}</Button>
      </Notice>
    </details>
  );
}
