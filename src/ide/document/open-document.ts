import { create } from "zustand";
import { sourceText } from "../../core/text/decode.ts";
import { type KindId, kindOfFile } from "../../models/kinds.ts";
import { type DocumentContent, ModelDocument } from "./model-document.ts";

/** The document on screen. The workspace keeps whatever is shown, and lists it once its text is edited. */
export const useOpenDocument = create<{ model?: ModelDocument }>(() => ({}));

export function showDocument(model: ModelDocument): void {
  useOpenDocument.setState({ model });
}

/** Not `randomUUID`, which a page served over plain HTTP lacks. */
export function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(3)), (word) => word.toString(36)).join("-");
}

/** Shows a text as a new document. Throws an InputError if its kind is not given and cannot be told. */
export function openNewDocument(
  name: string,
  text: string,
  view: DocumentContent["view"] = {},
  kind: KindId = kindOfFile(name, text).id,
): ModelDocument {
  const model = new ModelDocument(newId(), kind, { name, text: sourceText(text), view });
  showDocument(model);
  return model;
}
