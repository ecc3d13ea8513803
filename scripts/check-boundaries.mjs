// The linter enforces the import boundaries. This proves that it still does, by planting a breach of each.
import { spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";

/** @type {[folder: string, code: string][]} */
const BREACHES = [
  ["src/core", 'import "../models/kinds.ts";'],
  ["src/core/text", 'import "node:fs";'],
  ["src/core/graph", "document.close();"],
  ["src/models", 'import "../cli/flags.ts";'],
  ["src/models/fault-tree", 'import "../fuzzy/library.ts";'],
  ["src/models/fdctmc", 'import "../fault-tree/library.ts";'],
  ["src/models/fuzzy", 'import "../../worker/pool.ts";'],
  ["src/models/confidentiality", "process.exit();"],
  ["src/worker", 'import "../cli/flags.ts";'],
  ["src/cli", 'import "../ide/main.tsx";'],
  ["src/ide/canvas", 'import "../../models/fuzzy/library.ts";'],
  ["src/ide/kinds/fault-tree", 'import "../../../models/fuzzy/library.ts";'],
];

const files = BREACHES.map(([folder]) => `${folder}/planted-breach.ts`);
try {
  for (const [index, file] of files.entries()) writeFileSync(file, `${BREACHES[index][1]}\n`);
  const { stdout } = spawnSync("npx", ["biome", "lint", "--reporter=github", "--max-diagnostics=none", ...files], {
    encoding: "utf8",
  });
  const findings = stdout.split("\n").filter((line) => /noRestricted(Imports|Globals)/.test(line));
  const missed = files.filter((file) => !findings.some((line) => line.includes(file)));
  for (const file of missed) console.error(`The linter did not notice the breach in ${file}.`);
  if (missed.length > 0) process.exitCode = 1;
  else console.log(`The linter caught all ${files.length} planted breaches of the import boundaries.`);
} finally {
  for (const file of files) rmSync(file, { force: true });
}
