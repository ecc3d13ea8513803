import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterEach, expect, test, vi } from "vitest";
import { exercisesOf, parseLesson } from "../../lessons/lesson.ts";
import { Flags } from "../flags.ts";
import { gradeFolder } from "./grade.ts";

const LESSON = fileURLToPath(new URL("../../lessons/course/02-when-order-matters.md", import.meta.url));
const [backup, fuse] = exercisesOf(parseLesson(readFileSync(LESSON, "utf8"))).map(({ model }) => model.text);
const RIGHT = {
  backup: backup.replace("and Disk Job", "pand Job Disk"),
  fuse: fuse.replace("or Short", "por Short Fuse"),
};

afterEach(() => vi.restoreAllMocks());

async function grade(files) {
  const folder = mkdtempSync(join(tmpdir(), "faultline-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  const [out, err] = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, "write").mockReturnValue(true));
  const status = await gradeFolder(LESSON, folder, new Flags([]));
  rmSync(folder, { recursive: true });
  return { status, out: out.mock.calls.join(""), err: err.mock.calls.join("") };
}

test("a folder of hand-ins gives a table, and the reason for each failure", async () => {
  const { status, out, err } = await grade({
    "ada/backup.dft": RIGHT.backup,
    "ada/Fuse (1).DFT.txt": Buffer.from(`\ufeff${RIGHT.fuse}`, "utf16le"),
    "ben-backup.dft": backup,
    "cy/fuse.dft": Buffer.from([0, 1, 2, 3, 4]),
    "cy/notes.docx": "",
  });
  expect(status).toBe(0);
  expect(out.split("\n").slice(0, 4)).toEqual([
    "student  backup.dft  fuse.dft  passed",
    "ada      pass        pass      2 of 2",
    "ben      FAIL        missing   0 of 2",
    "cy       missing     FAIL      0 of 2",
  ]);
  expect(out).toMatch(/fails when Disk fails, then Job fails.*binary file/s);
  expect(err).toMatch(/notes.docx belongs to no exercise/);
});

test("a student's last download counts, however it is numbered and the name is written, and a demo never", async () => {
  const { out, err } = await grade({
    "Gus/backup.dft": backup,
    "Gus/backup(2).dft": RIGHT.backup,
    "Gus/standby.dft": backup,
    "gus_fuse-1.dft": RIGHT.fuse,
    "gus_fuse.dft": fuse,
  });
  expect(out.trim().split("\n")).toEqual([
    "student  backup.dft  fuse.dft  passed",
    "Gus      pass        pass      2 of 2",
  ]);
  expect(err).toMatch(/standby.dft belongs to no exercise.*backup.dft is not graded.*gus_fuse.dft is not graded/s);
});

test("a folder with no hand-ins says how to name them", async () => {
  expect(await grade({})).toMatchObject({ status: 2, err: expect.stringContaining("STUDENT/backup.dft") });
});
