import { Circle, Component } from "lucide-react";
import type { Diagram } from "../../../../core/drawing/diagram.ts";
import { centreOf } from "../../../../core/drawing/shapes.ts";
import { plural } from "../../../../core/format.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { type Point, readPositions } from "../../../../core/text/layout-comment.ts";
import { type Drawn, findElement } from "../../../../models/fdctmc/drawing/elements.ts";
import { type ArrowKind, connect, whyNotConnect } from "../../../../models/fdctmc/editing/arrow-gestures.ts";
import { onArrow } from "../../../../models/fdctmc/editing/consequences.ts";
import { deleteElements } from "../../../../models/fdctmc/editing/deletion.ts";
import type { Draft } from "../../../../models/fdctmc/editing/draft.ts";
import { elementOf } from "../../../../models/fdctmc/editing/guards.ts";
import { renameState } from "../../../../models/fdctmc/editing/name-gestures.ts";
import {
  addModule,
  addState,
  setInitial,
  toggleDown,
  toggleTarget,
} from "../../../../models/fdctmc/editing/state-gestures.ts";
import { FDCTMC_VIEW } from "../../../../models/fdctmc/settings.ts";
import type { CanvasProps, PaletteItem } from "../../../canvas/canvas-props.ts";
import { connectByName } from "../../../canvas/connect-by-name.tsx";
import { freeSpot } from "../../../canvas/geometry.ts";
import { useSelection, useView } from "../../../document/use-document.ts";
import type { Command } from "../../../services/commands.ts";
import { refuse } from "../../../services/drafts.ts";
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
  const [file] = useView(FDCTMC_VIEW, "propertyFile");
  return (ids) => {
    const isDone = change((draft) => {
      const hasStates = ids.some((id) => findElement(draft.drawing, id)?.kind === "state");
      deleteElements(draft, ids);
      if (file && hasStates) draft.notes.add(`later states have new numbers, which ${file.name} does not follow`);
    });
    if (isDone) setSelection([]);
  };
}

/** Adds an arrow, and gives the selection that shows it. */
export function connectIn(draft: Draft, source: string, target: string, kind: ArrowKind): string[] {
  onArrow(draft, undefined, () => draft.apply(connect(draft.drawing, source, target, kind)));
  const { arrows, states } = elementOf(draft.drawing, source, "state").automaton;
  const [from, to] = [source, target].map((id) => states.find((state) => state.id === id)?.value);
  return arrows
    .filter((arrow) => arrow.source === from && arrow.target === to)
    .slice(-1)
    .map(({ id }) => id);
}

export function useEditing(diagram: Diagram, kind: ArrowKind): Partial<CanvasProps> & { commands: Command[] } {
  const { drawing, choices, change, edit } = useSession();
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
    const after = findElement(draft.drawing, id)?.automaton;
    const inherited = automaton && after ? after.arrows.length - automaton.arrows.length : 0;
    if (inherited > 0)
      draft.notes.add(`the new state has ${plural(inherited, "arrow")} already, from guards that hold in it too`);
    if (spot) place(draft, [[id, spot]]);
    return id;
  };
  const select = (work: (draft: Draft) => string[]): boolean => {
    let ids = selection;
    const isDone = change((draft) => {
      ids = work(draft);
    });
    if (isDone) setSelection(ids);
    return isDone;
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
  const lone = isLone && drawing ? findElement(drawing, states[0]) : undefined;
  const from = lone?.kind === "state" ? lone : undefined;
  const byName = connectByName({
    source: from?.state.name,
    names: from?.automaton.states.map(({ name }) => name) ?? [],
    onConnect: (name) =>
      select((draft) => {
        const known = from?.automaton.states.find((state) => state.name === name);
        if (known) return connectIn(draft, states[0], known.id, kind);
        const [id] = extend(draft, states[0], kind);
        renameState(draft, id, name);
        return [id];
      }),
  });
  return {
    palette: PALETTE,
    onAdd: (item, { point, isDropped }) =>
      select((draft) => [
        add(draft, item === "module" ? undefined : isDropped ? nearest(point) : current, isDropped ? point : undefined),
      ]),
    onMove: (moved) => change((draft) => place(draft, moved)),
    // The nodes stay where the mouse found them, and are not laid out anew for each arrow.
    onConnect: (source, target, point) =>
      select((draft) =>
        target === undefined ? extend(draft, source, kind, point) : connectIn(place(draft, []), source, target, kind),
      ),
    checkConnection: (source, target) => drawing && whyNotConnect(drawing, source, target, kind),
    onRename: (id, name) => change((draft) => renameState(draft, id, name)),
    commands: [
      { id: "add-state", title: "Add a state", keys: ["S"], run: () => select((draft) => [add(draft, current)]) },
      { id: "add-module", title: "Add a module", keys: ["M"], run: () => select((draft) => [add(draft, undefined)]) },
      arrowCommand(states.length > 1 ? "Join the two states by a rate" : "Add a rate to a new state", "R", "rate"),
      arrowCommand(
        states.length > 1 ? "Join the two states by a timeout" : "Add a timeout to a new state",
        "D",
        "timeout",
      ),
      byName,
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
        run: () =>
          choices.target === undefined
            ? edit((present) => toggleTarget(present, states[0]))
            : refuse(`the target is what the Target field says, ${choices.target}; empty it to mark states here`),
      },
      {
        id: "mark-unmark-down",
        title: "Mark or unmark as down",
        keys: ["X"],
        isDisabled: !isLone,
        run: () => edit((present) => toggleDown(present, states[0])),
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
