import * as z from "zod/mini";
import { InputError } from "../../../core/runtime/errors.ts";
import { newId } from "../../document/open-document.ts";
import { attempt } from "../../services/notes.ts";
import { LESSON_RECORD, type LessonRecord, readLessonRecords, updateLessonRecord } from "./lesson-records.ts";
import { freeName, isOwnWork } from "./names.ts";
import { EARLIER_VERSION, MODEL_RECORD } from "./record.ts";
import type { Workspace } from "./workspace.ts";

const FORMAT = "faultline-workspace";
const VERSION = 1;

const ARCHIVED_MODEL = z.extend(
  z.pick(MODEL_RECORD, { kind: true, name: true, text: true, view: true, modified: true, style: true }),
  {
    /** A lesson finds the attempt at an exercise by it. */
    id: z.optional(z.string()),
    versions: z.array(EARLIER_VERSION),
  },
);

const ARCHIVE = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  models: z.array(ARCHIVED_MODEL),
  lessons: z.optional(z.record(z.string(), LESSON_RECORD)),
});

type ArchivedModel = z.infer<typeof ARCHIVED_MODEL>;

/** The beginning of a file is enough to tell. */
export function isArchive(head: string): boolean {
  return new RegExp(`"format"\\s*:\\s*"${FORMAT}"`).test(head);
}

/** It works from memory where the database does not. */
async function ownModels(workspace: Workspace): Promise<ArchivedModel[]> {
  await workspace.flush();
  const models: ArchivedModel[] = [];
  for (const { id, kind, name, text, view, modified, style, file } of workspace.all().filter(isOwnWork)) {
    const versions = await workspace.database.versions(id).catch(() => []);
    // The id of a served file is its path, which means nothing elsewhere.
    models.push({ id: file ? undefined : id, kind, name, text, view, modified, style, versions });
  }
  return models;
}

/** Every model with its earlier versions, and the progress in the lessons, as JSON. */
export async function exportArchive(workspace: Workspace): Promise<string> {
  const models = await ownModels(workspace);
  const lessons = Object.fromEntries(readLessonRecords(workspace.notes));
  return `${JSON.stringify({ format: FORMAT, version: VERSION, models, lessons }, undefined, 1)}\n`;
}

/** The time of its last edit stays with a text through renaming and, as a version's time, through further edits. */
function holds(own: ArchivedModel, { id, name, text, modified }: ArchivedModel): boolean {
  if (own.text === text && (own.name === name || own.modified === modified || (id && own.id === id))) return true;
  return own.versions.some((version) => version.time === modified && version.text === text);
}

async function addModel(workspace: Workspace, { id: wanted, versions, ...model }: ArchivedModel): Promise<void> {
  const holder = wanted === undefined ? undefined : workspace.get(wanted);
  const id = wanted !== undefined && (!holder || holder.isUntouched) ? wanted : newId();
  const name = freeName(model.name, workspace.all());
  if (id === holder?.id) workspace.update(id, { ...model, name, isUntouched: undefined });
  else workspace.add({ ...model, version: 1, id, name });
  await workspace.flush();
  // Where the database fails, the flush has already told the user.
  await workspace.database.addVersions(id, versions).catch(() => {});
}

function joinProgress(here: LessonRecord, imported: LessonRecord): LessonRecord {
  const exercises = here.exercises.length > 0 ? here.exercises : imported.exercises;
  const solved = [...new Set([...here.solved, ...imported.solved])];
  return { version: 1, exercises, solved, own: here.own ?? imported.own };
}

/** Adds the models and the progress that are not there yet, and replaces nothing. */
export async function importArchive(
  workspace: Workspace,
  json: string,
): Promise<{ added: number; known: number; lessons: number }> {
  const content = attempt(() => JSON.parse(json));
  if (content?.version > VERSION) throw new InputError("a newer Faultline exported this workspace; update this one");
  const archive = ARCHIVE.safeParse(content).data;
  if (!archive) throw new InputError("this workspace file is cut off or damaged, so nothing was imported");
  const own = await ownModels(workspace);
  const fresh = archive.models.filter((model) => !own.some((candidate) => holds(candidate, model)));
  for (const model of fresh) await addModel(workspace, model);
  const lessons = Object.entries(archive.lessons ?? {});
  for (const [id, record] of lessons) updateLessonRecord(workspace.notes, id, (here) => joinProgress(here, record));
  return { added: fresh.length, known: archive.models.length - fresh.length, lessons: lessons.length };
}
