import { spawnSync } from "node:child_process";
import { resolve } from "node:path";

export const MAIN = resolve("dist/node/cli/main.js");

/** Runs the built command line. */
export function faultline(args: readonly string[], cwd?: string) {
  return spawnSync(process.execPath, [MAIN, ...args], { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
}
