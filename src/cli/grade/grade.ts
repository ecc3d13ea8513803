import { toJson } from "../../core/answer.ts";
import { InputError, LimitError } from "../../core/runtime/errors.ts";
import type { Diagnostic } from "../../core/source/diagnostic.ts";
import type { Grade } from "../../lessons/exercise.ts";
import { createGrader, type Grader } from "../../lessons/grade.ts";
import { exercisesOf, parseLesson } from "../../lessons/lesson.ts";
import { readModelText } from "../files.ts";
import { Flags } from "../flags.ts";
import { contextFromFlags, EXIT, runOnFile } from "../run-on-file.ts";
import { clearProgress, formatTable, print, printDiagnostics } from "../terminal.ts";
import { collectHandIns, type HandIn } from "./hand-ins.ts";

const DEFAULT_TIMEOUT = { name: "timeout", value: "20" };

type Result = HandIn & Grade;

export function gradeFolder(lessonFile: string, folder: string, flags: Flags): Promise<number> {
  return runOnFile(lessonFile, async (text) => {
    const start = performance.now();
    const graders = new Map<string, Grader>();
    const lesson = parseLesson(text);
    for (const exercise of exercisesOf(lesson)) graders.set(exercise.model.name, await createGrader(exercise));
    if (graders.size === 0) throw new InputError("this lesson has no exercises");
    const exercises = [...graders.keys()];
    const demos = lesson.blocks.flatMap((block) => (block.kind === "model" ? block.model.name : []));
    const { students, handIns, strays, superseded } = collectHandIns(folder, exercises, demos);
    const warnings = [
      ...strays.map((file) => `${file} belongs to no exercise`),
      ...superseded.map(({ file, exercise }) => `${file} is not graded: there is a later or better named ${exercise}`),
    ].map((message): Diagnostic => ({ severity: "warning", message }));
    printDiagnostics(warnings, lessonFile, text);
    if (handIns.length === 0) throw new InputError(`${folder} has no hand-ins; name them like STUDENT/${exercises[0]}`);

    const limits = new Flags([DEFAULT_TIMEOUT, ...flags.given]);
    const results = handIns.map((handIn) => ({
      ...handIn,
      ...gradeFile(handIn, graders.get(handIn.exercise) as Grader, limits),
    }));
    clearProgress();
    const stats = { seconds: (performance.now() - start) / 1000 };
    print(flags.has("json") ? toJson({ results, warnings, stats }) : describe(students, exercises, results));
    return EXIT.answered;
  });
}

/** One unreadable hand-in must not stop the rest. */
function gradeFile({ file }: HandIn, grader: Grader, limits: Flags): Grade {
  const context = contextFromFlags(limits);
  try {
    const { passed, findings } = grader(readModelText(file), context);
    // How the IDE plays a trace is no part of this command's JSON.
    const plain = findings.map((finding) => ({
      ...finding,
      traces: finding.traces?.map(({ title, steps }) => ({ title, steps })),
    }));
    return { passed, findings: plain };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof LimitError)) throw error;
    return {
      passed: false,
      findings: [{ goal: "The file must be readable", status: "missed", reason: error.message }],
    };
  }
}

function describe(students: readonly string[], exercises: readonly string[], results: readonly Result[]): string {
  const rows = students.map((student) => {
    const cells = exercises.map((exercise) => {
      const tries = results.filter((result) => result.student === student && result.exercise === exercise);
      return tries.map(({ passed }) => (passed ? "pass" : "FAIL")).join(", ") || "missing";
    });
    return [student, ...cells, `${cells.filter((cell) => /^pass(, pass)*$/.test(cell)).length} of ${exercises.length}`];
  });
  const reasons = results
    .filter(({ passed }) => !passed)
    .map(({ file, findings }) => {
      const missed = findings.filter(({ status }) => status === "missed");
      return [file, ...missed.map(({ goal, reason }) => `${goal}; ${reason}`)].join("\n  ");
    });
  return [formatTable([["student", ...exercises, "passed"], ...rows]), ...reasons].join("\n\n");
}
