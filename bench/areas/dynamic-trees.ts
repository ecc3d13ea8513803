import { readFileSync } from "node:fs";
import { join } from "node:path";
import { formatCount, formatNumber, formatSeconds } from "../../src/core/format.ts";
import type { FaultTreeAnswer } from "../../src/models/fault-tree/query/index.ts";
import { type Bench, runFaultline, SHARED } from "../measure.ts";
import { partsOnThreads } from "../parts-on-threads.ts";

interface Expectation {
  readonly near?: number;
  readonly rel?: number;
  readonly abs?: number;
  readonly atLeast?: number;
  readonly atMost?: number;
}

interface Case {
  readonly id: string;
  readonly args: readonly string[];
  readonly expect: Readonly<Record<string, Expectation>>;
}

interface Measured {
  readonly answer: FaultTreeAnswer;
  /** From the parsed model to the answer, in a new process, as Storm's times are. */
  readonly seconds: number;
  readonly peakMiB: number;
}

const TREES = join(SHARED, "fault-trees");
const CORPUS = join(TREES, "corpus");
const SLOW_FOR_STORM = 0.1;
const FAMILIES = /^(hecs|mcs|cm|rc|sf)[._]/;

export function run(bench: Bench): void {
  const list: Case[] = JSON.parse(readFileSync(join(CORPUS, "cases.json"), "utf8"));
  const cases = new Map(list.map((entry) => [entry.id, entry]));
  const caseOf = (id: string): Case => cases.get(id) as Case;
  const rows = readFileSync(join(CORPUS, "storm.csv"), "utf8").trim().split(/\r?\n/).slice(1);
  const storm = rows
    .map((row) => row.split(","))
    .map(([id, seconds, , , setting]) => ({ id, seconds: Number(seconds), setting }));
  besideStorm(
    bench,
    storm.filter(({ seconds }) => seconds >= SLOW_FOR_STORM).map(({ id, seconds }) => [caseOf(id), seconds]),
  );
  beyondStorm(
    bench,
    storm.filter(({ id, setting }) => setting === "no answer" && FAMILIES.test(id)).map(({ id }) => caseOf(id)),
  );
  within(bench, "sprinkler-dynamic-I", measure(caseOf("sprinkler-dynamic-I")), [25, 2048], [253, 8819]);
  guidance(bench, caseOf("vgs_8-unreliability"));
  const million = ["analyze", "../models/million.dft", "--engine", "state-space", "--no-reduction", "--json"];
  const expect = { "results.0.value": { near: 3.30034632, rel: 1e-6 }, "stats.states": { near: 995_328 } };
  within(bench, "million.dft, no reduction", measure({ id: "million", args: million, expect }), [3, 300], [30, 692]);
  partsOnThreads(bench);
}

/** Throws on a wrong answer. */
function measure({ id, args, expect }: Case): Measured {
  const { status, stdout, peakMiB } = runFaultline(args, CORPUS);
  if (status !== 0) throw new Error(`${id} ended with status ${status}`);
  const answer: FaultTreeAnswer = JSON.parse(stdout);
  for (const [path, { near, rel = 0, abs = 0, atLeast, atMost }] of Object.entries(expect)) {
    const value = Number(
      path.split(".").reduce<unknown>((inner, key) => (inner as Record<string, unknown>)[key], answer),
    );
    const isNear = near === undefined || Math.abs(value - near) <= abs + rel * Math.abs(near);
    if (!(isNear && value >= (atLeast ?? value) && value <= (atMost ?? value)))
      throw new Error(`${id}: ${path} is ${value}`);
  }
  return { answer, seconds: answer.stats.seconds, peakMiB };
}

function besideStorm(bench: Bench, cases: readonly [Case, number][]): void {
  const runs = cases.map(([entry, recorded]) => ({
    id: entry.id,
    ours: measure(entry).seconds,
    theirs: bench.scale(recorded),
  }));
  const mean = (values: number[]): number =>
    Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
  const [ours, theirs] = [mean(runs.map((entry) => entry.ours)), mean(runs.map((entry) => entry.theirs))];
  bench.report({
    name: `dynamic trees: geometric mean of the ${runs.length} that take Storm ${SLOW_FOR_STORM} s or more`,
    measured: `${formatSeconds(ours)}, ${formatNumber(theirs / ours, 3)} times faster`,
    baseline: `Storm: ${formatSeconds(theirs)}`,
    target: "10 times faster",
    met: theirs >= 10 * ours,
  });
  const closest = runs.reduce((a, b) => (b.ours / b.theirs > a.ours / a.theirs ? b : a));
  bench.report({
    name: `dynamic trees: the closest of those, ${closest.id}`,
    measured: formatSeconds(closest.ours),
    baseline: `Storm: ${formatSeconds(closest.theirs)}`,
    target: "not slower",
    met: closest.ours <= closest.theirs,
  });
}

function beyondStorm(bench: Bench, cases: readonly Case[]): void {
  const slowest = Math.max(...cases.map((entry) => measure(entry).seconds));
  bench.report({
    name: `dynamic trees: the slowest of ${cases.length} HECS, MCS, RC and SF cases that Storm leaves unanswered`,
    measured: formatSeconds(slowest),
    baseline: `Storm: no answer in ${formatSeconds(bench.scale(30))}`,
    target: `under ${formatSeconds(bench.scale(2))}`,
    met: slowest < bench.scale(2),
  });
}

function guidance(bench: Bench, entry: Case): void {
  const { answer, seconds } = measure({ ...entry, args: [...entry.args, "--precision", "0.02"], expect: {} });
  const { value = Number.NaN, bounds: [lower, upper] = [value, value] } = answer.results[0];
  const { atLeast = 0, atMost = 1 } = Object.values(entry.expect)[0];
  if (!(upper >= atLeast && lower <= atMost))
    throw new Error(`${entry.id}: ${lower} to ${upper} misses the published bounds`);
  bench.report({
    name: "dynamic trees: vgs_8, bounds within 2%",
    measured: `${formatSeconds(seconds)}, ${lower === upper ? "exact" : `within ${formatNumber(100 * (upper / lower - 1), 2)}%`}`,
    baseline: `Storm: within 40% after ${formatSeconds(bench.scale(4.4))}`,
    target: `under ${formatSeconds(bench.scale(10))}`,
    met: seconds < bench.scale(10) && upper <= 1.02 * lower,
  });
}

type Cost = readonly [seconds: number, mebibytes: number];

function within(bench: Bench, name: string, { answer, seconds, peakMiB }: Measured, target: Cost, storm: Cost): void {
  const spell = (time: number, memory: number): string =>
    `${formatSeconds(time)}, ${formatCount(Math.round(memory))} MiB`;
  bench.report({
    name: `dynamic trees: ${name}`,
    measured: `${spell(seconds, peakMiB)}, ${formatCount(answer.stats.states ?? 0)} states`,
    baseline: `Storm: ${spell(bench.scale(storm[0]), storm[1])}`,
    target: `under ${spell(bench.scale(target[0]), target[1])}`,
    met: seconds < bench.scale(target[0]) && peakMiB < target[1],
  });
}
