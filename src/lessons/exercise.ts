import type { Range } from "../core/source/range.ts";

export interface LessonModel {
  /** A file name, which is unique in its lesson. Its extension tells the kind. */
  readonly name: string;
  readonly text: string;
  /** How the IDE first shows it, in the keys of a share link. */
  readonly view: Readonly<Record<string, unknown>>;
  /** Its first line in the lesson. */
  readonly range: Range;
}

/** One line of a `check` block: `key: value`. */
export interface Rule {
  readonly key: string;
  readonly value: string;
  readonly range: Range;
}

export interface Exercise {
  /** What the learner starts from. */
  readonly model: LessonModel;
  readonly rules: readonly Rule[];
  readonly hints: readonly string[];
}

export interface Trace {
  readonly title: string;
  /** One sentence each. */
  readonly steps: readonly string[];
  /** What makes the IDE play it, in the keys of a share link. */
  readonly view?: LessonModel["view"];
}

/** Why an attempt misses a goal. */
export interface Failure {
  readonly reason: string;
  readonly traces?: readonly Trace[];
}

export interface Finding extends Partial<Failure> {
  /** For people: "The MTTF must be at least 5". */
  readonly goal: string;
  /** `open` where an error in the model keeps it from being tried. */
  readonly status: "met" | "missed" | "open";
}

export interface Grade {
  readonly passed: boolean;
  readonly findings: readonly Finding[];
}
