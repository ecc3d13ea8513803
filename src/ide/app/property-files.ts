import { InputError } from "../../core/runtime/errors.ts";
import { checkFileSize, decodeText } from "../../core/text/decode.ts";
import { splitName } from "../../models/kinds.ts";
import { useOpenDocument } from "../document/open-document.ts";
import { notify } from "../services/messages.ts";
import { openModel } from "../workspace/documents.ts";

/**
 * Gives a property file to the Markov model of the same name among those that came with it, or else to the last of
 * them, or else to the one on screen. `models` are their ids by file name.
 */
export async function attachProperties(file: File, models: ReadonlyMap<string, string>): Promise<void> {
  checkFileSize(file.size);
  const { text } = decodeText(new Uint8Array(await file.arrayBuffer()));
  const stem = file.name.replace(/\.\w+(\.txt)?$/i, "");
  const [, id] = [...models].find(([name]) => splitName(name)[0] === stem) ?? [...models].at(-1) ?? [];
  const model = id === undefined ? useOpenDocument.getState().model : openModel(id);
  if (model?.kind !== "fdctmc")
    throw new InputError("this is a property file; open its Markov model first, or with it");
  const before = model.getView("propertyFile");
  model.setView("propertyFile", { name: file.name, text });
  model.setView("panel", "properties");
  if (!before) return;
  const action = { title: "Undo", run: () => model.setView("propertyFile", before) };
  notify(`“${file.name}” has replaced the property file of ${model.name}`, { action });
}
