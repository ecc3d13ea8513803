import { type ReactNode, useEffect, useMemo, useState } from "react";
import type { Range } from "../../../core/source/range.ts";
import type { StageName } from "../../../models/confidentiality/picture/stages.ts";
import { pictureGraph, withRuns } from "../../../models/confidentiality/picture/state-graphs.ts";
import { Canvas } from "../../canvas/canvas.tsx";
import { useStateDiagram } from "../../canvas/use-state-diagram.ts";
import { WorkNotice } from "../../controls/results.tsx";
import { Legend } from "./legend.tsx";
import { type PictureSource, usePicture } from "./use-picture.ts";

interface GraphViewProps {
  readonly title: string;
  readonly stage: StageName;
  readonly source: PictureSource;
  /** Gets the places in the text that make up the selected state. */
  readonly onHighlight: (ranges: readonly Range[] | undefined) => void;
}

/** A computed graph, for looking only. Its nodes are numbered anew with each edit, so its selection is not kept. */
export function GraphView({ title, stage, source, onHighlight }: GraphViewProps): ReactNode {
  const { work, present, goTo } = usePicture(stage, source);
  const picture = work.error ? undefined : work.output;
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
        follow={source.playback.tick > 0 ? present[0] : undefined}
        fitKey={diagram.nodes.length}
        searchable={picture?.nodes.map(({ id, members, description }) => ({ id, name: `${members}: ${description}` }))}
        emptyHint={work.error ? <WorkNotice work={work} /> : "The graph appears once the program has been checked."}
      />
      <Legend picture={picture} showsValues />
    </div>
  );
}
