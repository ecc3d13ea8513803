import { describeRemoval, removeElements } from "../../../models/fuzzy/editing/graph-gestures.ts";
import { renamedView } from "../../../models/fuzzy/settings.ts";
import type { ViewChange } from "../../document/model-document.ts";
import { notifyUndoable, useDocument, useGesture, useSelection } from "../../document/use-document.ts";

/** The selection, the chosen property and the sweep follow a rename. */
export function renaming(name: string, typed: string): ViewChange {
  const newName = typed.normalize("NFC");
  return { forward: (view) => renamedView(view, name, newName), back: (view) => renamedView(view, newName, name) };
}

/** Deletes nodes and edges, and says what went with them. */
export function useDeletion(): (ids: readonly string[]) => void {
  const model = useDocument();
  const gesture = useGesture();
  const [, setSelection] = useSelection();
  return (ids) => {
    const before = model.text;
    if (!gesture((text) => removeElements(text, ids))) return;
    setSelection([]);
    const more = describeRemoval(before, ids);
    if (more) notifyUndoable(model, more);
  };
}
