import { join } from "node:path";
import { type Bench, runFaultline, SHARED } from "../measure.ts";

interface Problem {
  readonly model: string;
  readonly constants: Readonly<Record<string, number>>;
  readonly degrees: readonly number[];
  /** BuDDy's recorded CPU seconds, and the variable order that it had. */
  readonly buddy?: readonly [seconds: number, order: string];
  /** By default, no slower than BuDDy. */
  readonly limits?: { readonly seconds: number; readonly mebibytes: number };
}

const PROBLEMS: readonly Problem[] = [
  { model: "dff", constants: { D: 4, ALPHA: 8, BETA: 8 }, degrees: [0, 1], buddy: [10.7, "declared order"] },
  {
    model: "dff",
    constants: { D: 5, ALPHA: 16, BETA: 16 },
    degrees: [0, 1],
    buddy: [33, "hand-picked order"],
    limits: { seconds: 60, mebibytes: 2e9 / 2 ** 20 },
  },
  { model: "dff-reset", constants: { D: 6, ALPHA: 32, BETA: 32 }, degrees: [0, 1] },
  { model: "line", constants: { D: 8 }, degrees: [0.625, 0, 0.25, 0.625] },
  { model: "jk", constants: { D: 10, GATE: 2 }, degrees: [1, 1] },
];

export function run({ scale, report }: Bench): void {
  for (const { model, constants, degrees, buddy, limits } of PROBLEMS) {
    const settings = Object.entries(constants).map(([name, value]) => `${name}=${value}`);
    const flags = ["--engine", "symbolic", "--json", ...settings.flatMap((setting) => ["--const", setting])];
    const { status, stdout, cpuSeconds, peakMiB } = runFaultline([
      "check",
      join(SHARED, `fuzzy/models/${model}.fpg`),
      ...flags,
    ]);
    const found = status === 0 ? JSON.parse(stdout).results.map(({ degree }: { degree: number }) => degree) : [];
    if (found.join() !== degrees.join()) throw new Error(`${model} has the degrees [${found}], not [${degrees}]`);
    const buddySeconds = buddy && scale(buddy[0]);
    const allowed = limits?.seconds ?? buddySeconds;
    report({
      name: `${model}.fpg, ${settings.join(" ")}, symbolic, with traces`,
      measured: `${cpuSeconds.toFixed(2)} s CPU, ${Math.round(peakMiB)} MiB`,
      baseline: buddy && `BuDDy, ${buddy[1]}: ${buddySeconds?.toFixed(1)} s`,
      target: limits ? `under ${limits.seconds} s and 2 GB` : buddy && "no slower than BuDDy",
      met: allowed === undefined ? undefined : cpuSeconds <= allowed && peakMiB < (limits?.mebibytes ?? Infinity),
    });
  }
}
