import { type ReactNode, useState } from "react";
import { formatCount, plural } from "../../../../core/format.ts";
import { DRAWN_STATES, type ModelPicture } from "../../../../models/fault-tree/studies/index.ts";
import { Canvas } from "../../../canvas/canvas.tsx";
import { useStateDiagram } from "../../../canvas/use-state-diagram.ts";
import { Button } from "../../../controls/buttons.tsx";
import { WorkNotice } from "../../../controls/results.tsx";
import { useHasLasted } from "../../../tasks/use-stable.ts";
import type { Work } from "../../../tasks/use-task.ts";

/** How many states to draw at most. */
export interface DrawnStates {
  readonly most: number;
  readonly toggle: () => void;
}

export function useDrawnStates(): DrawnStates {
  const [isMore, setMore] = useState(false);
  return { most: isMore ? DRAWN_STATES.most : DRAWN_STATES.first, toggle: () => setMore(!isMore) };
}

interface ModelCanvasProps {
  readonly title: string;
  readonly work: Work<ModelPicture>;
  readonly legend: string;
  readonly drawn: DrawnStates;
}

export const IMC_LEGEND = "A! sent, A? heard, τ internal. Rates are dashed.";

function excerptLegend({ states, graph }: ModelPicture): string {
  const whole = states === undefined ? "states" : `of ${plural(states, "state")}`;
  return `The first ${formatCount(graph.nodes.length)} ${whole}. Tags count the arrows left out.`;
}

/** An automaton to look at, or its first levels. */
export function ModelCanvas({ title, work, legend, drawn }: ModelCanvasProps): ReactNode {
  const [selection, setSelection] = useState<string[]>([]);
  // An early picture would only flicker if the whole one follows at once.
  const early = useHasLasted(work.partial) || work.status === "stopped" ? work.partial : undefined;
  const picture = work.error ? undefined : (early ?? work.output);
  const diagram = useStateDiagram(picture?.graph);
  if (!picture) {
    return (
      <div className="page">
        <WorkNotice work={work} />
        {work.status === "idle" && <p className="empty">This appears once the tree is well formed.</p>}
      </div>
    );
  }
  const [isStale, isMore] = [work.isStale && !early, drawn.most === DRAWN_STATES.most];
  const toolbar = (isMore || !picture.isWhole) && (
    <Button variant="quiet" onClick={drawn.toggle}>
      {isMore ? "Draw less" : "Draw more"}
    </Button>
  );
  return (
    <div className={`model-canvas ${isStale ? "stale result" : ""}`} aria-busy={work.isStale}>
      <Canvas
        title={title}
        diagram={diagram}
        selection={selection}
        onSelect={setSelection}
        fitKey={diagram.nodes.map(({ x, y }) => `${x},${y}`).join()}
        toolbar={toolbar}
        legend={picture.isWhole ? legend : excerptLegend(picture)}
      />
    </div>
  );
}
