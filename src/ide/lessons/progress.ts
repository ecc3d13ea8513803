import * as z from "zod/mini";
import { create } from "zustand";
import { attempt, browserNotes } from "../workspace/storage/notes.ts";

const PREFIX = "faultline-lesson:";

const RECORD = z.object({
  version: z.literal(1),
  /** Both list exercises by the names of their models. */
  exercises: z.array(z.string()),
  solved: z.array(z.string()),
  /** A lesson that came by file or link is kept whole. */
  own: z.optional(z.object({ title: z.string(), text: z.string() })),
});

export type LessonRecord = z.infer<typeof RECORD>;

function storedRecords(): Map<string, LessonRecord> {
  const entries = browserNotes.read(PREFIX).flatMap(([key, json]) => {
    const record = attempt(() => RECORD.parse(JSON.parse(json)));
    return record ? [[key.slice(PREFIX.length), record] as const] : [];
  });
  return new Map(entries);
}

/** By the id of the lesson. */
export const useProgress = create<{ records: ReadonlyMap<string, LessonRecord> }>(() => ({ records: storedRecords() }));

/** Starts from what is stored, which another tab may have changed. An undefined result forgets the lesson. */
export function updateRecord(id: string, change: (record: LessonRecord) => LessonRecord | undefined): void {
  const record = change(storedRecords().get(id) ?? { version: 1, exercises: [], solved: [] });
  if (record) browserNotes.write(PREFIX + id, JSON.stringify(record));
  else browserNotes.remove(PREFIX + id);
  useProgress.setState({ records: storedRecords() });
}

export function markSolved(id: string, exercise: string): void {
  updateRecord(id, (record) => ({ ...record, solved: [...new Set([...record.solved, exercise])] }));
}

export function countSolved({ exercises, solved }: LessonRecord): number {
  return exercises.filter((name) => solved.includes(name)).length;
}
