import { plural } from "../../core/format.ts";
import { InputError, LimitError } from "../../core/runtime/errors.ts";
import { checkFileSize, decodeText } from "../../core/text/decode.ts";
import { extensionOf, kindByName, kindOfFile, PROPERTY_EXTENSIONS } from "../../models/kinds.ts";
import { withOpener } from "../lessons/actions.ts";
import { refreshProgress } from "../lessons/progress.ts";
import { notifyFailure } from "../services/failures.ts";
import { notify } from "../services/messages.ts";
import { openModel, workspace } from "../workspace/documents.ts";
import { addModel } from "../workspace/models.ts";
import { importArchive, isArchive } from "../workspace/storage/archive.ts";
import { isOwnWork } from "../workspace/storage/names.ts";
import { attachProperties } from "./property-files.ts";

const MAX_ARCHIVE_BYTES = 400 * 2 ** 20;

async function importWorkspace(file: File): Promise<void> {
  if (file.size > MAX_ARCHIVE_BYTES) {
    throw new LimitError("size", `size limit: a workspace file may have ${MAX_ARCHIVE_BYTES / 2 ** 20} MiB`);
  }
  const { added, known, lessons } = await importArchive(workspace, await file.text());
  refreshProgress();
  const progress = lessons > 0 ? ` and the progress in ${plural(lessons, "lesson")}` : "";
  const skipped = known > 0 ? `; the workspace had ${known} already, as a model or an earlier version` : "";
  notify(`Imported ${plural(added, "model")}${progress}${skipped}`);
}

/** Gives the model's id, or nothing for a lesson or a whole workspace. */
async function addFile(file: File): Promise<string | undefined> {
  const head = await file
    .slice(0, 200)
    .text()
    .catch(() => undefined);
  if (head === undefined) throw new InputError("this is a folder, or a file that cannot be read");
  if (/\.(md|markdown)$/i.test(file.name)) return void withOpener((opener) => opener.openLessonFile(file), file.name);
  if (isArchive(head)) return void (await importWorkspace(file));
  checkFileSize(file.size);
  const { name } = file;
  const { text, style } = decodeText(new Uint8Array(await file.arrayBuffer()));
  const same = workspace.all().find((model) => isOwnWork(model) && model.name === name && model.text === text);
  if (same) workspace.update(same.id, { style });
  return same?.id ?? addModel(kindOfFile(name, text).id, { name, text, view: {}, style });
}

/** Adds models and exported workspaces, and shows the last model. One bad file does not stop the rest. */
export async function openFiles(files: readonly File[]): Promise<void> {
  const failures: { name: string; error: unknown }[] = [];
  let last: string | undefined;
  const chains = new Map<string, string>();
  const isProperties = ({ name }: File): boolean => PROPERTY_EXTENSIONS.includes(extensionOf(name));
  for (const file of files.filter((other) => !isProperties(other))) {
    try {
      const id = await addFile(file);
      last = id ?? last;
      if (id && kindByName(file.name)?.id === "fdctmc") chains.set(file.name, id);
    } catch (error) {
      failures.push({ name: file.name, error });
    }
  }
  // Stored before it is shown, in case showing it brings the page down.
  await workspace.flush();
  if (last) openModel(last);
  for (const file of files.filter(isProperties)) {
    await attachProperties(file, chains).catch((error) => failures.push({ name: file.name, error }));
  }
  if (failures.length === 0) return;
  const [{ name, error }, ...others] = failures;
  if (others.length === 0) return notifyFailure(error, name);
  const names = failures.slice(0, 5).map((failure) => failure.name);
  const list = `${names.join(", ")}${failures.length > names.length ? ", …" : ""}`;
  notify(`${failures.length} files did not open (${list}). The first: ${(error as Error).message}`, { tone: "danger" });
}
