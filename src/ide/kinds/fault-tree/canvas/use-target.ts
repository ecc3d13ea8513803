import { useLayoutEffect, useRef, useState } from "react";
import { slotOfId, type TreeLayout } from "../../../../models/fault-tree/drawing/index.ts";
import { findElement, type TreeChange, usersOf } from "../../../../models/fault-tree/editing/index.ts";
import { elementTitle, type TreeDraft } from "../../../../models/fault-tree/model/index.ts";
import type { Question } from "../../../controls/picker.tsx";
import { useSession } from "../session.ts";
import { elementOfId } from "./selection.ts";

type GestureUnder = (draft: TreeDraft, parent: string | undefined) => TreeChange;

/** What the gestures of the canvas act on. It holds only names, since the picture may lag behind the text. */
export interface Target {
  readonly selection: readonly string[];
  readonly names: readonly string[];
  /** The gate by which the user came to the last of them, if that is known. */
  readonly cameBy: () => string | undefined;
  /** The gates that the user may mean as the parent of a selected node or edge. */
  readonly parentsOf: (draft: TreeDraft, id: string) => string[];
  /** Runs a gesture that needs the parent of the last one. If that is shared and nothing tells which, it asks. */
  readonly underParent: (gesture: GestureUnder) => void;
  /** The same for a gesture that adds under a gate or beside an event, and so needs a parent only for an event. */
  readonly atSelection: (gesture: GestureUnder, onDone?: () => void) => void;
  readonly question?: Question;
  readonly ask: (question: Question | undefined) => void;
}

export function useTarget(layout: TreeLayout, selection: readonly string[]): Target {
  const { change } = useSession();
  const [question, ask] = useState<Question>();
  const last = selection.at(-1);
  const name = last === undefined ? undefined : elementOfId(last);
  const drawnAbove = (id: string | undefined): string[] =>
    layout.edges.flatMap(({ target, gate }) => (target === id ? gate : []));

  const way = useRef<{ name?: string; gate?: string }>({});
  useLayoutEffect(() => {
    const [from, slot] = [way.current, last === undefined ? undefined : slotOfId(last)];
    if (from.name === name && !slot) return;
    // From a gate down to its input, or from one input to the next.
    const above = drawnAbove(last);
    const gate = [from.name, from.gate].find((one) => one !== undefined && above.includes(one));
    way.current = { name, gate: slot?.gate ?? gate ?? (above.length === 1 ? above[0] : undefined) };
  });

  const parentsOf = (draft: TreeDraft, id: string): string[] => {
    const users = usersOf(draft, elementOfId(id));
    const known = slotOfId(id)?.gate ?? (id === last ? way.current.gate : undefined);
    if (known !== undefined && users.some((user) => user.name === known)) return [known];
    const gates = users.filter(({ role }) => role === "gate");
    return (gates.length > 0 ? gates : users).map((user) => user.name);
  };
  const runUnder = (gesture: GestureUnder, needsParent: (draft: TreeDraft) => boolean, onDone?: () => void): void => {
    const answer = (gate: string): void => {
      way.current = { name, gate };
      if (change((draft) => gesture(draft, gate))) onDone?.();
    };
    let isAsked = false;
    const isDone = change((draft) => {
      const parents = last === undefined ? [] : parentsOf(draft, last);
      isAsked = parents.length > 1 && needsParent(draft);
      if (!isAsked) return gesture(draft, parents.at(0));
      const options = usersOf(draft, name ?? "").map((user) => ({
        title: user.name,
        hint: elementTitle(user),
        pick: () => answer(user.name),
      }));
      ask({ title: `${name} is shared. In which gate?`, options });
      return { draft };
    });
    if (isDone && !isAsked) onDone?.();
  };
  return {
    selection,
    names: selection.map(elementOfId),
    cameBy: () => way.current.gate,
    parentsOf,
    underParent: (gesture) => runUnder(gesture, () => true),
    atSelection: (gesture, onDone) => runUnder(gesture, (draft) => findElement(draft, name)?.role === "event", onDone),
    question,
    ask,
  };
}
