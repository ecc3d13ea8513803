import type { ReactNode } from "react";
import { resultText } from "../../../../models/fault-tree/result-text.ts";
import { Button } from "../../../controls/buttons.tsx";
import { Notice } from "../../../controls/results.tsx";
import { useTask } from "../../../tasks/use-task.ts";
import { useSession } from "../session.ts";

const CAUSES_SHOWN = 2;

/** Tells where the other semantics gives other numbers. */
export function SemanticsNote(): ReactNode {
  const { scenario, traits, time, semantics, setSemantics } = useSession();
  const { output, isStale } = useTask(
    "fault-tree-methods/disagreement",
    scenario && !traits.isStatic ? { scenario, time } : undefined,
  );
  if (!output || traits.isStatic) return null;
  const other = semantics === "storm" ? "coral" : "storm";
  const figures = output.results.map(
    (result) => `${result.measure === "mttf" ? "MTTF" : result.measure} is ${resultText(result, 5)?.text}`,
  );
  return (
    <section className={`section ${isStale ? "stale" : ""}`} aria-label="The other semantics" aria-busy={isStale}>
      <Notice>
        <p>
          <strong>The semantics disagree.</strong>{" "}
          <span className="result">
            Under {output.semantics}, the {figures.join(" and the ")}.
          </span>
        </p>
        {output.causes.length > 0 && (
          <p className="muted">Likely causes: {output.causes.slice(0, CAUSES_SHOWN).join(" ")}</p>
        )}
        <Button onClick={() => setSemantics(other)}>Switch to {other}</Button>
      </Notice>
    </section>
  );
}
