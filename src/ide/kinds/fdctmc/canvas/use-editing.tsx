import { Circle, Component } from "lucide-react";
import type { Diagram } from "../../../../core/drawing/diagram.ts";
import { centreOf } from "../../../../core/drawing/shapes.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { type Point, readPositions } from "../../../../core/text/layout-comment.ts";
import { type Drawn, findElement } from "../../../../models/fdctmc/drawing/elements.ts";
import { type ArrowKind, connect, whyNotConnect } from "../../../../models/fdctmc/editing/arrow-gestures.ts";
import type { Draft } from "../../../../models/fdctmc/editing/draft.ts";
import {
  addModule,
  addState,
  renameState,
  setInitial,
  toggleTarget,
} from "../../../../models/fdctmc/editing/state-gestures.ts";
import type { CanvasProps, PaletteItem } from "../../../canvas/canvas-props.ts";
import { freeSpot } from "../../../canvas/geometry.ts";
import { useSelection } from "../../../document/use-document.ts";
import type { Command } from "../../../services/commands.ts";
import { notify } from "../../../services/messages.ts";
import { useSession } from "../session.ts";

const PALETTE: readonly PaletteItem[] = [
  { id: "state", title: "state", hint: "a state of the nearest module (S)", icon: <Circle aria-hidden /> },
  {
    id: "module",
    title: "module",
    hint: "a new automaton that runs beside the others (M)",
    icon: <Component aria-hidden />,
  },
];

export function useDeletion(): (ids: readonly string[]) => void {
  const { change } = useSession();
  const [, setSelection] = useSelection();
  return (ids) => {
    const isDone = change((draft) => {
      if (!draft.delete(ids))
        notify("the state has lost its arrows, but stays: the text computes with its number or names it");
    });
    if (isDone) setSelection([]);
  };
}

/** Adds an arrow, and gives the selection that shows it. */
export function connectIn(draft: Draft, source: string, target: string, kind: ArrowKind): string[] {
  const { arrows, states } = draft
    .apply(connect(draft.drawing, source, target, kind))
    .drawing.automata.find((automaton) => automaton.states.some(({ id }) => id === source)) as Drawn;
  const [from, to] = [source, target].map((id) => states.find((state) => state.id === id)?.value);
  return arrows
    .filter((arrow) => arrow.source === from && arrow.target === to)
    .slice(-1)
    .map(({ id }) => id);
}

export function useEditing(diagram: Diagram, kind: ArrowKind): Partial<CanvasProps> & { commands: Command[] } {
  const { drawing, change, edit } = useSession();
  const [selection, setSelection] = useSelection();
  const remove = useDeletion();
  const states = selection.filter((id) => drawing && findElement(drawing, id)?.kind === "state");

  /** Once the user places one node, all are stored, so that none jumps. Branching points follow their states. */
  const place = (draft: Draft, moved: Iterable<readonly [string, Point]>): Draft => {
    const stored = readPositions(draft.drawing.text);
    const kept = diagram.nodes.filter(({ id, name }) => name !== "" || stored.has(id));
    return draft.place(new Map([...kept.map((node) => [node.id, centreOf(node)] as const), ...moved]));
  };
  const nearest = ({ x, y }: Point): string | undefined => {
    const distance = (node: Diagram["nodes"][number]): number => Math.hypot(centreOf(node).x - x, centreOf(node).y - y);
    return diagram.nodes.toSorted((a, b) => distance(a) - distance(b))[0]?.id;
  };
  /** A state in the module of `beside`, or a new module. Without a point, the automatic layout stays on if it is. */
  const add = (draft: Draft, beside: string | undefined, point?: Point): string => {
    const automaton = beside === undefined ? undefined : findElement(draft.drawing, beside)?.automaton;
    if (automaton && !automaton.location) throw new InputError("this module is not drawn; edit it in the text");
    const { edits, id } = automaton ? addState(automaton as Drawn) : addModule(draft.drawing);
    const anchor = diagram.nodes.find((node) => node.id === beside) ?? diagram.nodes.at(-1);
    const isAutomatic = readPositions(draft.drawing.text).size === 0;
    const spot = point ?? (isAutomatic || !anchor ? undefined : freeSpot(diagram.nodes, centreOf(anchor)));
    draft.apply(edits);
    if (spot) place(draft, [[id, spot]]);
    return id;
  };
  const select = (work: (draft: Draft) => string[]): void => {
    let ids = selection;
    const isDone = change((draft) => {
      ids = work(draft);
    });
    if (isDone) setSelection(ids);
  };
  const current = selection.findLast((id) => drawing && findElement(drawing, id)) ?? diagram.nodes[0]?.id;
  const arrowCommand = (title: string, key: string, arrow: ArrowKind): Command => ({
    id: `add-${arrow}`,
    title,
    keys: [key],
    isDisabled: states.length === 0,
    run: () =>
      select((draft) =>
        states.length > 1 ? connectIn(draft, states[0], states[1], arrow) : extend(draft, states[0], arrow),
      ),
  });
  const extend = (draft: Draft, source: string, arrow: ArrowKind, point?: Point): string[] => {
    const id = add(draft, source, point);
    connectIn(draft, source, id, arrow);
    return [id];
  };
  const isLone = states.length === 1;
  return {
    palette: PALETTE,
    onAdd: (item, { point, isDropped }) =>
      select((draft) => [
        add(draft, item === "module" ? undefined : isDropped ? nearest(point) : current, isDropped ? point : undefined),
      ]),
    onMove: (moved) => change((draft) => place(draft, moved)),
    onConnect: (source, target, point) =>
      select((draft) =>
        target === undefined ? extend(draft, source, kind, point) : connectIn(draft, source, target, kind),
      ),
    checkConnection: (source, target) => drawing && whyNotConnect(drawing, source, target),
    onRename: (id, name) => edit((present) => renameState(present, id, name)),
    commands: [
      { id: "add-state", title: "Add a state", keys: ["S"], run: () => select((draft) => [add(draft, current)]) },
      { id: "add-module", title: "Add a module", keys: ["M"], run: () => select((draft) => [add(draft, undefined)]) },
      arrowCommand(states.length > 1 ? "Join the two states by a rate" : "Add a rate to a new state", "R", "rate"),
      arrowCommand(
        states.length > 1 ? "Join the two states by a timeout" : "Add a timeout to a new state",
        "D",
        "timeout",
      ),
      {
        id: "start-state",
        title: "Start in this state",
        keys: ["I"],
        isDisabled: !isLone,
        run: () => edit((present) => setInitial(present, states[0])),
      },
      {
        id: "mark-unmark-target",
        title: "Mark or unmark as a target",
        keys: ["T"],
        isDisabled: !isLone,
        run: () => edit((present) => toggleTarget(present, states[0])),
      },
      {
        id: "delete",
        title: "Delete",
        keys: ["Delete", "Backspace"],
        isDisabled: selection.length === 0,
        run: () => remove(selection),
      },
    ],
  };
}
