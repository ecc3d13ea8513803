import { type ReactNode, useEffect, useMemo, useState } from "react";
import type { Range } from "../../../core/source/range.ts";
import type { StageName } from "../../../models/confidentiality/picture/stages.ts";
import { onlyRuns, pictureGraph, withRuns } from "../../../models/confidentiality/picture/state-graphs.ts";
import { Canvas } from "../../canvas/canvas.tsx";
import { useStateDiagram } from "../../canvas/use-state-diagram.ts";
import { Segmented } from "../../controls/buttons.tsx";
import { WorkNotice } from "../../controls/results.tsx";
import { Legend } from "./legend.tsx";
import { type PictureSource, usePicture } from "./use-picture.ts";

/** In a larger graph the runs lie too far apart to be in view together, so it opens with them alone. */
const MAX_WITH_RUNS = 10;
const PARTS = [
  { value: "runs", label: "Runs only" },
  { value: "all", label: "Other states too" },
] as const;

interface GraphViewProps {
  readonly title: string;
  readonly stage: StageName;
  readonly source: PictureSource;
  /** Why there is no run on it. */
  readonly legend?: string;
  readonly toolbar?: ReactNode;
  /** Gets the places in the text that make up the selected state. */
  readonly onHighlight: (ranges: readonly Range[] | undefined) => void;
}

/** A computed graph, for looking only. Its nodes are numbered anew with each edit, so its selection is not kept. */
export function GraphView({ title, stage, source, legend, toolbar, onHighlight }: GraphViewProps): ReactNode {
  const { work, present, goTo } = usePicture(stage, source);
  const whole = work.error ? undefined : work.output;
  const [part, setPart] = useState<"runs" | "all">("runs");
  const narrowed = useMemo(() => {
    const runs = whole && whole.nodes.length > MAX_WITH_RUNS && whole.paths.length > 0 ? onlyRuns(whole) : undefined;
    return runs?.nodes.length === whole?.nodes.length ? undefined : runs;
  }, [whole]);
  const picture = (part === "runs" && narrowed) || whole;
  const [selection, select] = useState<string[]>([]);
  const diagram = useStateDiagram(
    useMemo(
      () => (picture ? withRuns(pictureGraph(picture), picture, present) : { nodes: [], edges: [] }),
      [picture, present],
    ),
  );
  const ranges = work.isStale ? undefined : picture?.nodes.find(({ id }) => id === selection.at(-1))?.ranges;
  useEffect(() => {
    onHighlight(ranges);
    return () => onHighlight(undefined);
  }, [ranges, onHighlight]);
  return (
    <div className={`mt-graph ${work.isStale && picture ? "stale" : ""}`}>
      <Canvas
        title={title}
        diagram={diagram}
        selection={selection}
        onSelect={select}
        onActivate={goTo}
        follow={present.length > 0 ? present : undefined}
        legend={legend}
        toolbar={
          narrowed ? <Segmented label="States drawn" value={part} options={PARTS} onChange={setPart} /> : toolbar
        }
        fitKey={diagram.nodes.length}
        searchable={picture?.nodes.map(({ id, members, description }) => ({ id, name: `${members}: ${description}` }))}
        emptyHint={work.error ? <WorkNotice work={work} /> : "The graph appears once the program has been checked."}
      />
      <Legend picture={picture} showsValues isNarrowed={picture !== whole} />
    </div>
  );
}
