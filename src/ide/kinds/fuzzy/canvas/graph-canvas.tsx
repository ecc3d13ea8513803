import { Sparkles } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import { centresOf } from "../../../../core/drawing/diagram.ts";
import type { Point } from "../../../../core/text/layout-comment.ts";
import { edgeId } from "../../../../models/fuzzy/editing/elements.ts";
import {
  addEdge,
  addPlace,
  clearPositions,
  movePlaces,
  nextPlaceName,
  type PlaceKind,
  setInitial,
} from "../../../../models/fuzzy/editing/graph-gestures.ts";
import { renameDeclared } from "../../../../models/fuzzy/editing/name-gestures.ts";
import { type Gesture, inSequence } from "../../../../models/fuzzy/editing/source.ts";
import { type Playhead, programGraph } from "../../../../models/fuzzy/views/graphs.ts";
import { Canvas } from "../../../canvas/canvas.tsx";
import type { CanvasProps } from "../../../canvas/canvas-props.ts";
import { connectByName } from "../../../canvas/connect-by-name.tsx";
import { freeSpot } from "../../../canvas/geometry.ts";
import { useStateDiagram } from "../../../canvas/use-state-diagram.ts";
import { IconButton } from "../../../controls/buttons.tsx";
import { useGesture, useSelection } from "../../../document/use-document.ts";
import type { Command } from "../../../services/commands.ts";
import { notify } from "../../../services/messages.ts";
import { useTask } from "../../../tasks/use-task.ts";
import { renaming, useDeletion } from "../gestures.ts";
import { useSession } from "../session.ts";
import { Legend } from "./legend.tsx";
import { paletteFor } from "./palette.tsx";

export function GraphCanvas({ playhead }: { playhead?: Playhead }): ReactNode {
  const { drawing, source, focus, findings } = useSession();
  const { places, edges } = drawing.elements;
  const [selection, setSelection] = useSelection();
  const gesture = useGesture();
  const subject = focus && { property: focus.property, path: focus.path };
  const shading = useTask(
    "fuzzy/shade",
    source !== undefined && subject ? { text: source, focus: subject } : undefined,
  );
  const spans = focus && shading.output;
  const graph = useMemo(() => programGraph(drawing, findings, spans, playhead), [drawing, findings, spans, playhead]);
  const [fitKey, setFitKey] = useState(0);
  const diagram = useStateDiagram(graph, fitKey);
  const remove = useDeletion();

  const kind = [...places.values()].at(0)?.declaration.kind;
  const selected = places.get(selection.at(-1) ?? "");
  const name = selected?.place.name.text;
  // Once one node has a position, the automatic layout no longer applies, so the others are pinned where they are.
  const moving = (moved: ReadonlyMap<string, Point> = new Map()): Gesture => {
    const loose = [...centresOf(diagram)].filter(([id]) => !places.get(id)?.place.at);
    return (text) => movePlaces(text, new Map([...loose, ...moved]));
  };
  const spotNear = (): Point => freeSpot(diagram.nodes, centresOf(diagram).get(name ?? "") ?? { x: 0, y: 0 });
  /** Without a point, the automatic layout stays on if it is. */
  const add = (added: PlaceKind, point?: Point, from?: string, wanted?: string): boolean => {
    const isAutomatic = [...places.values()].every(({ place }) => !place.at);
    const spot = point ?? (isAutomatic ? undefined : spotNear());
    let id = "";
    const place: Gesture = (text) => {
      id = wanted ?? nextPlaceName(text);
      return addPlace(text, added, spot, id);
    };
    const link: Gesture = (text) => (from === undefined ? [] : addEdge(text, from, id));
    const isDone = gesture(inSequence(...(spot ? [moving()] : []), place, link));
    if (isDone) setSelection([id]);
    return isDone;
  };
  const connect = (from: string, to?: string, point?: Point): void => {
    const count = [...edges.values()].filter((edge) => edge.source.text === from && edge.target.text === to).length;
    if (to === undefined) add(kind ?? "location", point, from);
    // The nodes stay where the mouse found them, and are not laid out anew for each edge.
    else if (gesture(inSequence(...(point ? [moving()] : []), (text) => addEdge(text, from, to))))
      setSelection([edgeId(from, to, count + 1)]);
  };
  const byName = connectByName({
    source: selection.length === 1 ? name : undefined,
    names: [...places.keys()],
    onConnect: (to) => (places.has(to) ? connect(name as string, to) : add(kind ?? "location", undefined, name, to)),
  });
  const tidy = {
    id: "lay-out-automatically",
    title: "Lay out automatically",
    keys: ["Shift+L"],
    run: (): void => {
      if (gesture(clearPositions)) setFitKey(fitKey + 1);
    },
  };
  const toolbar = (
    <>
      <Legend />
      <IconButton icon={Sparkles} label={tidy.title} shortcut="Shift+L" onClick={tidy.run} />
    </>
  );
  const onAdd: CanvasProps["onAdd"] = (item, { point, onto = name }) => {
    if (item !== "initial") add(item as PlaceKind, point);
    else if (onto === undefined) notify("Drop the initial arrow on a node, or select one first");
    else gesture((text) => setInitial(text, onto, true));
  };
  const onSelected = (run: (id: string) => void): Pick<Command, "isDisabled" | "run"> => ({
    isDisabled: name === undefined,
    run: () => name !== undefined && run(name),
  });
  const commands: Command[] = [
    {
      id: "add-node",
      title: `Add a ${kind ?? "location"}`,
      keys: ["N"],
      run: () => add(kind ?? "location"),
    },
    {
      id: "add-successor",
      title: "Add a successor",
      keys: ["S"],
      ...onSelected((id) => connect(id)),
    },
    { id: "add-self-loop", title: "Add a self-loop", keys: ["L"], ...onSelected((id) => connect(id, id)) },
    {
      id: "toggle-initial",
      title: selected?.initial ? "Remove the initial arrow" : "Make initial",
      keys: ["I"],
      ...onSelected((id) => gesture((text) => setInitial(text, id, !selected?.initial))),
    },
    {
      id: "delete",
      title: "Delete",
      keys: ["Delete", "Backspace"],
      isDisabled: !selection.some((id) => places.has(id) || edges.has(id)),
      run: () => remove(selection),
    },
    byName,
    tidy,
  ];
  return (
    <Canvas
      title={kind === "state" ? "Kripke structure" : "Program graph"}
      diagram={diagram}
      selection={selection}
      onSelect={setSelection}
      isStale={shading.isStale}
      follow={playhead?.run.model.locations[playhead.run.steps[playhead.index].state[0]].name}
      commands={commands}
      palette={paletteFor(kind)}
      toolbar={toolbar}
      fitKey={fitKey}
      growsRight
      emptyHint="Add a location from the palette, or a state to draw a Kripke structure. Drag from a node's dot to connect it."
      onAdd={onAdd}
      onMove={(moved) => gesture(moving(moved))}
      onConnect={connect}
      onRename={(id, wanted) => gesture((text) => renameDeclared(text, id, wanted), { view: renaming(id, wanted) })}
    />
  );
}
