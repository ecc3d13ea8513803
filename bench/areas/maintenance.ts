import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { formatSeconds } from "../../src/core/format.ts";
import { analyzeFaultTree, type FaultTreeAnswer } from "../../src/models/fault-tree/library.ts";
import { type Bench, runFaultline, SHARED } from "../measure.ts";

const FOLDER = join(SHARED, "maintenance");
/** The best wall seconds of QComp 2020. */
const RECORDED: Readonly<Record<string, number>> = {
  "cabinets.3-2-unreliability": 38,
  "cabinets.3-2-unavailability": 5.3,
  "ftpp.2-2-unavailability": 24.6,
};

interface Case {
  readonly id: string;
  readonly tags: readonly string[];
  readonly args: readonly string[];
  readonly expect: Readonly<Record<string, { near: number; rel: number }>>;
}

function scaleCases(bench: Bench): void {
  const cases: Case[] = JSON.parse(readFileSync(join(FOLDER, "cases.json"), "utf8"));
  for (const { id, args, expect } of cases.filter(({ tags }) => tags.includes("scale"))) {
    const { status, stdout, cpuSeconds } = runFaultline(args, FOLDER);
    const { results }: FaultTreeAnswer = status === 0 ? JSON.parse(stdout) : { results: [] };
    const isRight = Object.values(expect).every(
      ({ near, rel }, i) => Math.abs((results[i]?.value ?? 0) / near - 1) <= rel,
    );
    if (!isRight) throw new Error(`${id}: wrong answer (status ${status})\n${stdout}`);
    const seconds = id in RECORDED ? 2 : 1;
    bench.report({
      name: `Maintenance, ${id}`,
      measured: `${formatSeconds(cpuSeconds)} CPU`,
      baseline: id in RECORDED ? `${RECORDED[id]} s in QComp 2020` : undefined,
      target: `under ${seconds} s`,
      met: cpuSeconds < seconds,
    });
  }
}

function corpus(bench: Bench): void {
  const questions = [
    ["--measure", "unavailability"],
    ["--measure", "unreliability", "--time", "1"],
  ];
  const runs = readdirSync(join(FOLDER, "corpus"))
    .filter((file) => file.endsWith(".dft"))
    .flatMap((file) =>
      questions.map((flags) => {
        const run = runFaultline(["analyze", join("corpus", file), ...flags, "--timeout", "60", "--json"], FOLDER);
        if (run.status !== 0) throw new Error(`${file}: no answer (status ${run.status})`);
        const [{ bounds, interval }] = (JSON.parse(run.stdout) as FaultTreeAnswer).results;
        const [low, high] = bounds ?? interval ?? [1, 1];
        return { ...run, file, gap: high / low - 1 };
      }),
    );
  const slowest = runs.reduce((a, b) => (b.cpuSeconds > a.cpuSeconds ? b : a));
  const [gap, peakMiB] = [Math.max(...runs.map((run) => run.gap)), Math.max(...runs.map((run) => run.peakMiB))];
  bench.report({
    name: `Maintenance corpus, worst of ${runs.length} questions`,
    measured: `within ${(100 * gap).toPrecision(2)}%, ${formatSeconds(slowest.cpuSeconds)} CPU (${slowest.file}), ${Math.round(peakMiB)} MiB`,
    target: "within 1% in 10 s and 1 GB",
    met: gap <= 0.01 && slowest.cpuSeconds < 10 && peakMiB < 1000,
  });
}

function changedInterval(bench: Bench): void {
  const text = readFileSync("src/models/fault-tree/examples/safety-loop.dft", "utf8");
  const seconds = [8760, 4380, 13_140, 17_520, 2190, 10_000].map((T) => {
    const before = process.cpuUsage();
    analyzeFaultTree(text, {
      measures: ["mean-unavailability", "failure-frequency"],
      times: [87_600],
      constants: { T },
    });
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1e6;
  });
  // The first is the opening of the file.
  const median = seconds.slice(1).sort((a, b) => a - b)[2];
  bench.report({
    name: "Safety loop, from a changed interval to PFDavg and PFH, median of 5",
    measured: `${formatSeconds(median)} CPU`,
    target: "under 100 ms",
    met: median < 0.1,
  });
}

export function run(bench: Bench): void {
  scaleCases(bench);
  corpus(bench);
  changedInterval(bench);
}
