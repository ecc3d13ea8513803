import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatSeconds } from "../../src/core/format.ts";
import { type FaultTreeAnswer, spanOf } from "../../src/models/fault-tree/query/index.ts";
import { type Bench, type ProcessRun, runFaultline, SHARED } from "../measure.ts";

const TREES = join(SHARED, "hard-trees");
const HEADLINE = ["--measure", "unreliability", "--measure", "mttf", "--time", "8760"];
const IMPORTANCE = ["--measure", "birnbaum", "--time", "8760"];
const MOST_MEBIBYTES = 200;
/** "About tenfold", at ten times the size. */
const MOST_GROWTH = 15;

interface Run extends ProcessRun {
  readonly answer?: FaultTreeAnswer;
}

function analyze(file: string, args: readonly string[], seconds: number): Run {
  const run = runFaultline(["analyze", file, ...args, "--json", "--timeout", String(seconds)], TREES);
  return { ...run, answer: run.stdout ? JSON.parse(run.stdout) : undefined };
}

export function run(bench: Bench): void {
  const cases: { args: string[] }[] = JSON.parse(readFileSync(join(TREES, "cases.json"), "utf8"));
  for (const file of new Set(cases.map(({ args }) => args[1]))) {
    within(bench, file, "unreliability and MTTF", HEADLINE, 1, MOST_MEBIBYTES);
    within(bench, file, "Birnbaum of all events", IMPORTANCE, 3);
  }
  growth(bench);
  narrowed(bench, "pool-16-3-3", 0.001, 2);
  narrowed(bench, "ring-15", 0.001, 2);
  narrowed(bench, "pool-30-4-3", 0.01, 5);
}

function within(bench: Bench, file: string, what: string, args: string[], seconds: number, mebibytes = Infinity): void {
  const { status, cpuSeconds, peakMiB } = analyze(file, args, 5 * bench.scale(seconds));
  bench.report({
    name: `hard trees: ${file.replace(/^models\/|\.dft$/g, "")}, ${what}`,
    measured: `${status === 0 ? "" : "no answer in "}${formatSeconds(cpuSeconds)} CPU, ${Math.round(peakMiB)} MiB`,
    target: `under ${formatSeconds(bench.scale(seconds))}${mebibytes < Infinity ? ` and ${mebibytes} MiB` : ""}`,
    met: status === 0 && cpuSeconds < bench.scale(seconds) && peakMiB < mebibytes,
  });
}

function narrowed(bench: Bench, model: string, precision: number, seconds: number): void {
  const args = ["--time", "8760", "--precision", String(precision)];
  const { status, cpuSeconds, answer } = analyze(`models/${model}.dft`, args, 2 * bench.scale(seconds));
  const [low, high] = (answer && spanOf(answer.results[0])) ?? [0, 1];
  bench.report({
    name: `hard trees: ${model}, unreliability`,
    measured: `${low === high ? "exact" : `within ${(100 * (high / low - 1)).toPrecision(2)}%`} in ${formatSeconds(cpuSeconds)} CPU`,
    target: `within ${100 * precision}% in ${formatSeconds(bench.scale(seconds))}`,
    met: status === 0 && cpuSeconds < bench.scale(seconds),
  });
}

const each = (size: number, text: (i: number) => string): string =>
  Array.from({ length: size }, (_, i) => text(i)).join(" ");
/** The rates fall with the size, so that the tree is as likely to fail. */
const rate = (size: number, i: number): number => (2e-4 * (1 + i / size)) / size;
const pairs = (size: number): string =>
  each(
    size,
    (i) => `G${i} wsp P${i} S${i}; P${i} lambda=${rate(size, i)}; S${i} lambda=${2 * rate(size, i)} dorm=0.2;`,
  );
const vote = (size: number): string => `T vot2 ${each(size, (i) => `G${i}`)}; ${pairs(size)} X lambda=1e-5;`;
const train = (name: string, size: number): string =>
  `${name} or ${each(size, (i) => name + i)}; ${each(size, (i) => `${name}${i} and ${name}${i}a ${name}${i}b; ${name}${i}a lambda=${rate(size, i)} dorm=0; ${name}${i}b lambda=${2 * rate(size, i)} dorm=0;`)}`;

const SHAPES: Readonly<Record<string, (size: number) => string>> = {
  power: (size) => `${vote(size)} L fdep X ${each(size, (i) => `P${i}`)};`,
  blackout: (size) => `${vote(size)} L fdep X ${each(size, (i) => `P${i} S${i}`)};`,
  switch: (size) =>
    `T or ${each(size, (i) => `G${i} W${i}`)}; ${pairs(size)} X lambda=1e-5; ${each(size, (i) => `W${i} pand X P${i};`)}`,
  trains: (size) => `T csp A B; ${train("A", size)} ${train("B", size)}`,
  protect: (size) => `T pand A B; ${train("A", size)} ${train("B", size)}`,
  warm: (size) =>
    `T wsp ${each(size, (i) => `E${i}`)}; ${each(size, (i) => `E${i} lambda=${size * size * rate(size, i)} dorm=0.01;`)}`,
};

function growth(bench: Bench): void {
  const folder = mkdtempSync(join(tmpdir(), "faultline-hard-"));
  try {
    for (const [shape, text] of Object.entries(SHAPES)) {
      const [small, large] = [30, 300].map((size) => {
        const file = join(folder, `${shape}.dft`);
        writeFileSync(file, `toplevel T; ${text(size)}`);
        const { status, answer } = analyze(file, HEADLINE, bench.scale(20));
        return status === 0 && answer ? answer.stats.seconds : Infinity;
      });
      bench.report({
        name: `hard trees: ${shape}, from 30 to 300 units`,
        measured: `${formatSeconds(small)} to ${formatSeconds(large)}`,
        target: "about tenfold at most",
        met: large < MOST_GROWTH * small,
      });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
