import { encodeText } from "../../../core/text/encode.ts";
import { download } from "../../export/download.ts";
import { notify } from "../../services/messages.ts";
import { setVersionAside, workspace } from "../documents.ts";
import { exportArchive } from "../storage/archive.ts";
import { withExtension } from "../storage/names.ts";
import type { ModelRecord } from "../storage/record.ts";

declare global {
  interface Window {
    /** Only in Chromium. */
    showSaveFilePicker?: (options: { suggestedName: string }) => Promise<FileSystemFileHandle>;
  }
}

/** The files that the user chose in this visit, by model, each with the time that our last write gave it. */
const chosenFiles = new Map<string, { handle: FileSystemFileHandle; lastModified: number }>();

export function tellSaved(name: string, isNowUtf8: boolean): void {
  notify(`Saved ${name}${isNowUtf8 ? " as UTF-8, because its old encoding cannot hold this text" : ""}`);
}

export function downloadModel({ id, name, kind, text }: Pick<ModelRecord, "id" | "name" | "kind" | "text">): void {
  const { bytes, isNowUtf8 } = encodeText(text, workspace.get(id)?.style);
  // With a text type, some browsers add ".txt" to the name.
  download(withExtension(name, kind), bytes, "application/octet-stream");
  if (isNowUtf8) tellSaved(name, isNowUtf8);
}

export async function downloadWorkspace(): Promise<void> {
  const day = new Date().toLocaleDateString("sv");
  download(`faultline-workspace-${day}.json`, await exportArchive(workspace), "application/json");
}

/** The file chosen before, unless another program has changed it since: the browser's dialog then asks again. */
async function unchangedFile(id: string): Promise<FileSystemFileHandle | undefined> {
  const chosen = chosenFiles.get(id);
  if (!chosen) return undefined;
  const file = await chosen.handle.getFile().catch(() => undefined);
  if (file?.lastModified === chosen.lastModified) return chosen.handle;
  notify(`Another program has changed ${chosen.handle.name}. Choose where to save`, { tone: "warning" });
  return undefined;
}

/** To a file of the user's choice, where the browser offers that, and otherwise as a download. */
export async function saveToChosenFile(record: ModelRecord): Promise<void> {
  const { id, name, kind, text, style } = record;
  void setVersionAside(id, text, "saved");
  if (!window.showSaveFilePicker) return downloadModel(record);
  try {
    const suggestedName = withExtension(name, kind);
    const handle = (await unchangedFile(id)) ?? (await window.showSaveFilePicker({ suggestedName }));
    const stream = await handle.createWritable();
    const { bytes, isNowUtf8 } = encodeText(text, style);
    await stream.write(bytes);
    await stream.close();
    chosenFiles.set(id, { handle, lastModified: (await handle.getFile()).lastModified });
    tellSaved(handle.name, isNowUtf8);
  } catch (error) {
    if ((error as Error).name !== "AbortError") throw error;
  }
}
