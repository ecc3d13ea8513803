import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findOnPath } from "../../scripts/chromium.mjs";
import { type Bench, type ProcessRun, runFaultline, runProcess, SHARED } from "../measure.ts";

const ROUNDS = 3;
const ERROR_FACTOR = 3;

function leastCpu(run: () => ProcessRun): number {
  return Math.min(...Array.from({ length: ROUNDS }, () => run().cpuSeconds));
}

function sample(file: string, samples: number, ...flags: string[]): ProcessRun {
  const run = runFaultline([
    "analyze",
    file,
    "--measure",
    "unreliability",
    "--uncertainty",
    `${samples}`,
    "--json",
    ...flags,
  ]);
  const { uncertainty } = JSON.parse(run.stdout).results[0];
  if (!(uncertainty.samples === samples && uncertainty.deviation > 0)) throw new Error(`${file} was not sampled`);
  return run;
}

function baobab(bench: Bench, file: string): void {
  const text = readFileSync(join(SHARED, "fault-trees/corpus/scram/aralia/baobab1.xml"), "utf8");
  const law = `<lognormal-deviate>$&<float value="${ERROR_FACTOR}"/><float value="0.95"/></lognormal-deviate>`;
  writeFileSync(file, text.replace(/<float [^>]*>/g, law));
  const seconds = leastCpu(() => sample(file, 10_000));
  const flags = ["--uncertainty", "true", "--num-trials", "10000", file, "-o", "/dev/null"];
  const scram = findOnPath("scram") ? leastCpu(() => runProcess("scram", flags)) : undefined;
  bench.report({
    name: "10,000 samples of baobab1, all events log-normal",
    measured: `${seconds.toFixed(2)} s CPU${scram ? ` (${(seconds / scram).toFixed(2)} of SCRAM's)` : ""}`,
    baseline: scram ? `SCRAM ${scram.toFixed(2)} s` : "SCRAM is not installed",
    target: "at most half",
    met: scram === undefined ? undefined : seconds <= scram / 2,
  });
}

function cas(bench: Bench, file: string): void {
  const laws: string[] = [];
  const text = readFileSync("src/models/fault-tree/examples/cardiac-assist-system.dft", "utf8").replace(
    /lambda=([\d.]+)/g,
    (_, rate) => `lambda=r${laws.push(`param r${laws.length + 1} ~ lognormal(${rate},${ERROR_FACTOR});\n`)}`,
  );
  writeFileSync(file, laws.join("") + text);
  const seconds = leastCpu(() => sample(file, 1000, "--time", "1"));
  bench.report({
    name: "1,000 samples of CAS, all rates log-normal",
    measured: `${seconds.toFixed(2)} s CPU`,
    target: "under 1 s",
    met: seconds < 1,
  });
}

/** Whole processes on both sides, the best of a few. */
export function run(bench: Bench): void {
  const folder = mkdtempSync(join(tmpdir(), "faultline-bench-"));
  try {
    baobab(bench, join(folder, "baobab1.xml"));
    cas(bench, join(folder, "cas.dft"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
