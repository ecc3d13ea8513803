import { useEffect, useEffectEvent } from "react";
import { InputError } from "../../../../core/runtime/errors.ts";
import { sourceText } from "../../../../core/text/decode.ts";
import { copySubtrees, paste, placeAt } from "../../../../models/fault-tree/editing/index.ts";
import { FORMATS, readTreeDocument } from "../../../../models/fault-tree/formats/index.ts";
import type { TreeDraft } from "../../../../models/fault-tree/model/index.ts";
import { useDocument } from "../../../document/use-document.ts";
import { notify } from "../../../services/messages.ts";
import { useSession } from "../session.ts";

/** The last copy, for where the system's clipboard is out of reach or Galileo cannot hold it. */
let lastCopy: { draft: TreeDraft; text?: string } | undefined;

export interface Clipboard {
  readonly copy: () => void;
  readonly pasteLast?: () => void;
}

/** Copies subtrees as Galileo text, and takes any tree that is pasted on the canvas. */
export function useClipboard(names: readonly string[]): Clipboard {
  const { draft, change } = useSession();
  const model = useDocument();
  const pasteDraft = (copied: () => TreeDraft): void =>
    void change((current) => paste(current, copied(), placeAt(current, names.at(-1))));
  const pasteText = (text: string): void => {
    const kept = lastCopy;
    if (kept && (text === "" || text === (kept.text ?? text))) pasteDraft(() => kept.draft);
    else if (model.text.trim() === "") model.setText(text);
    else {
      pasteDraft(() => {
        const pasted = readTreeDocument(text);
        if (pasted.hasSyntaxErrors || pasted.draft.elements.length === 0)
          throw new InputError("the clipboard holds no fault tree");
        return pasted.draft;
      });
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

  const copy = (): void => {
    const copied = copySubtrees(draft, names);
    const text = FORMATS.galileo.obstacles(copied).length === 0 ? FORMATS.galileo.write(copied, new Map()) : undefined;
    lastCopy = { draft: copied };
    const markShared = (): void => {
      lastCopy = { draft: copied, text };
    };
    if (text !== undefined) navigator.clipboard?.writeText(text).then(markShared, () => {});
    notify(`copied ${copied.elements.length === 1 ? copied.elements[0].name : `${copied.elements.length} elements`}`);
  };
  return { copy, pasteLast: lastCopy && (() => pasteText("")) };
}
