import { InputError } from "../../../../core/runtime/errors.ts";
import { slotOfId } from "../../../../models/fault-tree/drawing/index.ts";
import {
  addElement,
  changeKind,
  connect,
  disconnect,
  duplicate,
  type ElementKind,
  findElement,
  inputsOf,
  isEventKind,
  isLinkKind,
  kindOf,
  moveInput,
  placeAt,
  remove,
  setTop,
  type TreeChange,
  usersOf,
  wrap,
} from "../../../../models/fault-tree/editing/index.ts";
import { elementTitle, type TreeDraft } from "../../../../models/fault-tree/model/index.ts";
import type { Question } from "../../../controls/picker.tsx";
import { type Command, formatShortcut } from "../../../services/commands.ts";
import { type TreeSession, useSession } from "../session.ts";
import { kindInfo, kindsOfFormat } from "./palette.tsx";
import { useClipboard } from "./use-clipboard.ts";
import { useSubsystemCommands } from "./use-subsystem-commands.ts";
import type { Target } from "./use-target.ts";

/** What a key or a click on the palette adds: an input of the selection, or a link or a gate over it. */
export function addAtSelection(
  draft: TreeDraft,
  names: readonly string[],
  kind: ElementKind,
  parent?: string,
): TreeChange {
  const chosen = names.filter((name) => findElement(draft, name));
  const last = findElement(draft, chosen.at(-1));
  const isLoneTop = last?.role === "event" && last.name === draft.top;
  const wraps =
    last && last.role !== "link" && !isEventKind(kind) && (isLinkKind(kind) || chosen.length > 1 || isLoneTop);
  return wraps ? wrap(draft, chosen, kind, parent) : addElement(draft, kind, placeAt(draft, last?.name, parent));
}

export function addKind({ names, atSelection }: Target, change: TreeSession["change"], kind: ElementKind): void {
  // A link stands under no gate.
  if (isLinkKind(kind)) change((draft) => addAtSelection(draft, names, kind));
  else atSelection((draft, parent) => addAtSelection(draft, names, kind, parent));
}

/** A selected edge or transfer symbol goes without its element. */
function deleteSelection(draft: TreeDraft, selection: readonly string[]): TreeChange {
  const slots = selection.flatMap((id) => slotOfId(id) ?? []);
  const names = selection.filter((id) => !slotOfId(id));
  // Edges go last, so that a link whose trigger is deleted with its edge is known to have lost it.
  const removed = names.length > 0 ? remove(draft, names) : { draft, selection: [slots[0].gate] };
  const without = slots.reduce(
    (current, { gate, input }) => (findElement(current, gate) ? disconnect(current, gate, input).draft : current),
    removed.draft,
  );
  return { ...removed, draft: without };
}

function shift(draft: TreeDraft, name: string, gate: string | undefined, by: number): TreeChange {
  if (gate === undefined) throw new InputError(`"${name}" is the input of no gate`);
  const isShared = usersOf(draft, name).length > 1;
  const notes = isShared ? [`moved ${name} ${by < 0 ? "left" : "right"} in ${gate}`] : [];
  return { ...moveInput(draft, gate, name, by), selection: [name], notes };
}

/** A gate asks for one more input, which may be new. An event asks for one more gate to stand under. */
function connectionQuestion(draft: TreeDraft, name: string, change: TreeSession["change"]): Question {
  const element = findElement(draft, name);
  const isInput = !element || element.role === "event";
  const inputs = new Set(inputsOf(element));
  const offered = draft.elements.filter((other) =>
    isInput
      ? other.role !== "event" && !other.inputs.includes(name)
      : other.role !== "link" && other !== element && !inputs.has(other.name),
  );
  const options = offered.map((other) => ({
    title: other.name,
    hint: other.description ?? elementTitle(other),
    pick: () =>
      change((present) => (isInput ? connect(present, other.name, name) : connect(present, name, other.name))),
  }));
  if (isInput) return { title: `Make ${name} an input of…`, options };
  return {
    title: `Give ${name} the input…`,
    options,
    other: (typed) => ({
      title: typed,
      hint: findElement(draft, typed) ? "cannot be connected" : "a new basic event",
      pick: () =>
        change((present) =>
          findElement(present, typed)
            ? connect(present, name, typed)
            : { ...addElement(present, "event", { gate: name }, typed), selection: [name] },
        ),
    }),
  };
}

function kindQuestion(title: string, kinds: readonly ElementKind[], pick: (kind: ElementKind) => void): Question {
  return {
    title,
    options: kinds.map((kind) => ({ title: kindInfo(kind).title, hint: kindInfo(kind).hint, pick: () => pick(kind) })),
  };
}

