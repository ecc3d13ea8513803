import { Circle } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { centresOf } from "../../../core/drawing/diagram.ts";
import { type Point, writePositions } from "../../../core/text/layout-comment.ts";
import {
  addState,
  connect,
  describeRemoval,
  edgeId,
  freshStateName,
  remove,
  renameState,
  setInitial,
} from "../../../models/confidentiality/editing/gestures.ts";
import { structureGraph, withRuns } from "../../../models/confidentiality/picture/state-graphs.ts";
import type { FileSyntax } from "../../../models/confidentiality/syntax/tree.ts";
import { Canvas } from "../../canvas/canvas.tsx";
import { connectByName } from "../../canvas/connect-by-name.tsx";
import { freeSpot } from "../../canvas/geometry.ts";
import { useStateDiagram } from "../../canvas/use-state-diagram.ts";
import { notifyUndoable, useDocument, useGesture, useSelection } from "../../document/use-document.ts";
import type { Command } from "../../services/commands.ts";
import { Legend } from "./legend.tsx";
import { type PictureSource, usePicture } from "./use-picture.ts";

const PALETTE = [{ id: "state", title: "state", hint: "a state of the structure", icon: <Circle aria-hidden /> }];

export interface Structure {
  readonly text: string;
  readonly syntax: FileSyntax;
  readonly isValid: boolean;
}

interface StructureViewProps {
  readonly structure: Structure;
  readonly source: PictureSource;
  readonly toolbar?: ReactNode;
}

/** The canvas on which an explicit structure is drawn and edited. */
export function StructureView({ structure, source, toolbar }: StructureViewProps): ReactNode {
  const { work, present, goTo } = usePicture("states", source);
  const picture = structure.isValid && !work.error ? work.output : undefined;
  const { text, syntax } = structure;
  const diagram = useStateDiagram(
    useMemo(() => withRuns(structureGraph(text, syntax, picture), picture, present), [text, syntax, picture, present]),
  );
  const [selection, select] = useSelection();
  const perform = useGesture();
  const document = useDocument();
  const current = syntax.states.find(({ name }) => name.text === selection.at(-1));
  const chosen = selection.filter((id) => diagram.nodes.some((node) => node.id === id));

  const add = (point: Point, from?: string, wanted?: string): void => {
    let name = "";
    const isAdded = perform((now) => {
      name = wanted ?? freshStateName(now);
      return addState(now, name, centresOf(diagram).set(name, point), from);
    });
    if (isAdded) select([name]);
  };
  const link = (from: string, to: string): boolean => perform((now) => connect(now, from, to));
  const spotNear = (id: string | undefined): Point =>
    freeSpot(diagram.nodes, centresOf(diagram).get(id ?? "") ?? { x: 0, y: 0 });
  const names = syntax.states.map(({ name }) => name.text);
  const byName = connectByName({
    source: chosen.length === 1 ? chosen[0] : undefined,
    names,
    onConnect: (to) => (names.includes(to) ? link(chosen[0], to) : add(spotNear(chosen[0]), chosen[0], to)),
  });
  const commands: Command[] = [
    ...(chosen.length === 1 ? [byName] : []),
    { id: "add-state", title: "Add a state", keys: ["N"], run: () => add(spotNear(chosen.at(-1))) },
    {
      id: "add-successor",
      title: "Add a successor",
      keys: ["S"],
      isDisabled: !current,
      run: () => add(spotNear(chosen.at(-1)), chosen.at(-1)),
    },
    {
      id: "connect-selected-states",
      title: "Connect the selected states",
      keys: ["C"],
      isDisabled: chosen.length !== 2,
      run: () => link(chosen[0], chosen[1]),
    },
    {
      id: "add-self-loop",
      title: "Add a self-loop",
      keys: ["L"],
      isDisabled: chosen.length !== 1,
      run: () => link(chosen[0], chosen[0]),
    },
    {
      id: "toggle-initial",
      title: current?.init ? "Make the state not initial" : "Make the state initial",
      keys: ["I"],
      isDisabled: !current,
      run: () => current && perform((now) => setInitial(now, current.name.text, !current.init)),
    },
    {
      id: "delete",
      title: "Delete",
      keys: ["Delete", "Backspace"],
      isDisabled: selection.length === 0,
      run: () => {
        const before = document.text;
        if (!perform((now) => remove(now, selection))) return;
        select([]);
        const more = describeRemoval(before, selection);
        if (more) notifyUndoable(document, more);
      },
    },
    {
      id: "arrange-automatically",
      title: "Arrange automatically",
      run: () => perform((now) => writePositions(now, new Map())),
    },
  ];
  return (
    <div className="mt-graph">
      <Canvas
        title="Kripke structure"
        diagram={diagram}
        selection={selection}
        onSelect={select}
        onActivate={goTo}
        follow={source.playback.tick > 0 && selection.length === 0 ? present : undefined}
        commands={commands}
        palette={PALETTE}
        toolbar={toolbar}
        emptyHint="Type a program, or add a state here to draw a Kripke structure."
        onAdd={(_item, { point }) => add(point)}
        onMove={(moved) => perform((now) => writePositions(now, new Map([...centresOf(diagram), ...moved])))}
        onConnect={(from, to, point) => (to === undefined ? add(point, from) : link(from, to))}
        checkConnection={(from, to) =>
          diagram.edges.some(({ id }) => id === edgeId(from, to)) ? "this edge is already there" : undefined
        }
        onRename={(id, name) =>
          perform((now) => renameState(now, id, name.normalize("NFC"))) && select([name.normalize("NFC")])
        }
      />
      <Legend picture={picture} showsValues={false} />
    </div>
  );
}
