import { create } from "zustand";
import { kindOfFile } from "../../models/kinds.ts";
import { type DocumentContent, ModelDocument } from "./model-document.ts";

/** The document on screen. */
export const useOpenDocument = create<{ model?: ModelDocument }>(() => ({}));

export function showDocument(model: ModelDocument): void {
  useOpenDocument.setState({ model });
}

/** Shows a text as a new document. Throws an InputError if its kind cannot be told. */
export function openNewDocument(name: string, text: string, view: DocumentContent["view"] = {}): ModelDocument {
  // Not `randomUUID`, which a page served over plain HTTP lacks.
  const id = Array.from(crypto.getRandomValues(new Uint32Array(3)), (word) => word.toString(36)).join("-");
  const model = new ModelDocument(id, kindOfFile(name, text).id, { name, text, view });
  showDocument(model);
  return model;
}
