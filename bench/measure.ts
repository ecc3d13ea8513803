import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

/** The folder with the reference models. */
export const SHARED = resolve(process.env.FAULTLINE_SHARED ?? "../shared");

/** One line of the benchmark's table. */
export interface Figure {
  readonly name: string;
  readonly measured: string;
  readonly baseline?: string;
  readonly target?: string;
  /** Absent where there is no target, or a peer is not installed. */
  readonly met?: boolean;
}

export interface Bench {
  /** Turns a time recorded on the baselines' machine into one for this machine, by the yardstick. */
  readonly scale: (recordedSeconds: number) => number;
  readonly report: (figure: Figure) => void;
}

export interface ProcessRun {
  readonly status: number | null;
  readonly stdout: string;
  readonly wallSeconds: number;
  /** User and system time of the whole process, start-up included. */
  readonly cpuSeconds: number;
  readonly peakMiB: number;
}

/** Runs a program under GNU time. */
export function runProcess(program: string, args: readonly string[], cwd?: string): ProcessRun {
  const folder = mkdtempSync(join(tmpdir(), "faultline-bench-"));
  try {
    const file = join(folder, "usage");
    const start = performance.now();
    // Node parses extra certificates at every start, and nothing here uses the network.
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
    const options = { cwd, env, encoding: "utf8", maxBuffer: 2 ** 30 } as const;
    const { status, stdout, error } = spawnSync(
      "time",
      ["-q", "-o", file, "-f", "%U %S %M", program, ...args],
      options,
    );
    if (error) throw new Error(`the benchmark needs GNU time (Debian: time): ${error.message}`);
    const wallSeconds = (performance.now() - start) / 1000;
    const [user, system, kibibytes] = readFileSync(file, "utf8").trim().split(" ").map(Number);
    return { status, stdout, wallSeconds, cpuSeconds: user + system, peakMiB: kibibytes / 1024 };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function runFaultline(args: readonly string[], cwd?: string): ProcessRun {
  return runProcess(process.execPath, [resolve("dist/node/cli/main.js"), ...args], cwd);
}
