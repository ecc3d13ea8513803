import { type ReactNode, useState } from "react";
import { plural } from "../../../../core/format.ts";
import type { ModelPicture } from "../../../../models/fault-tree/studies/index.ts";
import { Canvas } from "../../../canvas/canvas.tsx";
import { useStateDiagram } from "../../../canvas/use-state-diagram.ts";
import { WorkNotice } from "../../../controls/results.tsx";
import type { Work } from "../../../tasks/use-task.ts";

interface ModelCanvasProps {
  readonly title: string;
  readonly work: Work<ModelPicture>;
  readonly legend: string;
}

export const IMC_LEGEND = "A! is sent, A? is heard, τ is internal. Dashed arrows are rates.";

/** An automaton to look at, or the reason why there is none. */
export function ModelCanvas({ title, work, legend }: ModelCanvasProps): ReactNode {
  const [selection, setSelection] = useState<string[]>([]);
  const picture = work.error ? undefined : work.output;
  const diagram = useStateDiagram(picture?.graph);
  if (!picture?.graph) {
    return (
      <div className="page">
        <WorkNotice work={work} />
        {picture && <p className="empty">With {plural(picture.states, "state")}, this model is too large to draw.</p>}
        {work.status === "idle" && <p className="empty">This appears once the tree is well formed.</p>}
      </div>
    );
  }
  const fitKey = diagram.nodes.map(({ x, y }) => `${x},${y}`).join();
  return (
    <div className={`model-canvas ${work.isStale ? "stale result" : ""}`} aria-busy={work.isStale}>
      <Canvas
        title={title}
        diagram={diagram}
        selection={selection}
        onSelect={setSelection}
        fitKey={fitKey}
        legend={legend}
      />
    </div>
  );
}
