import { House } from "lucide-react";
import { type ComponentProps, type ReactNode, useMemo } from "react";
import { plural } from "../../../../core/format.ts";
import { plainly } from "../../../../core/source/problem.ts";
import { marked } from "../../../../models/fdctmc/drawing/model-graph.ts";
import { neighbourhoodOf } from "../../../../models/fdctmc/drawing/neighbourhood.ts";
import { nodeIds, valuesOfId } from "../../../../models/fdctmc/model.ts";
import { FDCTMC_VIEW } from "../../../../models/fdctmc/settings.ts";
import { Canvas } from "../../../canvas/canvas.tsx";
import { useStateDiagram } from "../../../canvas/use-state-diagram.ts";
import { IconButton } from "../../../controls/buttons.tsx";
import { useSelection, useView } from "../../../document/use-document.ts";
import { asSentence } from "../../../services/messages.ts";
import { attempt, useSession } from "../session.ts";
import { type ModelCanvas, PlayButton } from "./model-canvas.tsx";

const NO_GRAPH = { nodes: [], edges: [] };

interface StatesCanvasProps extends Pick<ComponentProps<typeof ModelCanvas>, "overlay" | "play" | "shading"> {
  /** How many states there are in all. */
  readonly count?: number;
  /** The id of the state that a run is in. */
  readonly now?: string;
}

/** The reachable states or, of many, those that follow one of them. */
export function StatesCanvas({ overlay, shading, play, count, now }: StatesCanvasProps): ReactNode {
  const { drawing } = useSession();
  const [selection, setSelection] = useSelection();
  const [chosen, setChosen] = useView(FDCTMC_VIEW, "centre");
  const fromStart = useMemo(
    () => attempt(() => (drawing?.automata.length ? neighbourhoodOf(drawing) : undefined)),
    [drawing],
  );
  const isWhole = fromStart.value?.isWhole ?? true;
  const centre = isWhole ? "" : (now ?? chosen);
  const near = useMemo(
    () => (drawing && centre ? attempt(() => neighbourhoodOf(drawing, valuesOfId(centre))) : fromStart),
    [drawing, centre, fromStart],
  );
  const graph = useMemo(() => {
    const plain = near.value?.graph ?? NO_GRAPH;
    return { ...plain, nodes: plain.nodes.map((node) => marked(node, overlay)) };
  }, [near, overlay]);
  const diagram = useStateDiagram(graph);
  const select = (ids: string[]): void => {
    const isState = drawing && ids.length === 1 && graph.nodes.some(({ id }) => id === ids[0]);
    // The state's parts are selected in the automata too. Its own id goes last, as the present node.
    setSelection(isState ? nodeIds(drawing.model, valuesOfId(ids[0])).toReversed() : ids);
  };
  const home = {
    id: "go-initial-state",
    title: "Go to the initial state",
    keys: ["Home"],
    isDisabled: centre === "" || now !== undefined,
    run: () => setChosen(""),
  };
  const shown = plural(graph.nodes.length, "state");
  const legend = isWhole
    ? `All ${shown}.`
    : `${shown} of ${count?.toLocaleString("en-US") ?? "many"}. Click one to see what follows it.`;
  return (
    <Canvas
      title="Reachable states"
      diagram={diagram}
      selection={selection}
      onSelect={select}
      fitKey={centre}
      follow={now}
      legend={graph.nodes.length > 0 ? `${legend} ${shading.legend ?? ""}`.trim() : undefined}
      isStale={shading.work.isStale}
      onActivate={isWhole ? undefined : setChosen}
      commands={[home, play]}
      toolbar={
        <>
          <PlayButton play={play} />
          {!isWhole && <IconButton icon={House} label={home.title} disabled={home.isDisabled} onClick={home.run} />}
        </>
      }
      emptyHint={asSentence(near.diagnostics.map(plainly)[0] ?? "the states appear here once there is a module")}
    />
  );
}
