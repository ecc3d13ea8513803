import { InputError } from "../../../core/runtime/errors.ts";
import { applyEdits } from "../../../core/source/edits.ts";
import { applyGesture, type TreeGesture } from "../../../models/fault-tree/editing/index.ts";
import { FORMATS, formatOfText } from "../../../models/fault-tree/formats/index.ts";
import type { Semantics } from "../../../models/fault-tree/model/index.ts";
import { firstMissionTime } from "../../../models/fault-tree/studies/index.ts";
import { convertTree } from "../../../models/fault-tree/transform/index.ts";
import type { ModelDocument } from "../../document/model-document.ts";
import type { OpenAnother } from "../../document/use-document.ts";
import { notify } from "../../services/messages.ts";

/** Where the open format cannot hold what a gesture needs, offers to make it in a Galileo copy. The original stays. */
export function offerGalileo(
  model: ModelDocument,
  gesture: TreeGesture,
  semantics: Semantics,
  reason: string,
  open: OpenAnother,
): void {
  function goOn(): void {
    try {
      const { text } = convertTree(model.text, "galileo", semantics);
      const { edits, selection } = applyGesture(text, gesture, semantics);
      const name = model.name.replace(/(\.\w+)?$/, FORMATS.galileo.extension);
      // The mission time that stands until one is chosen differs by format.
      const time = firstMissionTime(formatOfText(model.text).id);
      const view = { time, ...model.store.getState().view, ...(selection && { selection }) };
      open(model.kind, { name, text: applyEdits(text, edits), view });
      notify(`This is a copy in Galileo. ${model.name} stays as it was, among your models`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      notify(`Cannot go on in Galileo: ${error.diagnostics[0].message}`, { tone: "warning" });
    }
  }
  notify(reason, { tone: "warning", action: { title: "Go on in Galileo", run: goOn } });
}
