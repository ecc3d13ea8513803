import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatCount, formatNumber } from "../../src/core/format.ts";
import type { RegionsResult } from "../../src/models/fault-tree/engines/index.ts";
import type { FaultTreeResult, FunctionKeys } from "../../src/models/fault-tree/query/index.ts";
import { type Bench, runFaultline, SHARED } from "../measure.ts";

const FOLDER = join(SHARED, "fault-trees");
const ROUNDS = 3;
const PAPER_CPS_STATES = 113;
const STORM_FTPP_SECONDS = 21;

/** The unreliability at time 1, as DFTCalc gives it. */
const AGGREGATED = [
  { name: "CAS", file: "models/papers/cas.dft", unreliability: 0.6579003 },
  { name: "CPS", file: "models/papers/cps.dft", unreliability: 0.00135668 },
  { name: "FTPP", file: "corpus/dftcalc/ftpp_standard.dft", unreliability: 0.0192186 },
];

/** The primaries of the three spare gates, with their rates in the file. */
const HECS_PARAMETERS = [
  { name: "x", event: "n111", rate: 0.002 },
  { name: "y", event: "n103", rate: 0.003 },
  { name: "z", event: "n132", rate: 0.00002 },
];

interface Timed<Result> {
  readonly result: Result;
  readonly states: number;
  /** Of the whole process, start-up included: the least of a few runs. */
  readonly seconds: number;
}

function timed<Result>(args: readonly string[], rounds = ROUNDS): Timed<Result> {
  const runs = Array.from({ length: rounds }, () => runFaultline([...args, "--json"]));
  if (runs[0].status !== 0) throw new Error(`faultline ${args.join(" ")} ended with ${runs[0].status}`);
  const { results, stats } = JSON.parse(runs[0].stdout);
  return { result: results[0], states: stats.states, seconds: Math.min(...runs.map((run) => run.cpuSeconds)) };
}

function requireClose(what: string, actual: number | undefined, expected: number, tolerance: number): void {
  if (!(Math.abs((actual ?? Number.NaN) / expected - 1) <= tolerance))
    throw new Error(`${what} is ${actual}, not ${expected}`);
}

function reportTime(bench: Bench, name: string, seconds: number, limit: number, baseline?: string): void {
  bench.report({
    name,
    measured: `${formatNumber(seconds, 2)} s CPU`,
    baseline,
    target: `under ${limit} s`,
    met: seconds < limit,
  });
}

function aggregation(bench: Bench): void {
  for (const { name, file, unreliability } of AGGREGATED) {
    const { result, states, seconds } = timed<FaultTreeResult>([
      "analyze",
      join(FOLDER, file),
      "--time",
      "1",
      "--engine",
      "compositional",
    ]);
    requireClose(`the unreliability of ${name}`, result.value, unreliability, 1e-5);
    const baseline = name === "FTPP" ? `Storm: ${formatNumber(bench.scale(STORM_FTPP_SECONDS), 2)} s` : undefined;
    reportTime(bench, `${name}, compositional (at most ${formatCount(states)} states)`, seconds, 1, baseline);
    if (name !== "CPS") continue;
    const target = `at most the paper's ${PAPER_CPS_STATES}`;
    bench.report({ name: "CPS, largest model", measured: `${states} states`, target, met: states <= PAPER_CPS_STATES });
  }
}

/** All terms of this function are positive, so doubles evaluate it well. */
function evaluate(polynomial: string, point: ReadonlyMap<string, number>): number {
  const factorOf = ([base, exponent = "1"]: string[]): number =>
    (point.get(base) ?? Number(`${base}e-200`)) ** Number(exponent);
  const termOf = (term: string): number =>
    term.split("*").reduce((product, factor) => product * factorOf(factor.split("^")), 1);
  return polynomial.split(" + ").reduce((sum, term) => sum + termOf(term), 0);
}

function parameters(bench: Bench, file: string): void {
  const plain = join(FOLDER, "corpus/dft-examples/hecs_1_1_1_np.dft");
  const opened = HECS_PARAMETERS.reduce(
    (text, { name, event }) => `param ${name};\n${text.replace(new RegExp(`("${event}" lambda=)\\S+`), `$1${name}`)}`,
    readFileSync(plain, "utf8"),
  );
  writeFileSync(file, opened);
  const mttfAt = (point: readonly number[]): number => {
    const constants = HECS_PARAMETERS.flatMap(({ name }, axis) => ["--const", `${name}=${point[axis]}`]);
    return timed<FaultTreeResult>(["analyze", file, ...constants], 1).result.value ?? Number.NaN;
  };
  const mttf = mttfAt(HECS_PARAMETERS.map(({ rate }) => rate));

  const formula = timed<FunctionKeys>(["analyze", file]);
  const point = new Map(HECS_PARAMETERS.map(({ name, rate }) => [name, rate]));
  requireClose(
    "the function",
    evaluate(formula.result.numerator, point) / evaluate(formula.result.denominator, point),
    mttf,
    1e-9,
  );
  reportTime(bench, "HECS, MTTF as a function of 3 rates", formula.seconds, 1, "the paper: 5 s");

  // The border between the verdicts then runs through the middle of the box.
  const threshold = Math.round(mttfAt([0.005, 0.005, 0.005]));
  const ranges = HECS_PARAMETERS.flatMap(({ name }) => ["--param", `${name}=0.00001:0.01`]);
  const { result, seconds } = timed<RegionsResult>(["regions", file, ...ranges, "--require", `mttf>${threshold}`]);
  for (const verdict of ["satisfied", "violated"]) {
    const box = result.boxes.findLast((other) => other.verdict === verdict);
    const corner = HECS_PARAMETERS.map(({ name }) => box?.bounds[name][Number(verdict === "satisfied")] ?? Number.NaN);
    if (mttfAt(corner) > threshold !== (verdict === "satisfied"))
      throw new Error(`a corner of a ${verdict} box is not`);
  }
  if (result.coverage < 0.9) throw new Error(`the regions cover only ${result.coverage}`);
  reportTime(
    bench,
    `HECS, 90% of a box (${formatCount(result.boxes.length)} boxes)`,
    seconds,
    10,
    "the paper: 4 minutes",
  );
}

export function run(bench: Bench): void {
  aggregation(bench);
  const folder = mkdtempSync(join(tmpdir(), "faultline-hecs-"));
  try {
    parameters(bench, join(folder, "hecs.dft"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
