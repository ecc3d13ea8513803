import type { BasicEvent, TreeDraft } from "../model/tree.ts";
import { tiesOf } from "../model/upkeep.ts";
import { listNames } from "./elements.ts";
import { editElement, type TreeChange } from "./gestures.ts";

/** The event and the other members of its common-cause group. */
export function equalsOf(draft: TreeDraft, name: string): readonly string[] {
  return tiesOf(draft, name, "ccf").at(0)?.inputs ?? [name];
}

/** Changes the numbers of an event. The members of a common-cause group must stay equal, so they all change. */
export function editEvent(draft: TreeDraft, name: string, change: (present: BasicEvent) => BasicEvent): TreeChange {
  const others = equalsOf(draft, name).filter((other) => other !== name);
  return {
    draft: [...others, name].reduce(
      (present, member) => editElement(present, { name: member, role: "event" }, change).draft,
      draft,
    ),
    notes: others.length > 0 ? [`changed ${listNames(others)} too, as a common-cause group has equal members`] : [],
  };
}
