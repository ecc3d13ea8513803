import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { findOnPath } from "../../scripts/chromium.mjs";
import type { analyzeFaultTree } from "../../src/models/fault-tree/library.ts";
import { type Bench, runFaultline, runProcess, SHARED } from "../measure.ts";

const CORPUS = join(SHARED, "fault-trees/corpus");
/** It alone takes SCRAM four times as long as all the others together. */
const GIANT = "das9701";
const TARGET_SHARE = 0.5;

interface Case {
  readonly id: string;
  readonly args: readonly string[];
  readonly expect: Readonly<Record<string, { readonly near: number; readonly rel: number }>>;
  readonly peer: { readonly seconds: number };
}

/** In CPU seconds. */
interface Timing {
  readonly scram: number;
  readonly process: number;
  readonly warm: number;
}

function check({ id, expect }: Case, value: number | undefined): void {
  const { near, rel } = expect["results.0.value"];
  if (!(Math.abs((value ?? Number.NaN) - near) <= rel * near)) throw new Error(`${id} gives ${value}, not ${near}`);
}

function timeTree(tree: Case, analyze: typeof analyzeFaultTree, bench: Bench): Timing {
  const file = join(CORPUS, tree.args[1]);
  const whole = runFaultline(tree.args, CORPUS);
  check(tree, JSON.parse(whole.stdout).results[0].value);
  const before = process.cpuUsage();
  check(tree, analyze(readFileSync(file), { measures: ["unreliability"] }).results[0].value);
  const { user, system } = process.cpuUsage(before);
  const scram = findOnPath("scram")
    ? runProcess("scram", ["--bdd", "--probability", "true", "-l", "1", file, "-o", "/dev/null"]).cpuSeconds
    : bench.scale(tree.peer.seconds);
  return { scram, process: whole.cpuSeconds, warm: (user + system) / 1e6 };
}

function report(bench: Bench, title: string, timings: readonly Timing[]): void {
  const total = (key: keyof Timing): number => timings.reduce((sum, timing) => sum + timing[key], 0);
  for (const [key, how] of [["process", "a process each"] as const, ["warm", "in one process"] as const]) {
    bench.report({
      name: `${title}, ${how}`,
      measured: `${total(key).toFixed(2)} s CPU (${(total(key) / total("scram")).toFixed(2)} of SCRAM's)`,
      baseline: `SCRAM ${total("scram").toFixed(2)} s${findOnPath("scram") ? "" : " (recorded)"}`,
      target: "under half",
      met: total(key) < TARGET_SHARE * total("scram"),
    });
  }
}

/** Reading the file counts on both sides. SCRAM's times include its start-up, as do ours with a process each. */
export async function run(bench: Bench): Promise<void> {
  const library = await import(pathToFileURL("dist/node/index.js").href);
  const cases: Case[] = JSON.parse(readFileSync(join(CORPUS, "cases.json"), "utf8"));
  const trees = cases.filter(({ id }) => /^aralia-[^-]+$/.test(id));
  const time = (tree: Case): Timing => timeTree(tree, library.analyzeFaultTree, bench);
  const others = trees.filter(({ id }) => !id.endsWith(GIANT)).map(time);
  report(bench, `${others.length} Aralia trees without ${GIANT}`, others);
  const all = [...others, ...trees.filter(({ id }) => id.endsWith(GIANT)).map(time)];
  report(bench, `All ${all.length} Aralia trees`, all);
}
