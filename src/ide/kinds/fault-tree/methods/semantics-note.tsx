import type { ReactNode } from "react";
import { MEASURE_TABLE, resultText } from "../../../../models/fault-tree/query/index.ts";
import { Button } from "../../../controls/buttons.tsx";
import { Notice } from "../../../controls/results.tsx";
import { useTask } from "../../../tasks/use-task.ts";
import { useSession } from "../session.ts";

const CAUSES_SHOWN = 2;

/** Tells where the other semantics gives other numbers. */
export function SemanticsNote(): ReactNode {
  const { scenario, traits, time, setSemantics } = useSession();
  const { output, isStale } = useTask(
    "fault-tree-methods/disagreement",
    scenario && !traits.isStatic ? { scenario, time } : undefined,
  );
  if (!output || traits.isStatic) return null;
  const figures = output.results.map((result) => `${MEASURE_TABLE[result.measure].title} ${resultText(result)?.text}`);
  return (
    <section className={isStale ? "stale" : undefined} aria-label="The other semantics" aria-busy={isStale}>
      <Notice>
        <p>
          Semantics {output.semantics} differs: <span className="result">{figures.join(", ")}</span>
        </p>
        {output.causes.length > 0 && <p>Likely causes: {output.causes.slice(0, CAUSES_SHOWN).join(" ")}</p>}
        <Button onClick={() => setSemantics(output.semantics)}>Switch to {output.semantics}</Button>
      </Notice>
    </section>
  );
}
