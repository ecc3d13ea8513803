import { create } from "zustand";
import type { FileContent, FolderListing, SaveOutcome, SaveRequest } from "../../../core/folder-protocol.ts";
import { InputError } from "../../../core/runtime/errors.ts";
import { kindOfFile } from "../../../models/kinds.ts";
import { showDialog } from "../../controls/dialog-host.tsx";
import { notifyFailure } from "../../services/failures.ts";
import { notify } from "../../services/messages.ts";
import { VersionsDialog } from "../dialogs/versions-dialog.tsx";
import { newRecord, openModel, replaceText, setVersionAside, setViewEntry, workspace } from "../documents.ts";
import type { ModelRecord } from "../storage/record.ts";
import { tellSaved } from "./save-file.ts";

/** `faultline FOLDER` puts this in the address that it opens. */
export const FOLDER_TOKEN = new URLSearchParams(location.search).get("folder");

export const useFolder = create<{ listing?: FolderListing }>(() => ({}));

async function ask<Reply>(resource: string, save?: SaveRequest): Promise<Reply> {
  const headers = { Authorization: `Bearer ${FOLDER_TOKEN}` };
  const options = save ? { method: "PUT", headers, body: JSON.stringify(save) } : { headers };
  const response = await fetch(`api/${resource}`, options).catch(() => undefined);
  if (!response) throw new InputError("the local server has stopped; your edits stay in this browser");
  if (!response.ok) throw new InputError(await response.text());
  return response.json();
}

function resourceOf(path: string): string {
  return `file?${new URLSearchParams({ path })}`;
}

export function fileModelId(folder: string, path: string): string {
  return `file:${folder}/${path}`;
}

export async function listFolder(): Promise<FolderListing> {
  const listing = await ask<FolderListing>("folder");
  useFolder.setState({ listing });
  return listing;
}

/** Gives a model its file's content. That becomes a version too, or Undo and Save would erase it for good. */
export function takeFileContent(id: string, { text, stamp, style }: FileContent): void {
  const file = workspace.get(id)?.file;
  if (!file) return;
  if (text !== file.text) void setVersionAside(id, text, "other-program");
  replaceText(id, text, { style, file: { ...file, text, stamp } });
}

/** The values that the user gave to its constants stay while its text does. */
function takePropertyFile(id: string, propertyFile: NonNullable<FileContent["propertyFile"]>): void {
  const view = workspace.get(id)?.view ?? {};
  if ((view.propertyFile as typeof propertyFile | null)?.text !== propertyFile.text)
    setViewEntry(id, "propertyFile", propertyFile);
}

/** Brings a file into the workspace. Edits that are not saved yet stay, whatever the file now holds. */
export async function readFolderFile(folder: string, path: string): Promise<string> {
  const content = await ask<FileContent>(resourceOf(path));
  const { text, stamp, style } = content;
  const id = fileModelId(folder, path);
  const known = workspace.get(id);
  if (!known?.file) {
    const name = path.slice(path.lastIndexOf("/") + 1);
    const record = newRecord({ id, kind: kindOfFile(name, text).id, name, text, view: {} });
    workspace.add({ ...record, style, file: { folder, path, stamp, text }, isUntouched: true });
  } else if (known.deleted !== undefined || known.text === text || known.text === known.file.text) {
    if (known.deleted !== undefined || known.file.stamp !== stamp) takeFileContent(id, content);
    if (known.deleted === undefined && known.text !== text) {
      const action = { title: "Compare", run: () => showDialog(<VersionsDialog id={id} />) };
      notify(`Another program has changed “${path}”, and this is its new text`, { tone: "warning", action });
    }
  }
  if (content.propertyFile) takePropertyFile(id, content.propertyFile);
  await workspace.flush();
  return id;
}

export async function openFolderFile(folder: string, path: string): Promise<void> {
  const id = await readFolderFile(folder, path);
  openModel(id);
  const { text, file } = workspace.get(id) ?? {};
  if (text === file?.text) return;
  const action = { title: "Revert to the file", run: () => void revertToFile(id).catch(notifyFailure) };
  notify(`This is “${path}” with your edits, which are not saved to the file`, { action });
}

/** The edits become an earlier version. */
export async function revertToFile(id: string): Promise<void> {
  const file = workspace.get(id)?.file;
  if (!file) return;
  takeFileContent(id, await ask<FileContent>(resourceOf(file.path)));
}

/** Writes a model to its file. If that no longer has the stamp, nothing is written, and its content is the result. */
export async function writeFolderFile(id: string, stamp?: string): Promise<FileContent | undefined> {
  const record = workspace.get(id);
  if (!record?.file) return undefined;
  const { file, text, name } = record;
  const outcome = await ask<SaveOutcome>(resourceOf(file.path), { text, stamp: stamp ?? file.stamp });
  if ("conflict" in outcome) return outcome.conflict;
  workspace.update(id, { file: { ...file, text, stamp: outcome.stamp } });
  void setVersionAside(id, text, "saved");
  tellSaved(name, outcome.isNowUtf8);
  return undefined;
}

/** The model is a file that this page can save back to. */
export function isInFolder(record: ModelRecord | undefined, listing = useFolder.getState().listing): boolean {
  return listing !== undefined && record?.file?.folder === listing.folder && listing.paths.includes(record.file.path);
}
