import { type Dirent, readdirSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../core/runtime/errors.ts";
import { kindByName } from "../../models/kinds.ts";
import { describeFileError } from "../files.ts";

export interface HandIn {
  readonly student: string;
  /** The name of the exercise's model. */
  readonly exercise: string;
  readonly file: string;
}

export interface Collection {
  /** Also those whose folder has no hand-in. */
  readonly students: readonly string[];
  readonly handIns: readonly HandIn[];
  /** Files that belong to no exercise. */
  readonly strays: readonly string[];
}

/**
 * A hand-in is `STUDENT/EXERCISE.dft` or `STUDENT-EXERCISE.dft`. Where a lesson has one exercise of a kind,
 * any name will do. Links are not followed: a student's archive must not reach outside the folder.
 */
export function collectHandIns(folder: string, exercises: readonly string[]): Collection {
  const students = new Set<string>();
  const handIns: HandIn[] = [];
  const strays: string[] = [];
  function add(entry: Dirent, place: string, owner?: string): void {
    const file = join(place, entry.name);
    const match = entry.isFile() ? matchExercise(entry.name, exercises) : undefined;
    if (!match) return void strays.push(file);
    const student = owner ?? (match.rest || entry.name);
    students.add(student);
    handIns.push({ student, exercise: match.exercise, file });
  }
  for (const entry of entriesOf(folder)) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) students.add(entry.name);
    if (entry.isDirectory()) for (const inner of entriesOf(path)) add(inner, path, entry.name);
    else add(entry, folder);
  }
  return { students: [...students], handIns, strays };
}

function entriesOf(folder: string): Dirent[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !/^(\.|__MACOSX$)/.test(name));
    return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    const isFile = (error as NodeJS.ErrnoException).code === "ENOTDIR";
    throw new InputError(`cannot read the folder ${folder}: ${isFile ? "it is a file" : describeFileError(error)}`);
  }
}

/** Without the extension, and without the ` (2)` that a browser adds to a second download. */
function stemOf(name: string): string {
  return name.normalize("NFC").replace(/( \(\d+\))?\.[^.]+?(\.txt)?$/i, "");
}

function matchExercise(name: string, exercises: readonly string[]): { exercise: string; rest: string } | undefined {
  const stem = stemOf(name);
  const ofKind = exercises.filter((exercise) => kindByName(exercise) === kindByName(name));
  const longestFirst = ofKind.toSorted((a, b) => b.length - a.length);
  const named = longestFirst.find((exercise) => stem.toLowerCase().endsWith(stemOf(exercise).toLowerCase()));
  if (named) return { exercise: named, rest: stem.slice(0, -stemOf(named).length).replace(/[\s._-]+$/, "") };
  return ofKind.length === 1 ? { exercise: ofKind[0], rest: stem } : undefined;
}
