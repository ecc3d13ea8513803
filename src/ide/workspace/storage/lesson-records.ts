import * as z from "zod/mini";
import { attempt, type Notes } from "../../services/notes.ts";

const PREFIX = "faultline-lesson:";

/** A learner's progress in one lesson. */
export const LESSON_RECORD = z.object({
  version: z.literal(1),
  /** Both list exercises by the names of their models. */
  exercises: z.array(z.string()),
  solved: z.array(z.string()),
  /** A lesson that came by file or link is kept whole. */
  own: z.optional(z.object({ title: z.string(), text: z.string() })),
});

export type LessonRecord = z.infer<typeof LESSON_RECORD>;

/** By the id of the lesson. */
export function readLessonRecords(notes: Notes): Map<string, LessonRecord> {
  const entries = notes.read(PREFIX).flatMap(([key, json]) => {
    const record = attempt(() => LESSON_RECORD.parse(JSON.parse(json)));
    return record ? [[key.slice(PREFIX.length), record] as const] : [];
  });
  return new Map(entries);
}

/** Starts from what is stored, which another tab may have changed. An undefined result forgets the lesson. */
export function updateLessonRecord(
  notes: Notes,
  id: string,
  change: (record: LessonRecord) => LessonRecord | undefined,
): void {
  const record = change(readLessonRecords(notes).get(id) ?? { version: 1, exercises: [], solved: [] });
  if (record) notes.write(PREFIX + id, JSON.stringify(record));
  else notes.remove(PREFIX + id);
}
