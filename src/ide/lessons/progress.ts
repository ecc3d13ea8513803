import { create } from "zustand";
import { workspace } from "../workspace/documents.ts";
import { type LessonRecord, readLessonRecords, updateLessonRecord } from "../workspace/storage/lesson-records.ts";

/** By the id of the lesson. */
export const useProgress = create<{ records: ReadonlyMap<string, LessonRecord> }>(() => ({
  records: readLessonRecords(workspace.notes),
}));

export function refreshProgress(): void {
  useProgress.setState({ records: readLessonRecords(workspace.notes) });
}

/** An undefined result forgets the lesson. */
export function updateRecord(id: string, change: (record: LessonRecord) => LessonRecord | undefined): void {
  updateLessonRecord(workspace.notes, id, change);
  refreshProgress();
}

export function markSolved(id: string, exercise: string): void {
  updateRecord(id, (record) => ({ ...record, solved: [...new Set([...record.solved, exercise])] }));
}

export function countSolved({ exercises, solved }: LessonRecord): number {
  return exercises.filter((name) => solved.includes(name)).length;
}
