import { useStore } from "zustand";
import { ModelDocument } from "../document/model-document.ts";
import { showDocument, useOpenDocument } from "../document/open-document.ts";
import { browserNotes } from "../services/notes.ts";
import { freeName } from "./storage/names.ts";
import type { EarlierVersion, ModelRecord } from "./storage/record.ts";
import { Workspace, type WorkspaceState } from "./storage/workspace.ts";

export const workspace = new Workspace("faultline", browserNotes);

export function useWorkspace<Slice>(select: (state: WorkspaceState) => Slice): Slice {
  return useStore(workspace.store, select);
}

/** Those shown in this visit. Each keeps its undo history while another is on screen. */
const documents = new Map<string, ModelDocument>();
let isFollowing = false;

export function newRecord(model: Pick<ModelRecord, "id" | "kind" | "name" | "text" | "view">): ModelRecord {
  const { id, kind, name, text, view } = model;
  return { version: 1, id, kind, name, text, view, modified: Date.now() };
}

/** Also for a document whose record another tab has erased. */
function ensureRecord({ id, kind, store }: ModelDocument): void {
  if (!workspace.get(id)) workspace.add({ ...newRecord({ id, kind, ...store.getState() }), isUntouched: true });
}

/** Puts an example, a link, or a deleted or erased model among the user's models. */
export function keepModel(id: string, change: Partial<ModelRecord> = {}): void {
  const shown = documents.get(id);
  if (shown) ensureRecord(shown);
  const record = workspace.get(id);
  if (!record) return;
  const isNewToList = !record.file && (record.isUntouched || record.deleted !== undefined);
  const name = isNewToList ? freeName(record.name, workspace.all()) : record.name;
  workspace.update(id, { name, isUntouched: undefined, deleted: undefined, ...change });
}

function track(model: ModelDocument): void {
  ensureRecord(model);
  if (documents.get(model.id) === model) return;
  documents.set(model.id, model);
  model.store.subscribe(({ text, view }, before) => {
    if (isFollowing) return;
    ensureRecord(model);
    if (text !== before.text) keepModel(model.id, { text, view });
    else if (view !== before.view) workspace.update(model.id, { view });
  });
}

/** Brings a change from another tab, the disk or a dialog into the document, as a step that can be undone. */
function follow(model: ModelDocument, { name, text }: ModelRecord): void {
  isFollowing = true;
  try {
    if (text !== model.text) model.setText(text);
    if (name !== model.name) model.store.setState({ name });
  } finally {
    isFollowing = false;
  }
}

/** From now on, every document that is shown is stored. */
export function storeDocuments(): void {
  useOpenDocument.subscribe(({ model }) => model && track(model));
  workspace.store.subscribe(({ models }, before) => {
    for (const [id, model] of documents) {
      const record = models.get(id);
      if (record && record !== before.models.get(id)) follow(model, record);
    }
  });
}

/** Shows a stored model. Undefined if there is none with this id, or it is deleted. */
export function openModel(id: string): ModelDocument | undefined {
  const record = workspace.get(id);
  if (!record || record.deleted !== undefined) return undefined;
  const { kind, name, text, view } = record;
  const model = documents.get(id) ?? new ModelDocument(id, kind, { name, text, view });
  showDocument(model);
  return model;
}

/** Where storage fails, the page says so already, and the undo history still has the text. */
export async function setVersionAside(id: string, text: string, reason: EarlierVersion["reason"]): Promise<void> {
  await workspace.database.addVersions(id, [{ time: Date.now(), text, reason }]).catch(() => {});
}

/** Replaces a model's text, and keeps the present one as an earlier version. */
export function replaceText(id: string, text: string, change: Partial<ModelRecord> = {}): void {
  const present = workspace.get(id)?.text;
  if (present && present !== text) void setVersionAside(id, present, "replaced");
  keepModel(id, { text, ...change });
}

/** Of a model that may or may not have been shown. */
export function setViewEntry(id: string, key: string, value: unknown): void {
  const shown = documents.get(id);
  if (shown) shown.setView(key, value);
  else workspace.update(id, { view: { ...workspace.get(id)?.view, [key]: value } });
}
