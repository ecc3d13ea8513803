import { InputError } from "../../core/runtime/errors.ts";
import { locate } from "../../core/source/diagnostic.ts";
import { checkFileSize, decodeText, sourceText } from "../../core/text/decode.ts";
import { exercisesOf, type Lesson, parseLesson } from "../../lessons/lesson.ts";
import type { LessonRecord } from "../workspace/storage/lesson-records.ts";
import { COURSE } from "./course.ts";
import { showModel } from "./lesson-models.ts";
import { updateRecord, useProgress } from "./progress.ts";
import { type OpenLesson, showLesson } from "./session.ts";

/** Shows a lesson of the course, or one that was opened before, with its first model. */
export async function openStoredLesson(id: string): Promise<void> {
  const open = await load(id);
  if (open) begin(open);
}

/** After a reload the workspace brings back the model by itself. */
export async function resumeLesson(id: string): Promise<void> {
  const open = await load(id);
  if (open) showLesson(open);
}

/** A teacher's lesson is known by its title, so a corrected copy replaces it and keeps the progress. */
export function openLessonText(written: string): void {
  const text = sourceText(written);
  const lesson = parse(text);
  begin({ id: `own:${lesson.title}`, text, lesson }, { title: lesson.title, text });
}

export async function openLessonFile(file: File): Promise<void> {
  checkFileSize(file.size);
  openLessonText(decodeText(new Uint8Array(await file.arrayBuffer())).text);
}

async function load(id: string): Promise<OpenLesson | undefined> {
  const text =
    useProgress.getState().records.get(id)?.own?.text ?? (await COURSE.find((entry) => entry.id === id)?.load());
  return text === undefined ? undefined : { id, text, lesson: parse(text) };
}

function parse(text: string): Lesson {
  try {
    return parseLesson(text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ line, message }] = locate(error.diagnostics, text);
    throw new InputError(`line ${line}: ${message}`);
  }
}

function begin(open: OpenLesson, own?: LessonRecord["own"]): void {
  const exercises = exercisesOf(open.lesson).map(({ model }) => model.name);
  updateRecord(open.id, (record) => ({ ...record, exercises, own: own ?? record.own }));
  showLesson(open);
  const first = open.lesson.blocks.find((block) => block.kind !== "prose");
  if (first) showModel(first.kind === "model" ? first.model : first.exercise.model);
}
