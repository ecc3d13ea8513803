import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { findOnPath } from "../../scripts/chromium.mjs";
import { Random } from "../../src/core/numeric/random.ts";
import type { analyzeFaultTree } from "../../src/models/fault-tree/library.ts";
import { type Bench, runFaultline, runProcess, SHARED } from "../measure.ts";

const CORPUS = join(SHARED, "fault-trees/corpus");
/** It alone takes SCRAM four times as long as all the others together. */
const GIANT = "das9701";
const TARGET_SHARE = 0.5;
const SLOW_FOR_SCRAM = 0.3;

interface Case {
  readonly id: string;
  readonly args: readonly string[];
  readonly expect: Readonly<Record<string, { readonly near: number; readonly rel: number }>>;
  readonly peer: { readonly seconds: number };
}

/** In seconds. */
interface Timing {
  readonly scram: number;
  readonly warm: number;
}

function check({ id, expect }: Case, value: number | undefined): void {
  const { near, rel } = expect["results.0.value"];
  if (!(Math.abs((value ?? Number.NaN) - near) <= rel * near)) throw new Error(`${id} gives ${value}, not ${near}`);
}

function scramSeconds(tree: Case, file: string, bench: Bench): number {
  return findOnPath("scram")
    ? runProcess("scram", ["--bdd", "--probability", "true", "-l", "1", file, "-o", "/dev/null"]).cpuSeconds
    : bench.scale(tree.peer.seconds);
}

function timeTree(tree: Case, analyze: typeof analyzeFaultTree, bench: Bench): Timing {
  const file = join(CORPUS, tree.args[1]);
  const before = process.cpuUsage();
  check(tree, analyze(readFileSync(file), { measures: ["unreliability"] }).results[0].value);
  const { user, system } = process.cpuUsage(before);
  const scram = scramSeconds(tree, file, bench);
  if (scram >= bench.scale(SLOW_FOR_SCRAM)) {
    alone(bench, tree, file, "as written", scram);
    withShuffled(file, (shuffled) => alone(bench, tree, shuffled, "shuffled", scram));
  }
  return { scram, warm: (user + system) / 1e6 };
}

/** SCRAM's time is that for the file as written. */
function alone(bench: Bench, tree: Case, file: string, how: string, scram: number): void {
  const answer = JSON.parse(runFaultline(tree.args.with(1, file), CORPUS).stdout);
  check(tree, answer.results[0].value);
  report(bench, `${tree.id}, ${how}, in a new process`, answer.stats.seconds, scram);
}

/** The same tree, with its gates, its events and the inputs of each gate in another order. */
function withShuffled(file: string, use: (shuffled: string) => void): void {
  const random = new Random(1);
  const shuffle = (text: string, pattern: RegExp): string => {
    const pieces = [...text.matchAll(pattern)].map(([piece]) => ({ piece, key: random.next() }));
    pieces.sort((a, b) => a.key - b.key);
    return text.replace(pattern, () => pieces.pop()?.piece as string);
  };
  const reference = /<(?:gate|basic-event|event) name="[^"]*"\s*\/>/g;
  const lists = new RegExp(`(?:${reference.source}\\s*){2,}`, "g");
  const inputs = readFileSync(file, "utf8").replace(lists, (list) => shuffle(list, reference));
  const gates = shuffle(inputs, /<define-gate .*?<\/define-gate>/gs);
  const folder = mkdtempSync(join(tmpdir(), "faultline-static-"));
  try {
    writeFileSync(join(folder, "shuffled.xml"), shuffle(gates, /<define-basic-event .*?<\/define-basic-event>/gs));
    use(join(folder, "shuffled.xml"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function report(bench: Bench, name: string, seconds: number, scram: number): void {
  bench.report({
    name,
    measured: `${seconds.toFixed(2)} s (${(seconds / scram).toFixed(2)} of SCRAM's)`,
    baseline: `SCRAM ${scram.toFixed(2)} s${findOnPath("scram") ? "" : " (recorded)"}`,
    target: "at most half",
    met: seconds <= TARGET_SHARE * scram,
  });
}

/** In the sums, which are CPU time, reading the file counts on both sides. For one tree, ours is `stats.seconds`. */
export async function run(bench: Bench): Promise<void> {
  const library = await import(pathToFileURL("dist/node/index.js").href);
  const cases: Case[] = JSON.parse(readFileSync(join(CORPUS, "cases.json"), "utf8"));
  const trees = cases.filter(({ id }) => /^aralia-[^-]+$/.test(id));
  const time = (tree: Case): Timing => timeTree(tree, library.analyzeFaultTree, bench);
  const reportSum = (title: string, timings: readonly Timing[]): void => {
    const total = (key: keyof Timing): number => timings.reduce((sum, timing) => sum + timing[key], 0);
    report(bench, `${title}, in one process`, total("warm"), total("scram"));
  };
  const others = trees.filter(({ id }) => !id.endsWith(GIANT)).map(time);
  reportSum(`${others.length} Aralia trees without ${GIANT}`, others);
  const all = [...others, ...trees.filter(({ id }) => id.endsWith(GIANT)).map(time)];
  reportSum(`All ${all.length} Aralia trees`, all);
}
