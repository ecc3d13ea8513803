import { useEffect, useEffectEvent } from "react";
import { create } from "zustand";
import { plural } from "../../../../core/format.ts";
import { InputError } from "../../../../core/runtime/errors.ts";
import { sourceText } from "../../../../core/text/decode.ts";
import {
  copySubtrees,
  draftWithCopies,
  findElement,
  listNames,
  move,
  paste,
  placeAt,
  type TreeChange,
  type Use,
  usersOf,
} from "../../../../models/fault-tree/editing/index.ts";
import {
  FORMATS,
  formatOfText,
  isFormatLoaded,
  loadFormat,
  readTreeDocument,
} from "../../../../models/fault-tree/formats/index.ts";
import type { TreeDraft } from "../../../../models/fault-tree/model/index.ts";
import { useDocument } from "../../../document/use-document.ts";
import { copyText } from "../../../services/clipboard.ts";
import { notify, withdraw } from "../../../services/messages.ts";
import { useSession } from "../session.ts";
import { elementOfId } from "./selection.ts";
import type { Target } from "./use-target.ts";

/** What was last copied or cut here. It knows more than its text, and serves where the system's clipboard does not. */
interface Held {
  readonly modelId: string;
  readonly names: readonly string[];
  readonly draft: TreeDraft;
  /** Set once the system's clipboard has it. */
  readonly text?: string;
  /** Cutting changes nothing, as in a spreadsheet: the paste moves these, with all their ties. */
  readonly cut?: readonly Use[];
}

const useHeld = create<{ held?: Held }>(() => ({}));

function endCut(): void {
  withdraw("cut");
  useHeld.setState(({ held }) => ({ held: held && { ...held, cut: undefined } }));
}

/** What waits to be moved in this document. */
export function useCut(): readonly Use[] | undefined {
  const { id } = useDocument();
  return useHeld(({ held }) => (held?.modelId === id ? held.cut : undefined));
}

export interface Clipboard {
  readonly copy: () => void;
  readonly cut: () => void;
  readonly cancelCut?: () => void;
  readonly pasteLast?: () => void;
}

function isUnchanged(draft: TreeDraft, held: Held): boolean {
  const spell = ({ elements }: TreeDraft): string => JSON.stringify(elements.map(({ range: _, ...rest }) => rest));
  return spell(copySubtrees(draft, held.names)) === spell(held.draft);
}

function readPasted(text: string): TreeDraft {
  const { hasSyntaxErrors, draft } = readTreeDocument(text);
  if (hasSyntaxErrors || draft.elements.length === 0) throw new InputError("the clipboard holds no fault tree");
  return draftWithCopies(draft);
}

/** Copies subtrees as text, moves them, and takes any tree that is pasted on the canvas. */
export function useClipboard({ selection, names, parentsOf, underParent, atSelection }: Target): Clipboard {
  const { change } = useSession();
  const model = useDocument();
  const hasHeld = useHeld(({ held }) => held !== undefined);
  const isCutting = useCut() !== undefined;

  const pasteHeld = (held: Held): void =>
    atSelection((draft, parent): TreeChange => {
      const [place, isHere] = [placeAt(draft, names.at(-1), parent), held.modelId === model.id];
      if (isHere && held.cut?.every(({ input }) => findElement(draft, input))) {
        // An edit since the cut may have given it another gate.
        const uses = held.cut.map(({ input, gate }) => {
          const users = usersOf(draft, input).map(({ name }) => name);
          return { input, gate: gate === undefined || users.includes(gate) ? gate : users.at(0) };
        });
        return move(draft, uses, place);
      }
      const pasted = paste(draft, held.draft, place, isHere && isUnchanged(draft, held));
      const notes = [...(held.cut ? ["pasted a copy; what was cut has not moved"] : []), ...(pasted.notes ?? [])];
      return { ...pasted, notes };
    }, endCut);
  const pasteText = (text: string): void => {
    const { held } = useHeld.getState();
    if (held && (text === "" || text === (held.text ?? text))) pasteHeld(held);
    else if (model.text.trim() === "") model.setText(text);
    else {
      const pasteTree = (): void =>
        atSelection((draft, parent) => paste(draft, readPasted(text), placeAt(draft, names.at(-1), parent)));
      loadFormat(formatOfText(text).id).then(pasteTree, (error: Error) => notify(error.message));
    }
  };
  const onPaste = useEffectEvent((event: ClipboardEvent): void => {
    if (!document.activeElement?.classList.contains("canvas")) return;
    event.preventDefault();
    pasteText(sourceText(event.clipboardData?.getData("text/plain") ?? ""));
  });
  useEffect(() => {
    document.addEventListener("paste", onPaste);
    return () => document.removeEventListener("paste", onPaste);
  }, []);

  const hold = (draft: TreeDraft, cut?: readonly Use[]): TreeChange => {
    const held: Held = { modelId: model.id, names, draft: copySubtrees(draft, names), cut };
    const { elements } = held.draft;
    if (elements.length === 0) throw new InputError(`"${names[0]}" is not defined`);
    useHeld.setState({ held });
    const format = [FORMATS.galileo, FORMATS["open-psa"], FORMATS.json].find(
      (one) => isFormatLoaded(one.id) && one.obstacles(held.draft).length === 0,
    );
    const text = format?.write(held.draft, new Map());
    const markShared = (isCopied: boolean): void =>
      useHeld.setState((now) => (isCopied && now.held?.draft === held.draft ? { held: { ...now.held, text } } : now));
    if (text !== undefined) void copyText(text).then(markShared);
    if (cut) notify(`select a gate and paste, to move ${listNames(names)} there`, { topic: "cut" });
    else notify(`copied ${elements.length === 1 ? elements[0].name : plural(elements.length, "element")}`);
    return { draft };
  };
  const usesIn = (draft: TreeDraft, parent: string | undefined): Use[] =>
    selection.map((id, i) => {
      const parents = i === selection.length - 1 ? [parent] : parentsOf(draft, id);
      return { input: elementOfId(id), gate: parents.find((gate) => names.includes(gate ?? "")) ?? parents.at(0) };
    });
  return {
    copy: () => void change((draft) => hold(draft)),
    cut: () => underParent((draft, parent) => hold(draft, usesIn(draft, parent))),
    cancelCut: isCutting ? endCut : undefined,
    pasteLast: hasHeld ? () => pasteText("") : undefined,
  };
}
