import type { LessonModel } from "../../lessons/exercise.ts";
import { kindOfFile } from "../../models/kinds.ts";
import { ModelDocument } from "../document/model-document.ts";
import { showDocument, useOpenDocument } from "../document/open-document.ts";
import { openModel, replaceText, workspace } from "../workspace/documents.ts";

/** The same on every visit, so that the learner finds the last attempt again. The hash is FNV-1a. */
function documentId({ name, text }: LessonModel): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return `lesson-${(hash >>> 0).toString(36)}-${name}`;
}

/** Shows the learner's copy of a model, which the workspace keeps like any other. */
export function showModel(model: LessonModel): void {
  const { name, text, view } = model;
  const id = documentId(model);
  if (workspace.get(id)?.deleted !== undefined) replaceText(id, text);
  if (!openModel(id)) showDocument(new ModelDocument(id, kindOfFile(name, text).id, { name, text, view }));
}

/** The learner's copy, while it is on screen. */
export function useShownDocument(model: LessonModel): ModelDocument | undefined {
  const id = documentId(model);
  return useOpenDocument((state) => (state.model?.id === id ? state.model : undefined));
}
