import { type KindId, modelKind } from "../../models/kinds.ts";
import type { DocumentContent } from "../document/model-document.ts";
import { newId, openNewDocument, useOpenDocument } from "../document/open-document.ts";
import { EXAMPLES, type Example } from "../kinds/registry.ts";
import { notify } from "../services/messages.ts";
import { keepModel, newRecord, openModel, workspace } from "./documents.ts";
import { freeName, isOwnWork } from "./storage/names.ts";
import type { ModelRecord } from "./storage/record.ts";

const FIRST_EXAMPLE = "cardiac-assist-system.dft";

/** Adds a model to the user's, and gives its id. */
export function addModel(
  kind: KindId,
  { name, text, view, style }: DocumentContent & Pick<ModelRecord, "style">,
): string {
  const id = newId();
  workspace.add({ ...newRecord({ id, kind, name: freeName(name, workspace.all()), text, view }), style });
  return id;
}

export function createModel(kind: KindId, text = ""): void {
  openModel(addModel(kind, { name: `Untitled${modelKind(kind).extensions[0]}`, text, view: {} }));
}

export function duplicateModel(id: string): void {
  const record = workspace.get(id);
  if (record) openModel(addModel(record.kind, record));
}

export async function openExample({ fileName, load, loadView }: Example): Promise<void> {
  openNewDocument(fileName, ...(await Promise.all([load(), loadView()])));
}

/** The model that was edited last or, on a first visit, an example. */
export async function openLatest(): Promise<void> {
  const [latest] = workspace
    .all()
    .filter(isOwnWork)
    .sort((a, b) => b.modified - a.modified);
  if (latest) return void openModel(latest.id);
  const shown = useOpenDocument.getState().model;
  const text = await EXAMPLES.find(({ fileName }) => fileName === FIRST_EXAMPLE)?.load();
  // The user, or a lesson, may have been quicker.
  if (useOpenDocument.getState().model === shown) openNewDocument(FIRST_EXAMPLE, text ?? "");
}

export function restoreModel(id: string): void {
  keepModel(id);
  openModel(id);
}

export async function deleteModel(id: string): Promise<void> {
  workspace.update(id, { deleted: Date.now() });
  notify(`Deleted ${workspace.get(id)?.name}`, { action: { title: "Undo the deletion", run: () => restoreModel(id) } });
  if (useOpenDocument.getState().model?.id === id) await openLatest();
}

const DELETED_MILLISECONDS = 30 * 24 * 3600_000;
// Enough for those that other tabs have open.
const UNTOUCHED_KEPT = 12;

/** Erases what was deleted a month ago, and all but the latest examples and links that were only looked at. */
export async function tidyWorkspace(): Promise<void> {
  const others = workspace.all().filter(({ id }) => id !== useOpenDocument.getState().model?.id);
  const expired = others.filter(({ deleted }) => deleted !== undefined && deleted < Date.now() - DELETED_MILLISECONDS);
  const untouched = others.filter(({ isUntouched }) => isUntouched).sort((a, b) => b.modified - a.modified);
  for (const { id } of [...expired, ...untouched.slice(UNTOUCHED_KEPT)]) {
    // One may have been edited or restored while the earlier ones were erased.
    const record = workspace.get(id);
    if (record && !isOwnWork(record)) await workspace.erase(id);
  }
}
