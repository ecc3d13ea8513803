import { slotOfId, withFolded } from "../../../../models/fault-tree/drawing/index.ts";
import {
  type ElementKind,
  findElement,
  gestures,
  inputsOf,
  kindOf,
} from "../../../../models/fault-tree/editing/index.ts";
import type { TreeDraft } from "../../../../models/fault-tree/model/index.ts";
import type { Command } from "../../../services/commands.ts";
import { useSession } from "../session.ts";
import type { TreeDocumentState } from "../use-tree-document.ts";
import { KINDS, KINDS_OF_FORMAT } from "./palette.tsx";
import { edgeAbove, elementOfId } from "./selection.ts";
import { useClipboard } from "./use-clipboard.ts";

const LINK_KINDS: readonly ElementKind[] = ["fdep", "pdep", "seq", "mutex", "inhibit"];

/** What a key or a click on the palette adds: an input of the selection, or a link or a gate over it. */
export function addAtSelection(draft: TreeDraft, names: readonly string[], kind: ElementKind): gestures.TreeChange {
  const chosen = names.filter((name) => findElement(draft, name));
  const last = findElement(draft, chosen.at(-1));
  const isLoneTop = last?.role === "event" && last.name === draft.top;
  const wraps =
    last && last.role !== "link" && kind !== "event" && (LINK_KINDS.includes(kind) || chosen.length > 1 || isLoneTop);
  return wraps
    ? gestures.wrap(draft, chosen, kind)
    : gestures.addElement(draft, kind, gestures.placeAt(draft, last?.name));
}

/** A selected edge or transfer symbol goes without its element. */
function deleteSelection(draft: TreeDraft, selection: readonly string[]): gestures.TreeChange {
  const slots = selection.flatMap((id) => slotOfId(id) ?? []);
  const cut = slots.reduce((current, { gate, input }) => gestures.disconnect(current, gate, input).draft, draft);
  const names = selection.filter((id) => !slotOfId(id));
  return names.length > 0 ? gestures.remove(cut, names) : { draft: cut, selection: [slots[0].gate] };
}

export function useTreeCommands(
  { layout, folding, setFolding }: TreeDocumentState,
  selection: readonly string[],
): Command[] {
  const { draft, format, change } = useSession();
  const names = selection.map(elementOfId);
  const element = findElement(draft, names.at(-1));
  const name = element?.name ?? "";
  const above = edgeAbove(layout, selection.at(-1) ?? "");
  const clipboard = useClipboard(names);
  const kinds = KINDS_OF_FORMAT[format];
  const peers = kinds.filter((kind) => kind !== "event" && LINK_KINDS.includes(kind) === (element?.role === "link"));
  const nextKind = peers[((element ? peers.indexOf(kindOf(element)) : -1) + 1) % peers.length];
  const isCollapsed = layout.nodes.some((node) => node.id === name && node.hidden !== undefined);
  const isDisabled = !element;
  const move = (side: string, by: number): Command => ({
    id: `move-input-${side.toLowerCase()}`,
    title: `Move the input ${side.toLowerCase()}`,
    keys: [`Alt+Arrow${side}`],
    isDisabled: !above,
    run: () =>
      above &&
      change((current) => ({ ...gestures.moveInput(current, above.gate, above.input, by), selection: [above.input] })),
  });
  const remove = (): boolean => change((current) => deleteSelection(current, selection));
  return [
    ...kinds.flatMap((kind): Command[] => {
      const { title, key } = KINDS[kind];
      return key
        ? [
            {
              id: `add-${kind}`,
              title: `Add ${title}`,
              keys: [key],
              run: () => change((current) => addAtSelection(current, names, kind)),
            },
          ]
        : [];
    }),
    {
      id: "add-sibling-event",
      title: "Add a sibling event",
      keys: ["Enter"],
      isDisabled: !above,
      run: () => change((current) => gestures.addElement(current, "event", { gate: above?.gate, after: above?.input })),
    },
    {
      id: "wrap-gate",
      title: "Wrap in a gate",
      keys: ["W", "Mod+G"],
      isDisabled,
      run: () => change((current) => gestures.wrap(current, names, "or")),
    },
    {
      id: "change-next-kind",
      title: "Change to the next kind",
      keys: ["K"],
      isDisabled,
      run: () => change((current) => gestures.changeKind(current, name, nextKind)),
    },
    {
      id: "make-top",
      title: "Make it the top",
      keys: ["T"],
      isDisabled: isDisabled || name === draft.top,
      run: () => change((current) => gestures.setTop(current, name)),
    },
    move("Left", -1),
    move("Right", 1),
    { id: "copy", title: "Copy", keys: ["Mod+C"], isDisabled, run: clipboard.copy },
    {
      id: "cut",
      title: "Cut",
      keys: ["Mod+X"],
      isDisabled,
      run: () => {
        clipboard.copy();
        remove();
      },
    },
    { id: "paste", title: "Paste", isDisabled: !clipboard.pasteLast, run: () => clipboard.pasteLast?.() },
    {
      id: "duplicate",
      title: "Duplicate",
      keys: ["Mod+D"],
      isDisabled,
      run: () => change((current) => gestures.duplicate(current, names)),
    },
    { id: "delete", title: "Delete", keys: ["Delete", "Backspace"], isDisabled: selection.length === 0, run: remove },
    {
      id: "collapse",
      title: isCollapsed ? "Expand" : "Collapse",
      keys: ["X"],
      isDisabled: inputsOf(element).length === 0,
      run: () => setFolding(withFolded(folding, names, !isCollapsed)),
    },
    {
      id: "expand-all",
      title: "Expand all",
      keys: ["Shift+X"],
      isDisabled: layout.nodes.every((node) => node.hidden === undefined),
      run: () => setFolding({ expanded: [], collapsed: [], expandsAll: true }),
    },
    {
      id: "lay-out-automatically",
      title: "Lay out automatically",
      keys: ["L"],
      run: () => change((current) => ({ draft: current, positions: "none" })),
    },
  ];
}
