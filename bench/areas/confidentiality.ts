import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findOnPath } from "../../scripts/chromium.mjs";
import { formatCount } from "../../src/core/format.ts";
import { type Bench, type ProcessRun, runFaultline, runProcess, SHARED } from "../measure.ts";

const FOLDER = join(SHARED, "confidentiality");
const WORKERS = 9;
const STATES = 3 ** WORKERS + 5 ** WORKERS;
const RECORDED_SPIN_SECONDS = 3.6;
const MAX_MIB = 500e6 / 2 ** 20;
const ROUNDS = 3;

function checkPublish(leak: 0 | 1): ProcessRun {
  const constants = ["--const", `N=${WORKERS}`, "--const", `LEAK=${leak}`];
  const run = runFaultline(["check", join(FOLDER, "models/publish.mt"), ...constants, "--full", "--json"]);
  const { results, stats } = JSON.parse(run.stdout);
  const { secure, violated, attack } = results[0];
  const isRight = leak
    ? String(violated) === "ssod-2" && attack.index === WORKERS - 1
    : secure && stats.states === STATES;
  if (!isRight) throw new Error(`wrong answer on publish.mt with LEAK=${leak}`);
  return run;
}

function buildVerifier(folder: string): void {
  const generated = runProcess("spin", ["-o1", "-o2", "-o3", "-a", join(FOLDER, "publish.pml")], folder);
  const compiled = runProcess("gcc", ["-O2", "-DSAFETY", "-DNOREDUCE", "-o", "pan", "pan.c"], folder);
  if (generated.status !== 0 || compiled.status !== 0) throw new Error("SPIN's verifier could not be built");
}

/** SPIN has one state more, in which it chooses the secret. */
function listStates(folder: string): ProcessRun {
  const run = runProcess(join(folder, "pan"), ["-w22"], folder);
  if (!run.stdout.includes(`${STATES + 1} states, stored`)) throw new Error("SPIN lists other states");
  return run;
}

function quickest(runs: readonly ProcessRun[]): ProcessRun {
  return runs.reduce((best, run) => (run.cpuSeconds < best.cpuSeconds ? run : best));
}

/** The two take turns, so that both meet the same load. */
function sideBySide(): { ours: ProcessRun; spin?: ProcessRun } {
  if (!findOnPath("spin") || !findOnPath("gcc")) return { ours: checkPublish(0) };
  const folder = mkdtempSync(join(tmpdir(), "faultline-spin-"));
  try {
    buildVerifier(folder);
    const rounds = Array.from({ length: ROUNDS }, () => [checkPublish(0), listStates(folder)]);
    return { ours: quickest(rounds.map(([ours]) => ours)), spin: quickest(rounds.map(([, spin]) => spin)) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function run({ report, scale }: Bench): void {
  const { ours, spin } = sideBySide();
  const baseline = spin?.cpuSeconds ?? scale(RECORDED_SPIN_SECONDS);
  const name = `SSOD on ${formatCount(STATES)} states`;
  report({
    name: `${name}, CPU time`,
    measured: `${ours.cpuSeconds.toFixed(2)} s`,
    baseline: `SPIN lists them in ${baseline.toFixed(2)} s${spin ? "" : " (recorded; not installed)"}`,
    target: "no longer than SPIN",
    met: spin && ours.cpuSeconds <= baseline,
  });
  report({
    name: `${name}, peak memory`,
    measured: `${ours.peakMiB.toFixed(0)} MiB`,
    baseline: spin && `SPIN ${spin.peakMiB.toFixed(0)} MiB`,
    target: "under 500 MB",
    met: ours.peakMiB < MAX_MIB,
  });
  const leaking = checkPublish(1);
  report({
    name: "The same with a leak, and its shortest attack, CPU time",
    measured: `${leaking.cpuSeconds.toFixed(2)} s, ${leaking.peakMiB.toFixed(0)} MiB`,
  });
}