function keysOf(kind: ElementKind): string[] {
  const { shortcut } = kindInfo(kind);
  return shortcut ? [shortcut] : [];
}

function useAddingCommands(target: Target): Command[] {
  const { format, change } = useSession();
  const { names, ask, underParent } = target;
  const [name = "", kinds, isDisabled] = [names.at(-1), kindsOfFormat(format), names.length === 0];
  const askAbout = (question: (draft: TreeDraft) => Question) => (): boolean =>
    change((draft) => {
      ask(question(draft));
      return { draft };
    });
  const otherKinds = (draft: TreeDraft): ElementKind[] => {
    const element = findElement(draft, name);
    return kinds.filter((kind) => !element || kind !== kindOf(element));
  };
  return [
    ...kinds.map((kind) => ({
      id: `add-${kind}`,
      title: `Add ${kindInfo(kind).title}`,
      words: kind,
      keys: keysOf(kind),
      isRare: kind !== "event",
      run: () => addKind(target, change, kind),
    })),
    {
      id: "add-any",
      title: "Add a gate or a link…",
      keys: ["G"],
      run: () => {
        const { title, options } = kindQuestion("Add…", kinds.slice(1, -2), (kind) => addKind(target, change, kind));
        const keyed = options.map((option, i) => ({
          ...option,
          hint: [option.hint, ...keysOf(kinds[i + 1]).map((key) => `(${formatShortcut(key)})`)].join(" "),
        }));
        ask({ title, options: keyed });
      },
    },
    {
      id: "add-sibling",
      title: "Add a sibling event",
      keys: ["Enter"],
      isDisabled,
      run: () =>
        underParent((draft, gate) =>
          gate === undefined ? { draft } : addElement(draft, "event", { gate, after: name }),
        ),
    },
    {
      id: "connect-by-name",
      title: "Connect by name…",
      keys: ["C"],
      isDisabled: names.length !== 1,
      run: askAbout((draft) => connectionQuestion(draft, name, change)),
    },
    {
      id: "wrap",
      title: "Wrap in a gate",
      keys: ["W", "Mod+G"],
      isDisabled,
      run: () => underParent((draft, gate) => wrap(draft, names, "or", gate)),
    },
    {
      id: "change-kind",
      title: "Change the kind…",
      keys: ["K"],
      isDisabled,
      run: askAbout((draft) =>
        kindQuestion(`Change ${name} to…`, otherKinds(draft), (kind) =>
          change((present) => changeKind(present, name, kind)),
        ),
      ),
    },
  ];
}

/** Whether a command applies depends only on the selection: a key may come before the picture of the last edit. */
export function useTreeCommands(target: Target): Command[] {
  const { change } = useSession();
  const { selection, names, underParent } = target;
  const name = names.at(-1) ?? "";
  const clipboard = useClipboard(target);
  const adding = useAddingCommands(target);
  const subsystems = useSubsystemCommands(target);
  const isDisabled = names.length === 0;
  const shiftCommand = (side: string, by: number): Command => ({
    id: `move-input-${side.toLowerCase()}`,
    title: `Move the input ${side.toLowerCase()}`,
    keys: [`Alt+Arrow${side}`],
    isDisabled,
    run: () => underParent((draft, gate) => shift(draft, name, gate, by)),
  });
  return [
    ...adding,
    ...subsystems,
    {
      id: "make-top",
      title: "Make it the top",
      keys: ["T"],
      isDisabled,
      run: () => change((draft) => setTop(draft, name)),
    },
    shiftCommand("Left", -1),
    shiftCommand("Right", 1),
    { id: "copy", title: "Copy", keys: ["Mod+C"], isDisabled, run: clipboard.copy },
    { id: "cut", title: "Cut", words: "move", keys: ["Mod+X"], isDisabled, run: clipboard.cut },
    { id: "paste", title: "Paste", isDisabled: !clipboard.pasteLast, run: () => clipboard.pasteLast?.() },
    {
      id: "cancel-cut",
      title: "Cancel the cut",
      keys: ["Escape"],
      isDisabled: !clipboard.cancelCut,
      run: () => clipboard.cancelCut?.(),
    },
    {
      id: "duplicate",
      title: "Duplicate",
      keys: ["Mod+D"],
      isDisabled,
      run: () => underParent((draft, gate) => duplicate(draft, names, gate)),
    },
    {
      id: "delete",
      title: "Delete",
      keys: ["Delete", "Backspace"],
      isDisabled,
      run: () => change((draft) => deleteSelection(draft, selection)),
    },
    {
      id: "lay-out",
      title: "Lay out automatically",
      keys: ["L"],
      isRare: true,
      run: () => change((draft) => ({ draft, positions: "none" })),
    },
  ];
}
