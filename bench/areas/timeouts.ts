import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatCount, formatSeconds } from "../../src/core/format.ts";
import { analyzeFdctmc, synthesizeTimeouts, type TimeoutAnswer } from "../../src/models/fdctmc/library.ts";
import { countedBobs } from "../../src/models/fdctmc/testing/models.ts";
import { type Bench, runFaultline, SHARED } from "../measure.ts";

const MODELS = join(SHARED, "timeouts/models");
const EPSILON = 1e-7;
/** From an independent implementation with matrix exponentials and a line search. */
const OPTIMA = { two: 5.039403244706, six: 12.19372676179, seven: 14.26682238228 };

interface Target {
  readonly name: string;
  readonly file: string;
  readonly seconds: number;
  readonly baseline: string;
  readonly isRight: (result: TimeoutAnswer["results"][number]) => boolean;
}

function measure(bench: Bench, { name, file, seconds, baseline, isRight }: Target): void {
  const { status, stdout, cpuSeconds, peakMiB } = runFaultline([
    "synthesize",
    file,
    "--epsilon",
    String(EPSILON),
    "--json",
  ]);
  const answer: TimeoutAnswer | undefined = status === 0 ? JSON.parse(stdout) : undefined;
  if (!answer || !isRight(answer.results[0])) throw new Error(`${name}: wrong answer (status ${status})\n${stdout}`);
  bench.report({
    name: `Best timeouts, ${name} (${formatCount(answer.stats.states)} states)`,
    measured: `${formatSeconds(cpuSeconds)} CPU, ${Math.round(peakMiB)} MiB`,
    baseline,
    target: `under ${seconds} s`,
    met: cpuSeconds < seconds,
  });
}

/** No other tool reaches 30 Bobs, so the analysis checks the synthesis: the cost is true, and a nudge either way is worse. */
function isLocalOptimum(text: string, { cost, timeouts }: TimeoutAnswer["results"][number]): boolean {
  const costAt = (factor: number): number => {
    const delays = Object.fromEntries(Object.entries(timeouts).map(([name, delay]) => [name, delay * factor]));
    return analyzeFdctmc(text, { delays }).results[0].value;
  };
  return Math.abs(costAt(1) / cost - 1) < 1e-9 && costAt(0.999) > cost && costAt(1.001) > cost;
}

function compareMethods(bench: Bench): void {
  const text = countedBobs(2);
  const timed = (method: "symbolic" | "explicit", epsilon: number): string => {
    const before = process.cpuUsage();
    const { cost } = synthesizeTimeouts(text, { method, epsilon }).results[0];
    const { user, system } = process.cpuUsage(before);
    if (Math.abs(cost - OPTIMA.two) > epsilon)
      throw new Error(`${method} misses the optimum at ε = ${epsilon}: ${cost}`);
    return `${method} ${formatSeconds((user + system) / 1e6)} CPU`;
  };
  // Once each to warm up, so that the first row does not pay for compiling.
  for (const method of ["symbolic", "explicit"] as const) timed(method, 1e-2);
  for (const epsilon of [1e-2, 1e-3, 1e-4, 1e-5]) {
    const name = `Best timeouts, two Bobs at ε = ${epsilon.toExponential()}`;
    bench.report({ name, measured: timed("symbolic", epsilon), baseline: timed("explicit", epsilon) });
  }
}

export function run(bench: Bench): void {
  const costs =
    (optimum: number): Target["isRight"] =>
    ({ cost }) =>
      Math.abs(cost - optimum) < EPSILON;
  const file = join(MODELS, "prism-gsmp/synchronization-restart6.3_fdctmc.pm");
  measure(bench, {
    name: "the authors' six Bobs",
    file,
    seconds: 2,
    baseline: "the paper: 222 s at ε = 0.01",
    isRight: costs(OPTIMA.six),
  });
  const baseline = "the paper stops at six";
  measure(bench, {
    name: "seven Bobs as modules",
    file: join(MODELS, "bobs7-modules.pm"),
    seconds: 15,
    baseline,
    isRight: costs(OPTIMA.seven),
  });
  const folder = mkdtempSync(join(tmpdir(), "faultline-bobs-"));
  try {
    const [text, thirty] = [countedBobs(30), join(folder, "bobs-30.sm")];
    writeFileSync(thirty, text);
    measure(bench, {
      name: "30 Bobs, counted",
      file: thirty,
      seconds: 10,
      baseline,
      isRight: (result) => isLocalOptimum(text, result),
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
  compareMethods(bench);
}
