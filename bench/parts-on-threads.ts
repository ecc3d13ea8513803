import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { formatSeconds } from "../src/core/format.ts";
import { treeOfParts } from "../src/models/fault-tree/engines/state-space/testing/costly-parts.ts";
import type { FaultTreeAnswer } from "../src/models/fault-tree/query/index.ts";
import { type Bench, runFaultline, runProcess } from "./measure.ts";

const CHAINS_ONLY = ["--disable", "curves", "--disable", "conditioning"];

/** A process that is held to one core uses no pool. */
export function partsOnThreads(bench: Bench): void {
  const folder = mkdtempSync(join(tmpdir(), "faultline-parts-"));
  try {
    writeFileSync(join(folder, "parts.dft"), treeOfParts([5, 5, 5, 5]));
    const args = ["analyze", "parts.dft", "--measure", "unreliability", "--time", "2", "--json", ...CHAINS_ONLY];
    const onOneCore = ["-c", "0", process.execPath, resolve("dist/node/cli/main.js"), ...args];
    const runs = [runFaultline(args, folder), runProcess("taskset", onOneCore, folder)];
    const [pooled, alone] = runs.map(({ stdout }): FaultTreeAnswer => JSON.parse(stdout));
    if (pooled.results[0].value !== alone.results[0].value) throw new Error("the pool changes the unreliability");
    bench.report({
      name: `dynamic trees: four unequal costly parts, on a pool of ${availableParallelism()}`,
      measured: formatSeconds(pooled.stats.seconds),
      baseline: `on one core, without the pool: ${formatSeconds(alone.stats.seconds)}`,
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
