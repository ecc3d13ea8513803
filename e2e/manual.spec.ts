// Runs the examples in the manual. A fence with `title=FILE` is a file; a `console` fence is commands with their output.
// Each must exit with 0, unless `$ echo $?` follows it and shows another status.
import { spawnSync } from "node:child_process";
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "@playwright/test";
import { MAIN } from "./faultline.ts";

const DOCS = readdirSync("docs", { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".md"));
const PAGES = ["README.md", "CONTRIBUTING.md", ...DOCS.map((file) => join("docs", file))];
const PROGRAMS: Record<string, string[]> = { faultline: [MAIN], node: [] };
const SHOW_STATUS = "echo $?";

/** Runs a command of words and quoted words as a shell would, with both streams in the order of their writing. */
function run(command: string, cwd: string): { output: string; status: number | null } {
  const words = [...command.matchAll(/"([^"]*)"|'([^']*)'|(\S+)/g)];
  expect(
    words.filter(([, , , bare = ""]) => /[|&;<>$*"']/.test(bare)),
    `${command} needs a shell`,
  ).toEqual([]);
  const [program, ...args] = words.map(([, double, single, bare]) => double ?? single ?? bare);
  expect(Object.keys(PROGRAMS)).toContain(program);
  const log = join(cwd, "..", "output.txt");
  const stream = openSync(log, "w");
  const { status } = spawnSync(process.execPath, [...PROGRAMS[program], ...args], {
    cwd,
    stdio: ["ignore", stream, stream],
  });
  closeSync(stream);
  return { output: readFileSync(log, "utf8"), status };
}

/** The lines shown must appear in this order. Others, such as timings, may come between. */
function missingLine(shown: readonly string[], output: string): string | undefined {
  const tidy = (line: string) => line.trim().replace(/\s+/g, " ");
  const lines = output.split("\n").map(tidy);
  let next = 0;
  return shown.map(tidy).find((line) => {
    if (line === "" || line === "...") return false;
    next = lines.indexOf(line, next) + 1;
    return next === 0;
  });
}

for (const page of PAGES) {
  const text = readFileSync(page, "utf8");
  const fences = [...text.matchAll(/^(`{3,})(\w*)(?: title=(\S+))?\n(.*?)^\1$/gms)];

  test(`the links of ${page} lead somewhere`, () => {
    const prose = fences.reduce((rest, [fence]) => rest.replace(fence, ""), text).replace(/`[^`\n]*`/g, "");
    const targets = [...prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(dirname(page), target)))).toEqual([]);
  });

  if (!fences.some(([, , language]) => language === "console")) continue;
  test(`the examples of ${page} give what it says`, () => {
    const cwd = test.info().outputPath("page");
    mkdirSync(join(cwd, "node_modules"), { recursive: true });
    symlinkSync(resolve("."), join(cwd, "node_modules/faultline"));
    for (const [, , , file, content] of fences.filter((fence) => fence[3])) {
      mkdirSync(dirname(join(cwd, file)), { recursive: true });
      writeFileSync(join(cwd, file), content);
    }
    const runs = fences
      .filter(([, , language]) => language === "console")
      .flatMap((fence) => fence[4].split(/^\$ /m).slice(1));
    const steps = runs.map((step) => step.replaceAll("\\\n", " ").split("\n"));
    for (const [index, [command, ...shown]] of steps.entries()) {
      if (command === SHOW_STATUS) continue;
      const { output, status } = run(command, cwd);
      const [next, shownStatus] = steps[index + 1] ?? [];
      expect.soft(missingLine(shown, output), `${command}\n${output}`).toBeUndefined();
      expect.soft(status, `the status of ${command}\n${output}`).toBe(next === SHOW_STATUS ? Number(shownStatus) : 0);
    }
  });
}
