import * as z from "zod/mini";
import { InputError } from "../../../core/runtime/errors.ts";
import { newId } from "../../document/open-document.ts";
import { freeName, isOwnWork } from "../names.ts";
import { attempt } from "./notes.ts";
import { EARLIER_VERSION, MODEL_RECORD } from "./record.ts";
import type { Workspace } from "./workspace.ts";

const FORMAT = "faultline-workspace";
const VERSION = 1;

const ARCHIVE = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  models: z.array(
    z.extend(z.pick(MODEL_RECORD, { kind: true, name: true, text: true, view: true, modified: true }), {
      versions: z.array(EARLIER_VERSION),
    }),
  ),
});

/** The beginning of a file is enough to tell. */
export function isArchive(head: string): boolean {
  return new RegExp(`"format"\\s*:\\s*"${FORMAT}"`).test(head);
}

/** Every model with its earlier versions, as JSON. It works from memory where the database does not. */
export async function exportArchive(workspace: Workspace): Promise<string> {
  await workspace.flush();
  const models: z.infer<typeof ARCHIVE>["models"] = [];
  for (const { id, kind, name, text, view, modified } of workspace.all().filter(isOwnWork)) {
    models.push({ kind, name, text, view, modified, versions: await workspace.database.versions(id).catch(() => []) });
  }
  return `${JSON.stringify({ format: FORMAT, version: VERSION, models }, undefined, 1)}\n`;
}

/** Adds the models that are not there yet, and replaces none. */
export async function importArchive(workspace: Workspace, json: string): Promise<{ added: number; known: number }> {
  const content = attempt(() => JSON.parse(json));
  if (content?.version > VERSION) throw new InputError("a newer Faultline exported this workspace; update this one");
  const models = ARCHIVE.safeParse(content).data?.models;
  if (!models) throw new InputError("this workspace file is cut off or damaged, so nothing was imported");
  const own = workspace.all().filter(isOwnWork);
  const fresh = models.filter(({ name, text }) => !own.some((model) => model.name === name && model.text === text));
  for (const { versions, ...model } of fresh) {
    const id = newId();
    workspace.add({ ...model, version: 1, id, name: freeName(model.name, workspace.all()) });
    await workspace.flush();
    // Where the database fails, the flush has already told the user.
    await workspace.database.addVersions(id, versions).catch(() => {});
  }
  return { added: fresh.length, known: models.length - fresh.length };
}
