// Runs the examples in the manual. A fence with `title=FILE` is a file; a `console` fence is commands with their output.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "@playwright/test";
import { MAIN } from "./faultline.ts";

const DOCS = readdirSync("docs", { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".md"));
const PAGES = ["README.md", "CONTRIBUTING.md", ...DOCS.map((file) => join("docs", file))];
const SHELL_FUNCTION = `faultline() { "${process.execPath}" "${MAIN}" "$@"; }`;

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
    for (const run of runs) {
      const [command, ...shown] = run.replaceAll("\\\n", " ").split("\n");
      const { stdout, status } = spawnSync("bash", ["-c", `${SHELL_FUNCTION}\n{ ${command}\n} 2>&1`], {
        cwd,
        encoding: "utf8",
      });
      expect.soft(missingLine(shown, stdout), `${command}\n${stdout}`).toBeUndefined();
      if (shown.join("").trim() === "") expect.soft(status, `${command}\n${stdout}`).toBeLessThanOrEqual(1);
    }
  });
}
