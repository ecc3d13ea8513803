import { readFileSync } from "node:fs";
import { join } from "node:path";
import { formatCount, formatNumber, formatSeconds } from "../../src/core/format.ts";
import { type Bench, runFaultline, SHARED } from "../measure.ts";

const FOLDER = join(SHARED, "markov");
const [MOST_SECONDS, MOST_MIB, LEAST_SPEED_UP] = [10, 1e9 / 2 ** 20, 10];

interface Case {
  readonly id: string;
  readonly args: readonly string[];
  readonly expect: { readonly "results.0.value": { readonly near: number; readonly rel: number } };
  /** A wall time as it was published, on a machine of its day. It is not scaled to this one. */
  readonly peer?: { readonly tool: string; readonly seconds: number; readonly states: number };
}

export function run(bench: Bench): void {
  const cases: Case[] = JSON.parse(readFileSync(join(FOLDER, "cases.json"), "utf8"));
  const speedUps = cases.flatMap(({ id, args, expect, peer }) => {
    if (!peer) return [];
    const { status, stdout, cpuSeconds, peakMiB } = runFaultline(args, FOLDER);
    const { near, rel } = expect["results.0.value"];
    if (status !== 0 || !(Math.abs(JSON.parse(stdout).results[0].value / near - 1) <= rel)) {
      throw new Error(`${id}: wrong answer (status ${status})\n${stdout}`);
    }
    bench.report({
      name: `Markov property, ${id} (${formatCount(peer.states)} states)`,
      measured: `${formatSeconds(cpuSeconds)} CPU, ${Math.round(peakMiB)} MiB`,
      baseline: `${peer.tool}: ${peer.seconds} s`,
      target: `under ${MOST_SECONDS} s and 1 GB`,
      met: cpuSeconds < MOST_SECONDS && peakMiB < MOST_MIB,
    });
    return peer.seconds / cpuSeconds;
  });
  const mean = speedUps.reduce((product, speedUp) => product * speedUp ** (1 / speedUps.length), 1);
  bench.report({
    name: "Markov properties, geometric mean beside the recorded peers",
    measured: `${formatNumber(mean, 3)} times as fast`,
    target: `${LEAST_SPEED_UP} times`,
    met: mean >= LEAST_SPEED_UP,
  });
}
