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
  /** Files that gave way to a later or better named one of the same student. */
  readonly superseded: readonly HandIn[];
}

interface Match {
  readonly exercise: string;
  /** What the name says besides the exercise: the student. */
  readonly rest: string;
  /** Of one student's files for an exercise the highest counts: those with its name, and of these the last download. */
  readonly rank: number;
}

const NAMED = 1e6;

/**
 * A hand-in is `STUDENT/EXERCISE.dft` or `STUDENT-EXERCISE.dft`. Where a lesson has one exercise of a kind, any name
 * but that of one of its other models will do. Links are not followed: an archive must not reach outside the folder.
 */
export function collectHandIns(folder: string, exercises: readonly string[], demos: readonly string[]): Collection {
  const students = new Map<string, string>();
  const found: { handIn: HandIn; rank: number }[] = [];
  const strays: string[] = [];
  function enrol(name: string): string {
    const key = name.normalize("NFC").toLowerCase();
    if (!students.has(key)) students.set(key, name);
    return students.get(key) as string;
  }
  function add(entry: Dirent, place: string, owner?: string): void {
    const file = join(place, entry.name);
    const match = entry.isFile() ? matchModel(entry.name, exercises, demos) : undefined;
    if (!match || !exercises.includes(match.exercise)) return void strays.push(file);
    const student = owner ?? enrol(match.rest || entry.name);
    found.push({ handIn: { student, exercise: match.exercise, file }, rank: match.rank });
  }
  for (const entry of entriesOf(folder)) {
    const path = join(folder, entry.name);
    const owner = entry.isDirectory() ? enrol(entry.name) : undefined;
    if (owner === undefined) add(entry, folder);
    else for (const inner of entriesOf(path)) add(inner, path, owner);
  }
  const keyOf = ({ student, exercise }: HandIn): string => `${student}/${exercise}`;
  const highest = new Map(found.toSorted((a, b) => a.rank - b.rank).map(({ handIn, rank }) => [keyOf(handIn), rank]));
  const those = (counts: boolean): HandIn[] =>
    found.flatMap(({ handIn, rank }) => ((rank === highest.get(keyOf(handIn))) === counts ? handIn : []));
  return { students: [...students.values()], handIns: those(true), strays, superseded: those(false) };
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

function stemOf(name: string): string {
  return name.normalize("NFC").replace(/\.[^.]+?(\.txt)?$/i, "");
}

function matchModel(name: string, exercises: readonly string[], demos: readonly string[]): Match | undefined {
  const isOfKind = (model: string): boolean => kindByName(model) === kindByName(name);
  const longestFirst = [...exercises, ...demos].filter(isOfKind).sort((a, b) => b.length - a.length);
  const whole = stemOf(name);
  // A browser numbers a second download ` (1)` or `(1)`, and a course's site a second hand-in `-1`.
  const [, plain = whole, download = "0"] = /^(.*?) ?\((\d{1,3})\)$/.exec(whole) ?? [];
  const [, first = plain, again = download] = /^(.*)-(\d{1,3})$/.exec(plain) ?? [];
  for (const [stem, copy] of [
    [plain, download],
    [first, again],
  ]) {
    const exercise = longestFirst.find((model) => stem.toLowerCase().endsWith(stemOf(model).toLowerCase()));
    if (exercise === undefined) continue;
    const rest = stem.slice(0, -stemOf(exercise).length).replace(/[\s._-]+$/, "");
    return { exercise, rest, rank: NAMED + Number(copy) };
  }
  const [only, second] = exercises.filter(isOfKind);
  return only !== undefined && second === undefined
    ? { exercise: only, rest: plain, rank: Number(download) }
    : undefined;
}
